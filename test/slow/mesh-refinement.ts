// How far the stored divider's S-parameters move when the mesh is refined, and how close the sweep is to full solutions.
import { goalFrequencies, sweepFrequencies } from '../../src/circuit/frequencies.js';
import { extract } from '../../src/em/extract.js';
import { scatteringDistance } from '../../src/em/solve/reduced-model.js';
import { storedDivider } from '../em/full-wave.js';
import { example } from '../support/fixtures.js';

const { design, pdk } = example('dual-band-wilkinson');
const { conductors, ports } = storedDivider();
const sweepHz = sweepFrequencies(design);
const bandsHz = goalFrequencies(design);
const usual = extract(pdk, conductors, ports);
const swept = usual.sweep(sweepHz);

function report(what, unknowns, limit, distanceAt, indices = [...sweepHz.keys()]) {
  const most = Math.max(...indices.map(distanceAt));
  const inBands = bandsHz.map((hz) => distanceAt(sweepHz.indexOf(hz)));
  console.log(
    `| ${what} | ${unknowns} | ${[...inBands, most].map((distance) => distance.toPrecision(2)).join(' | ')} |`,
  );
  if (!(Math.max(most, ...inBands) <= limit)) process.exitCode = 1;
}

const gigahertz = (hz) => `${hz / 1e9} GHz`;
console.log(
  `| against | unknowns | ${bandsHz.map(gigahertz).join(' | ')} | ${gigahertz(sweepHz[0])} to ${gigahertz(sweepHz.at(-1))} |`,
);
const sampled = [...sweepHz.keys()].filter((index) => index % 9 === 3);
report(
  'full solutions',
  usual.unknowns,
  1e-4,
  (index) => scatteringDistance(swept[index], usual.impedanceAt(sweepHz[index])),
  sampled,
);
for (const [what, options, limit] of [
  ['coarse', { coarse: true }, Infinity],
  ['refinement 2', { refinement: 2, mostUnknowns: Infinity }, 0.01],
]) {
  const other = extract(pdk, conductors, ports, options);
  const impedances = other.sweep(sweepHz);
  report(what, other.unknowns, limit, (index) => scatteringDistance(swept[index], impedances[index]));
}
