import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { loadDesign, loadPdk } from '../../src/apps/node/load.js';
import { spiceSubcircuit } from '../../src/circuit/spice.js';
import { schematicStress } from '../../src/circuit/stress.js';
import { nominalValue } from '../../src/design/design.js';
import { layoutText } from '../../src/document/file/write-layout.js';
import { build } from '../../src/flow/build.js';
import { withCheckedRatings } from '../../src/flow/check-ratings.js';
import { layoutToLibrary } from '../../src/gds/from-layout.js';
import { designFrom, ipd3, ipd3With } from '../support/fixtures.js';
import { hasProgram, scratchFile } from '../support/outside.js';
import { refusal } from '../support/refusal.js';

const biasTee = ({ input = 'power: 30dBm', supply = 'current: 300mA, voltage: 12V', coil = '', more = '' } = {}) =>
  designFrom(`name: tee
frequencies: 2.4GHz
sweep: { from: 1GHz, to: 3GHz, points: 2 }
pads: bump
ports: { IN: { net: a, ${input} }, OUT: { net: b, impedance: 30+20j ohm } }
biasPads: { VDD: { net: v, ${supply} } }
components:
  C1: { type: capacitor, value: 3pF, nets: [a, b] }
  L1: { type: inductor, value: 6nH, nets: [b, v], ${coil} }
  C2: { type: capacitor, value: 5pF, nets: [v, gnd] }
  R1: { type: resistor, value: 200ohm, nets: [a, gnd] }
${more}`);
const idealCells = ({ components }) => components.map((part) => ({ achieved: nominalValue(part) }));
const errorOf = (value, expected) => Math.abs(value / expected - 1);

describe("a schematic's stress", () => {
  it.skipIf(!hasProgram('ngspice'))("is ngspice's worst over a band, behind a package and a complex load", () => {
    // The load's reactance is the same at every frequency, so its coil is altered at each.
    const deck = `stress
V1 s 0 ac ${2 * Math.sqrt(50)}
Rs s p1 50
Lp1 p1 a 0.4n
Lp2 p2 b 0.4n
Lg g 0 0.1n
Rl p2 x 30
Ll x 0 1n
C1 a b 3p
L1 b v 6n
C2 v g 5p
R1 a g 200
.control
let step = 0
while step <= 200
let f = 0.6e9 + step * 1.2e7
alter Ll = 20 / (2 * pi * f)
ac lin 1 $&f $&f
let c1 = mag(v(a) - v(b))
let l1 = mag(i(L1))
let c2 = mag(v(v) - v(g))
let r1 = mag(v(a) - v(g))
echo row $&c1 $&l1 $&c2 $&r1
let step = step + 1
end
quit
.endc
.end`;
    const printed = execFileSync('ngspice', ['-b', scratchFile('stress.cir', deck)], {
      encoding: 'utf8',
      stdio: 'pipe',
    });
    const rows = [...printed.matchAll(/^row (.*)/gm)].map(([, row]) => row.split(' ').map(Number));
    const [c1V, l1A, c2V, r1V] = [0, 1, 2, 3].map((column) => Math.max(...rows.map((row) => row[column])));
    const more =
      'package: { signal: 0.4nH, ground: 0.1nH }\ngoals: [{ parameter: S21, above: -30dB, band: [0.6GHz, 3GHz] }]';
    const design = biasTee({ more });
    const [c1, l1, c2, r1] = schematicStress(design, idealCells(design)).parts;
    expect(errorOf(c1.peakV[0], 12 + Math.SQRT2 * c1V)).toBeLessThan(0.002);
    expect(errorOf(l1.currentA, Math.hypot(0.3, l1A))).toBeLessThan(0.002);
    expect(errorOf(c2.peakV[0], 12 + Math.SQRT2 * c2V)).toBeLessThan(0.002);
    expect(errorOf(r1.rmsV[0], r1V)).toBeLessThan(0.002);
  });

  it('adds two ports in their worst phase, and divides DC by resistance', () => {
    const design = designFrom(`frequencies: 1GHz
ports: { A: { net: a, power: 1W, current: -40mA }, B: { net: b, power: 0dBW } }
components:
  R1: { type: resistor, value: 100ohm, nets: [a, b] }
  R2: { type: resistor, value: 300ohm, nets: [a, b] }`);
    const [r1, r2] = schematicStress(design, idealCells(design)).parts;
    const rfV = (2 * (2 * Math.sqrt(50)) * 75) / 175;
    expect(r1.peakV[0]).toBeCloseTo(3 + Math.SQRT2 * rfV, 4);
    expect(r2.currentA).toBeCloseTo(Math.hypot(0.01, rfV / 300), 6);
  });
});

