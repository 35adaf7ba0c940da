import { expect, it } from 'vitest';
import { loadPdk } from '../../src/apps/node/load.js';
import { drawCell } from '../../src/devices/draw-cell.js';
import { extract } from '../../src/em/extract.js';
import { conductorsOf, joinConductors } from '../../src/layout/conductors.js';
import { plate, tap, wire } from './references.js';
import { copperOnSilicon } from './stacks.js';

const HZ = 1e8;

function across(pdk, { conductors, terminals: [plus, minus] }) {
  const { re, im } = extract(pdk, conductors, [{ plus, minus: [minus] }]).impedanceAt(HZ);
  return { ohms: re[0], farads: -1 / (2 * Math.PI * HZ * im[0]) };
}

const cellOf = (pdk, type, value) => drawCell(pdk, { type, value, frequencyHz: 2e9, dimensions: {} });

it.each([
  ['sg13g2', 2e-12],
  ['sg13g2', 20e-12],
  ['gaas2', 2e-12],
  ['glass3', 2e-12],
])('gives a capacitor on %s its value of %d F, with little more from its leads', (name, farads) => {
  const pdk = loadPdk(name);
  const cell = cellOf(pdk, 'capacitor', farads);
  const ratio = across(pdk, cell).farads / cell.achieved;
  expect(ratio).toBeGreaterThanOrEqual(1);
  expect(ratio).toBeLessThan(1.01);
});

it.each(['sg13g2', 'gaas2'])('gives a resistor on %s its value, with that of its via stacks on top', (name) => {
  const pdk = loadPdk(name);
  const cell = cellOf(pdk, 'resistor', 100);
  const extraOhm = across(pdk, cell).ohms - cell.achieved;
  expect(extraOhm).toBeGreaterThan(-0.01);
  expect(extraOhm).toBeLessThan(1.5);
});

it('adds the rim and fringe that finite differences give to an opening with no edge term', () => {
  const pdk = loadPdk('gaas2');
  const { conductors, achieved } = cellOf(pdk, 'capacitor', 0.35e-12);
  const [{ top, bottom }] = conductors.capacitances;
  const ports = [top, bottom].map((plus) => ({ plus, minus: [], isSingleEnded: true }));
  const [own, mutual, , other] = extract(pdk, conductors, ports).impedanceAt(HZ).im;
  const betweenF = mutual / (mutual ** 2 - own * other) / (2 * Math.PI * HZ);
  expect((betweenF - achieved) / 5.4e-15).toBeCloseTo(1, 1);
});

it('adds nothing to a capacitor for a wire that is wider than its bottom plate and runs through it', () => {
  const gaas2 = loadPdk('gaas2');
  const pdk = { ...gaas2, capacitor: { ...gaas2.capacitor, edgeFPerNm: 1e-19 } };
  const cell = cellOf(pdk, 'capacitor', 0.35e-12);
  const points = [-20_000, 20_000].map((y) => ({ x: 0, y }));
  const wide = conductorsOf({ wires: [{ layer: 'M1', widthNm: 80_000, points }] });
  const { farads } = across(pdk, { ...cell, conductors: joinConductors([cell.conductors, wide]) });
  expect(Math.abs(farads / cell.achieved - 1)).toBeLessThan(0.005);
});

it('does not join a plate to a wire that passes just beyond the end of its wider one', () => {
  const conductors = conductorsOf({
    plates: [plate('M1', -20, -20, 20, 20)],
    wires: [wire('M1', 100, [-100, 0], [0, 0]), wire('M1', 5, [12, 35], [200, 35])],
  });
  const { farads } = across(copperOnSilicon, { conductors, terminals: [tap('M1', -100, 0), tap('M1', 200, 35)] });
  expect(farads).toBeGreaterThan(0);
  expect(farads).toBeLessThan(1e-13);
});
