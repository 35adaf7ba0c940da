import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { centreFrequencyHz } from '../../src/design/design.js';
import { extract } from '../../src/em/extract.js';
import { build, drawCell } from '../../src/index.js';
import { scatteringFromImpedance } from '../../src/rf/parameters.js';
import { designFrom, ipd3, ipd3With } from '../support/fixtures.js';
import { hasPythonModule, python, scratchFile } from '../support/outside.js';

const pdk = ipd3();
const SHAPE = { widthNm: 300_000, heightNm: 300_000, traceNm: 20_000, spaceNm: 10_000, turns: 3.5 };
const coil = (dimensions, value?, frequencyHz = 2.4e9, process = pdk) =>
  drawCell(process, { type: 'inductor', value, frequencyHz, dimensions });

const Q_BY_SCIKIT_RF = `
import sys, numpy
numpy.complex = complex  # Debian's scikit-rf still uses this alias.
import skrf
z = skrf.Network(sys.argv[1]).z[0, 0, 0]
print(z.imag / z.real)`;

describe("a coil's Q", () => {
  it.skipIf(!hasPythonModule('skrf'))('is what scikit-rf finds in a Touchstone file of the coil', () => {
    const { conductors, terminals, q } = coil(SHAPE);
    const [z] = extract(pdk, conductors, [{ plus: terminals[0], minus: [terminals[1]] }]).sweep([2.4e9, 1e9, 5e9]);
    const { re, im } = scatteringFromImpedance(z, 50);
    const file = scratchFile('coil.s1p', `# Hz S RI R 50\n2.4e9 ${re[0]} ${im[0]}\n`);
    const { stdout } = spawnSync(python, ['-c', Q_BY_SCIKIT_RF, file], { encoding: 'utf8' });
    expect(Number(stdout.trim().split('\n').at(-1)) / q).toBeCloseTo(1, 2);
  });

  it('is ωL over the DC resistance at a low frequency', () => {
    const { conductors, achieved, q } = coil({ ...SHAPE, traceNm: 10_000, turns: 0.75 }, undefined, 1e7);
    const { points } = conductors.wires[0];
    const lengthNm = points
      .slice(1)
      .reduce((sum, { x, y }, index) => sum + Math.hypot(x - points[index].x, y - points[index].y), 0);
    const dcOhm = (lengthNm * 1e-9) / (5.8e7 * 10e-6 * 10e-6);
    expect(Math.abs(q / ((2 * Math.PI * 1e7 * achieved) / dcOhm) - 1)).toBeLessThan(0.03);
  });

  it('falls on a lossy substrate, and is negative past self-resonance', () => {
    const lossy = ipd3With('substrate: { silicon: { resistivity: 10 ohm cm } }');
    expect(coil(SHAPE, undefined, 5e9, lossy).q).toBeLessThan(0.8 * coil(SHAPE, undefined, 5e9).q);
    expect(coil(SHAPE, undefined, 25e9).q).toBeLessThan(0);
    expect(() => coil({ ...SHAPE, minQ: 5 }, undefined, 25e9)).toThrow(/past its self-resonance/);
  });

  it('is one figure in a cell, a draft and an extracted report', () => {
    const design = designFrom(`
name: one_coil
frequencies: [2.4GHz]
ports: { P1: { net: a, side: west }, P2: { net: b, side: east } }
components:
  L1: { type: inductor, width: 300um, trace: 20um, space: 10um, turns: 3.5, nets: [a, b] }
`);
    const { q } = coil(SHAPE, undefined, centreFrequencyHz(design));
    const draft = build(design, pdk, { stage: 'draft' });
    expect([draft.report.components[0].q, structuredClone(draft.layout).parts[0].cell.q]).toEqual([q, q]);
    expect(build(design, pdk).report.components[0]).toMatchObject({ q, extracted: { q } });
  });

  it('is what minQ holds to, for a fixed coil and for one that is resized', () => {
    const fixed = coil(SHAPE);
    expect(() => coil({ ...SHAPE, minQ: fixed.q + 1 })).toThrow(/is out of reach.*the best is/);
    const request = {
      type: 'inductor',
      value: 1.01 * fixed.achieved,
      frequencyHz: 2.4e9,
      like: fixed,
      resizeOnly: true,
    };
    expect(() => drawCell(pdk, { ...request, dimensions: { minQ: 1.1 * fixed.q } })).toThrow(/other turns/);
    expect(drawCell(pdk, { ...request, dimensions: { minQ: 0.9 * fixed.q } }).q).toBeGreaterThan(0.9 * fixed.q);
  });

  it('reaches the figure that a refusal names as the best', () => {
    const limits = { maxAreaNm2: 0.1e12, spaceNm: 10_000 };
    let best = 0;
    try {
      coil({ ...limits, minQ: 45 }, 2e-9);
    } catch (error) {
      best = Number(error.message.match(/the best is ([\d.]+)/)[1]);
    }
    expect(best).toBeGreaterThan(25);
    expect(coil({ ...limits, minQ: best }, 2e-9).q).toBeGreaterThanOrEqual(best);
  });
});