describe('a driven die', () => {
  it('is sized for its drive, agrees with its schematic, keeps its keys, and fails under a stricter process', () => {
    const design = biasTee();
    const { report, layout, saved } = build(design, ipd3(), { stage: 'extracted' });
    expect(report.checks.violations).toEqual([]);
    const rating = (wanted) =>
      report.ratings.find((it) => Object.entries(wanted).every(([key, value]) => it[key] === value));
    const [c1, l1, , r1] = schematicStress(design, idealCells(design)).parts;
    expect(errorOf(rating({ part: 'C1', quantity: 'voltage' }).value, c1.peakV[0])).toBeLessThan(0.03);
    expect(errorOf(rating({ part: 'R1', quantity: 'heat' }).value, r1.rmsV[0] ** 2 / 200)).toBeLessThan(0.25);
    for (const layer of ['M1', 'VIA2', 'M3'])
      expect(errorOf(rating({ part: 'L1', layer }).value, l1.currentA)).toBeLessThan(0.03);
    expect(
      errorOf(rating({ net: 'a', layer: 'M3' }).value, schematicStress(design, idealCells(design)).netsA.get('a')),
    ).toBeLessThan(0.1);
    expect(rating({ part: 'L1', layer: 'M1' }).widthUm).toBeGreaterThan(300 / 8);

    const drives = ({ ports, biasPads }) => [...ports, ...biasPads].map(({ drive }) => drive);
    expect(drives(design)).toEqual([{ powerW: 1 }, undefined, { currentA: 0.3, voltageV: 12 }]);
    for (const file of [
      scratchFile('a.cir', spiceSubcircuit(design, layout)),
      scratchFile('a.layout.yaml', layoutText(saved)),
    ])
      expect(drives(loadDesign(file).design)).toEqual(drives(design));

    const strict = build(saved, ipd3With('layers: { M1: { maxCurrent: 2mA/um }, M3: { maxCurrent: none } }'), {
      stage: 'draft',
    }).report;
    expect(strict.status).toBe('failed-checks');
    expect(strict.checks.violations[0].message).toMatch(
      /^L1: the current in [\d.]+ µm of M1 is 3\d\d mA, over the limit of [\d.]+ mA, at \(/,
    );
    expect(strict.warnings).toContainEqual(expect.stringMatching(/states no limit for M3/));

    const library = layoutToLibrary(layout, ipd3());
    const checked = (given, changes) =>
      withCheckedRatings({ violations: [] }, library, ipd3With(changes), given).violations.map(
        ({ message }) => message,
      );
    expect(checked(saved, 'layers: { M1: { maxCurrent: 2mA/um } }')[0]).toBe(strict.checks.violations[0].message);
    expect(checked(design, 'capacitor: { maxVoltage: 50V }')).toEqual([]);
    expect(checked(design, 'capacitor: { maxVoltage: 5V }')).toContainEqual(
      expect.stringMatching(/^C2: the peak volt/),
    );
  });

  it('holds openings and back vias to their limits', () => {
    const pdk = loadPdk('gaas2');
    const limitsA = { VIA: 0.1, BVIA: 1e-3 };
    for (const layer of pdk.layers) if (limitsA[layer.name]) layer.maxCurrentA = limitsA[layer.name];
    const design = designFrom(`frequencies: 2.4GHz
sweep: { from: 1GHz, to: 3GHz, points: 2 }
ports: { IN: { net: a, current: 50mA } }
components: { L1: { type: inductor, value: 2nH, nets: [a, gnd] } }`);
    const { ratings, checks } = build(design, pdk, { stage: 'extracted' }).report;
    expect(ratings.find(({ layer }) => layer === 'VIA').limit).toBeGreaterThan(0.1);
    expect(errorOf(ratings.find(({ layer }) => layer === 'BVIA').value, 0.05)).toBeLessThan(0.01);
    expect(checks.violations.map(({ rule, layer }) => `${rule} ${layer}`)).toEqual(['max-current BVIA']);
  });

  it('refuses a capacitor over its voltage, with what to do', () => {
    expect(() => build(biasTee({ supply: 'voltage: 70V' }), ipd3(), { stage: 'draft' })).toThrow(
      /:8: C1: the peak voltage is 7\d.* V, over the limit of 50 V in the schematic: put 2 capacitors of 2 times its value in series/,
    );
  });

  it.each([
    [{ input: 'power: 30' }, /has no unit: write a power with one, such as 30dBm/],
    [{ input: 'power: 30dB' }, /is a level, but a power is needed/],
    [{ input: 'power: 1MW' }, /more than the limit of 70 dBm/],
    [{ supply: 'current: 200' }, /has no unit/],
    [{ supply: 'power: 1W' }, /unknown key "power"/],
  ])('refuses %o', (keys, message) => {
    expect(refusal(() => biasTee(keys))).toMatch(message);
  });

  it('refuses a current that has no way out', () => {
    const design = biasTee();
    design.ports[1].drive = { currentA: 0.3 };
    expect(refusal(() => schematicStress(design, idealCells(design)))).toMatch(
      /:5: OUT: its current of 300 mA has no DC path/,
    );
    design.ports[1].drive = { currentA: -0.3 };
    expect(schematicStress(design, idealCells(design)).netsA.get('v')).toBeGreaterThan(0.3);
  });
});
