// Drafts on seeded processes of every shape of stack, through the field solver and into an openEMS model.
// Each must be passive, and give a model if it has GSG probe pads.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { extractDie } from '../../src/em/extract-die.js';
import { fullWaveModel } from '../../src/export/openems/build-model.js';
import { build } from '../../src/flow/build.js';
import { readGds } from '../../src/gds/read.js';
import { randomDesignFor, randomPdk } from '../support/random-pdks.js';

const asked = process.argv.slice(2).map(Number);
const HZ = [1e8, 1e9, 5e9];

for (const seed of asked.length > 0 ? asked : Array.from({ length: 24 }, (_, seed) => seed)) {
  const pdk = randomPdk(seed);
  const design = randomDesignFor(pdk, seed, 3);
  const { layout, gds } = build(design, pdk, { stage: 'draft' });
  try {
    const ports = layout.ports.map(({ signal, grounds }) => ({ plus: signal, minus: grounds }));
    const extraction = extractDie(pdk, layout, ports, HZ.at(-1));
    for (const { size, re } of HZ.map(extraction.impedanceAt)) {
      const ohms = new EigenvalueDecomposition(Matrix.from1DArray(size, size, [...re])).realEigenvalues;
      if (Math.min(...ohms) < 0) throw new Error(`it gives power, with ${Math.min(...ohms)} Ω`);
    }
    if (design.pads.style === 'probe' && layout.ports.every(({ grounds }) => grounds.length === 2))
      fullWaveModel(readGds(gds, 'die.gds'), pdk, { workingHz: HZ, sweepHz: HZ, impedanceOhm: 50 });
    const shape = [pdk.backMetal && 'back metal', pdk.straps && 'straps'].filter(Boolean).join(', ');
    console.log(`${seed}: ${extraction.unknowns} unknowns. ${shape}`);
  } catch (error) {
    console.log(`${seed}: FAILED: ${error.message}`);
    process.exitCode = 1;
  }
}
