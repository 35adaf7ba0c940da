import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { simulate } from '../../src/circuit/nodal.js';
import { schematicSubcircuit } from '../../src/circuit/spice.js';
import { complex, magnitude, reciprocal, scale, subtract } from '../../src/numeric/complex.js';
import { entry } from '../../src/numeric/complex-matrix.js';
import { decibels } from '../../src/rf/parameters.js';
import { ladderModes } from '../../src/synth/ladder.js';
import * as paper from '../../src/synth/modes.js';
import { ngspiceScattering } from '../circuit/support.js';
import { example } from '../support/fixtures.js';
import { hasProgram } from '../support/outside.js';

const { design } = example('dual-band-wilkinson');
const SOLVED = Object.fromEntries(
  design.components
    .flatMap(({ value, even, odd }) => (value ? [value] : [even, odd]))
    .map((value) => [value.sharedAs, value.nominal]),
);

/** Values around the solved ones, scaled in impedance and frequency, with both lines in their pass bands. */
function randomCases(count) {
  const random = seededRandom(5);
  return Array.from({ length: count }, () => {
    const portOhm = 20 + 80 * random();
    const speed = 0.4 + 2 * random();
    const scales = { H: portOhm / 50 / speed, F: 50 / portOhm / speed, Ω: portOhm / 50 };
    const values = Object.fromEntries(
      paper.VALUE_NAMES.map((name) => [name, SOLVED[name] * scales[paper.VALUE_UNITS[name]] * (0.6 + 0.7 * random())]),
    );
    const byPart = new Map(
      design.components.map(({ name, value }) => [
        name,
        value ? values[value.sharedAs] : { even: values.Lcom_even, odd: values.Lcom_odd },
      ]),
    );
    const frequencyHz = Math.round(speed * (1e9 + 1.5e9 * random()));
    return {
      values,
      byPart,
      portOhm,
      frequencyHz,
      omega: 2 * Math.PI * frequencyHz,
      schematic: { ...design, impedanceOhm: portOhm },
    };
  });
}

function expectClosedForms({ values, omega, portOhm }, s) {
  const sections = paper.sectionsOf(values, omega);
  const even = paper.reflection(paper.evenInputImpedance(sections, omega, portOhm), 2 * portOhm);
  const odd = paper.reflection(reciprocal(paper.oddOutputAdmittance(sections, omega)), portOhm);
  const { S11, S21, S22, S23 } = paper.threePort(ladderModes(values, omega, portOhm));
  const pairs = [
    [even, entry(s, 0, 0)],
    [odd, subtract(entry(s, 1, 1), entry(s, 1, 2))],
    [S11, entry(s, 0, 0)],
    [S21, entry(s, 2, 0)],
    [S22, entry(s, 2, 2)],
    [S23, entry(s, 1, 2)],
  ];
  for (const [ours, theirs] of pairs) expect(magnitude(subtract(ours, theirs))).toBeLessThan(1e-6);
}

describe('even- and odd-mode analysis', () => {
  it('agrees with nodal analysis to 1e-6 on random cases', () => {
    for (const one of randomCases(200))
      expectClosedForms(one, simulate(one.schematic, one.byPart, [one.frequencyHz]).s[0]);
  });

  it.skipIf(!hasProgram('ngspice'))('agrees with ngspice to 1e-6 on random cases', () => {
    for (const one of randomCases(20)) {
      expectClosedForms(
        one,
        ngspiceScattering(schematicSubcircuit(one.schematic, one.byPart), 3, one.portOhm, one.frequencyHz),
      );
    }
  });

  it('agrees with nodal analysis when the coils have loss', () => {
    for (const { values, omega, portOhm, schematic, byPart, frequencyHz } of randomCases(20)) {
      const s = simulate(schematic, byPart, [frequencyHz], { q: new Map([...byPart.keys()].map((name) => [name, 15])) })
        .s[0];
      const { S21, S23 } = paper.threePort(ladderModes(values, omega, portOhm, { Lx: 15, LR: 15, Lcom: 15, Lm: 15 }));
      expect(magnitude(subtract(S21, entry(s, 1, 0))) + magnitude(subtract(S23, entry(s, 1, 2)))).toBeLessThan(1e-9);
    }
  });

  it("gives the paper's isolation only when Table 2's load is read as a series pair", () => {
    const tables = [
      {
        frequencyHz: 1.8e9,
        lines: [
          [46.3, 64],
          [22, 36],
        ],
        load: { resistanceOhm: 10.5, capacitanceF: 4.1e-12 },
      },
      {
        frequencyHz: 2.4e9,
        lines: [
          [53.2, 88],
          [23, 49],
        ],
        load: { resistanceOhm: 28.4, capacitanceF: 2.4e-12 },
      },
    ];
    const isolationsDb = (read) =>
      tables.map(({ frequencyHz, lines, load }) => {
        const omega = 2 * Math.PI * frequencyHz;
        const [line1, line2] = lines.map(([impedanceOhm, degrees]) => ({
          impedanceOhm,
          lengthRad: (degrees * Math.PI) / 180,
        }));
        const sections = { line1, line2, commonEvenH: 2.1e-9, commonOddH: 0.53e-9, load: read(load, omega) };
        // Seen from port 2, the even half is the same network with its two lines changed over.
        const even = paper.reflection(
          paper.evenInputImpedance({ ...sections, line1: line2, line2: line1 }, omega, 100),
          50,
        );
        const odd = paper.reflection(reciprocal(paper.oddOutputAdmittance(sections, omega)), 50);
        return decibels(scale(subtract(even, odd), 0.5)).toFixed(1);
      });
    const fromSeries = ({ resistanceOhm, capacitanceF }, omega) => {
      const admittance = reciprocal(complex(resistanceOhm, -1 / (omega * capacitanceF)));
      return { resistanceOhm: 1 / admittance.re, capacitanceF: admittance.im / omega };
    };
    expect(isolationsDb((load) => load)).toEqual(['-9.7', '-13.9']);
    expect(isolationsDb(fromSeries)).toEqual(['-32.7', '-31.2']);
  });
});
