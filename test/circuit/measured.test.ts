import { describe, expect, it } from 'vitest';
import { goalRows } from '../../src/circuit/goals.js';
import { judgeMeasurement } from '../../src/circuit/measured.js';
import { complex } from '../../src/numeric/complex.js';
import { matrixOfEntries } from '../../src/rf/connect.js';
import { designFrom } from '../support/fixtures.js';

const sweep = (fromGhz, toGhz, steps) =>
  Array.from({ length: steps + 1 }, (_, step) => 1e9 * (fromGhz + ((toGhz - fromGhz) * step) / steps));
const db = (size) => 20 * Math.log10(size);
const real = (...sizes) => sizes.map((size) => complex(size));
const tableOf = (entriesAt, frequenciesHz = sweep(1, 3, 37), impedanceOhm = 50) => ({
  impedanceOhm,
  frequenciesHz,
  s: frequenciesHz.map(entriesAt),
});
const series = (ohm, z0 = 50) => real(...[ohm, 2 * z0, 2 * z0, ohm].map((top) => top / (ohm + 2 * z0)));
const line = (delayS) => (hz) => {
  const wave = complex(Math.cos(2 * Math.PI * hz * delayS), -Math.sin(2 * Math.PI * hz * delayS));
  return [complex(0), wave, wave, complex(0)];
};
/** Three resistors of 50/3 Ω in a star. */
const SPLITTER = real(0, 0.5, 0.5, 0.5, 0, 0.5, 0.5, 0.5, 0);

function judge(goals, table, { more = '', ports = [0, 1], isPackaged = false, third = '' } = {}) {
  const design = designFrom(`frequencies: 2GHz
ports: { P1: a, P2: b${third && `, P3: ${third}`} }
components:
  R1: { type: resistor, value: 50, nets: [a, b] }
  R2: { type: resistor, value: 50, nets: [a, ${third ? 'c' : 'b'}] }
goals: [${goals}]
${more}`);
  const frequenciesHz = sweep(0.5, 4, 7);
  const s = frequenciesHz.map(() => matrixOfEntries(third ? SPLITTER : series(0)));
  const layout = { portNames: design.ports.map(({ name }) => name), impedanceOhm: 50, frequenciesHz, s };
  return judgeMeasurement(
    { file: 'm.s2p', table, ports, isPackaged },
    design,
    { layout },
    goalRows(design.goals),
    [2e9],
  );
}
const valuesOf = ({ verdicts }) => verdicts.map(({ measured, notJudged }) => notJudged ?? measured.valueDb);

describe('a measurement', () => {
  const THROUGH = '{ parameter: S21, above: -3dB }';

  it('is renormalised, and read between its points', () => {
    const judged = judge(
      THROUGH,
      tableOf(() => series(100, 75), undefined, 75),
    );
    expect(judged.verdicts[0].measured).toMatchObject({ valueDb: expect.closeTo(db(0.5), 9), met: false });
    expect(judged.notes.join()).toContain('75 Ω');
  });

  it('is judged at every one of its points in a band', () => {
    const frequenciesHz = sweep(1, 3, 200);
    const table = tableOf((_, index) => series(index === 77 ? 100 : 0), frequenciesHz);
    const [{ measured }] = judge('{ parameter: S21, above: -3dB, band: [1.5GHz, 2.5GHz] }', table).verdicts;
    expect(measured).toMatchObject({ frequencyHz: frequenciesHz[77], met: false });
  });

  it('gives a group delay', () => {
    const [{ measured }] = judge('{ parameter: S21, groupDelay: { below: 120ps } }', tableOf(line(100e-12))).verdicts;
    expect(measured.measure.value * 1e12).toBeCloseTo(100, 1);
  });

  it('leaves a goal unjudged beyond its range, in a hole, and where its points are too few', () => {
    const beyond = '{ parameter: S21, above: -3dB, at: 3.1GHz }, { parameter: S21, above: -3dB, band: [0.9GHz, 2GHz] }';
    expect(valuesOf(judge(beyond, tableOf(line(0))))).toEqual(Array(2).fill('the file covers only 1 GHz to 3 GHz'));
    for (const table of [tableOf(line(0), [1e9, 3e9]), tableOf(line(2e-9))])
      expect(valuesOf(judge(THROUGH, table))).toEqual([expect.stringContaining('too far apart')]);
    expect(valuesOf(judge(THROUGH, tableOf(line(0), [2e9])))).toEqual([0]);
  });

  it('gets the package only if it is bare, and never a physical one', () => {
    const table = tableOf(line(0));
    const more = 'package: { signal: 2nH, ground: 0nH }';
    const packagedDb = db(100 / Math.hypot(100, 2 * Math.PI * 2 * 4));
    expect(valuesOf(judge(THROUGH, table, { more }))).toEqual([expect.closeTo(packagedDb, 9)]);
    expect(valuesOf(judge(THROUGH, table, { more, isPackaged: true }))).toEqual([0]);
    const wired = judge(THROUGH, table, {
      more: 'package: { wires: { length: 700um, height: 150um, diameter: 25um } }',
    });
    expect(valuesOf(wired)).toEqual(['it needs a measurement in the package']);
  });

  it('of two ports of three follows the port map, and leaves the third open', () => {
    const goals = ['S13', 'S31', 'S21'].map((name) => `{ parameter: ${name}, above: -9dB }`).join();
    const judged = judge(
      goals,
      tableOf(() => real(0, 0.4, 0.5, 0)),
      { ports: [2, 0], third: 'c' },
    );
    expect(valuesOf(judged)).toEqual([expect.closeTo(db(0.5)), expect.closeTo(db(0.4)), 'P2 was not measured']);
    expect(judged.network.s[0].re[1]).toBeNaN();
  });

  it("takes the paths of an unmeasured port from the simulation, to add that port's termination", () => {
    const third = '{ net: c, impedance: 150ohm }';
    const judged = judge(
      THROUGH,
      tableOf(() => real(0, 0.5, 0.5, 0)),
      { third },
    );
    // S21 + S23 Γ S31, with Γ = 1/2.
    expect(valuesOf(judged)).toEqual([expect.closeTo(db(0.625), 9)]);
    expect(judged.notes.join()).toContain('taken from the simulation');
  });
});
