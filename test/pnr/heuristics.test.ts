import { describe, expect, it } from 'vitest';
import { floorplanContext } from '../../src/floorplan/context.js';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { FIXED_DIE_STYLE } from '../../src/floorplan/style.js';
import { findMirror } from '../../src/floorplan/symmetry.js';
import { rectArea } from '../../src/geometry/shapes.js';
import { placeRect } from '../../src/geometry/transform.js';
import { balancingPlateNm } from '../../src/place/balancing-plate.js';
import { nominalTargets } from '../../src/place/nominal.js';
import { cellSource } from '../../src/place/part-cells.js';
import { exampleDraft, partNamed, wiringOf } from '../support/dies.js';
import { designFrom, example, ipd3 } from '../support/fixtures.js';

const pdk = ipd3();
const twoPort = (components) =>
  designFrom(
    `name: trial\nfrequencies: [2.4GHz]\ndie: auto\nports: { P1: { net: a }, P2: { net: b } }\ncomponents:\n${components}`,
  );

describe('a balancing plate', () => {
  const { design } = example('dual-band-wilkinson');
  const platesFor = (sideNm) =>
    design.components.flatMap((part) => balancingPlateNm(design, findMirror(design), part, sideNm) ?? []);

  it('goes under one capacitor when unpaired parts load mirrored nets unequally', () => {
    const plates = platesFor(({ type }) => (type === 'inductor' ? 400_000 : 60_000));
    expect(plates).toHaveLength(1);
    expect(plates[0]).toBeGreaterThan(100_000);
  });

  it('is left out when the loads are nearly equal', () => {
    expect(platesFor(({ type }) => (type === 'capacitor' ? 60_000 : 0))).toEqual([]);
  });
});

it('draws a small series coil smaller than the same coil to ground, whose Q counts for more', () => {
  const design = twoPort(`  Lseries: { type: inductor, value: 0.4nH, nets: [a, b] }
  Lshunt: { type: inductor, value: 0.4nH, nets: [b, gnd] }`);
  const source = cellSource(design, pdk, nominalTargets(design), FIXED_DIE_STYLE);
  const [series, shunt] = design.components.map((part) => rectArea(source.draw(part).bounds));
  expect(series).toBeLessThan(0.9 * shunt);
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
