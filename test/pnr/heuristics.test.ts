import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/circuit/nodal.js';
import { floorplanContext } from '../../src/floorplan/context.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { FIXED_DIE_STYLE } from '../../src/floorplan/style.js';
import { rectArea } from '../../src/geometry/shapes.js';
import { placeRect } from '../../src/geometry/transform.js';
import { nominalTargets } from '../../src/place/nominal.js';
import { cellSource, statedSensitivities } from '../../src/place/part-cells.js';
import { decibels, parameterAt } from '../../src/rf/parameters.js';
import { exampleDraft, partNamed, wiringOf } from '../support/dies.js';
import { designFrom, example, ipd3 } from '../support/fixtures.js';

const pdk = ipd3();
const twoPort = (components) =>
  designFrom(
    `name: trial\nfrequencies: [2.4GHz]\ndie: auto\nports: { P1: { net: a }, P2: { net: b } }\ncomponents:\n${components}`,
  );

describe('what a wire or a coil is worth', () => {
  const lowPass = (rest) =>
    designFrom(`name: trial\nfrequencies: [2.4GHz]\ndie: auto\nports: { P1: { net: a }, P2: { net: b } }\n${rest}`);

  it('draws a coil smaller when it holds little of the energy, and so causes little of the loss', () => {
    const design = lowPass(`components:
  Lseries: { type: inductor, value: 1nH, nets: [a, b] }
  Ltank: { type: inductor, value: 1nH, nets: [b, gnd] }
  Ctank: { type: capacitor, value: 4.4pF, nets: [b, gnd] }
goals: [{ parameter: S21, above: -2dB }]`);
    const source = cellSource(design, pdk, nominalTargets(design), FIXED_DIE_STYLE);
    const [series, tank] = design.components.map((part) => rectArea(source.draw(part).bounds));
    expect(series).toBeLessThan(0.7 * tank);
  });

  it('gives each coil the share of the loss that simulating it alone with loss gives', () => {
    const { design } = example('diplexer');
    const bare = {
      ...design,
      package: undefined,
      goals: [{ ...design.goals[0], band: undefined, frequenciesHz: [2.45e9] }],
    };
    const values = new Map(design.components.map(({ name, value }) => [name, value.nominal]));
    const coils = design.components.filter(({ type }) => type === 'inductor');
    const throughDb = (lossier) => {
      const q = new Map(coils.map(({ name }) => [name, name === lossier ? 29.9 : 30]));
      return decibels(parameterAt(simulate(bare, values, [2.45e9], { q }), 1, 0, 2.45e9));
    };
    const lostDb = coils.map(({ name }) => Math.abs(throughDb() - throughDb(name)));
    const meanDb = lostDb.reduce((sum, each) => sum + each) / coils.length;
    const { losses } = statedSensitivities(bare, false);
    for (const [slot, coil] of coils.entries())
      expect(losses[design.components.indexOf(coil)]).toBeCloseTo(lostDb[slot] / meanDb, 2);
  });

  it('counts a wire in series with a coil for less when tuning may take it out of that coil', () => {
    const trap = (lock) =>
      statedSensitivities(
        lowPass(`components:
  C1: { type: capacitor, value: 1pF, lock: true, nets: [a, t] }
  L1: { type: inductor, value: 1nH, lock: ${lock}, nets: [t, gnd] }
  R1: { type: resistor, value: 5ohm, lock: true, nets: [a, b] }
goals: [{ parameter: S21, below: -30dB, at: [5.03GHz] }, { parameter: S11, below: -10dB }]`),
        false,
      );
    const [locked, free] = [true, false].map(trap).map(({ pins, ports }) => pins[1][1] / ports[0]);
    expect(locked).toBeGreaterThan(2);
    expect(free).toBeLessThan(0.8 * locked);
  });
});

it('takes a tank for a loop to keep short, but not two shunt capacitors', () => {
  const design = twoPort(`  C1: { type: capacitor, value: 1pF, nets: [a, gnd] }
  C2: { type: capacitor, value: 1pF, nets: [a, gnd] }
  L3: { type: inductor, value: 1nH, nets: [a, b] }
  C3: { type: capacitor, value: 1pF, nets: [b, a] }`);
  const request = { design, pdk, targets: nominalTargets(design), style: FIXED_DIE_STYLE, config: SEARCH };
  expect(floorplanContext(request, design.die).parallels).toEqual([[2, 3]]);
});

it("gives the divider's return current a strap on either side of its common inductor", () => {
  const die = exampleDraft('dual-band-wilkinson');
  const { cell, placement } = partNamed(die, 'Lcom');
  const coil = placeRect(placement, cell.bounds);
  const axisNm = die.layout.die.y1 / 2;
  const crossingsNm = wiringOf(die, 'gnd')
    .wires.filter(({ layer, points: [a, b] }) => layer === 'M1' && a.x === b.x && (a.y - axisNm) * (b.y - axisNm) <= 0)
    .map(({ points }) => points[0].x);
  const reachNm = 2 * (coil.x1 - coil.x0);
  expect(crossingsNm.some((x) => x < coil.x0 && x > coil.x0 - reachNm)).toBe(true);
  expect(crossingsNm.some((x) => x > coil.x1 && x < coil.x1 + reachNm)).toBe(true);
});
