import { expect, it } from 'vitest';
import { segmentsOf } from '../../src/extract/centre-lines.js';
import { mitreStations, withinSpacing } from '../../src/extract/mitres.js';
import { CORNER_CASES, latticeCornerEffect, mitreCornerEffect } from './lattice.js';
import { wire } from './references.js';

const endSlants = (...wires) =>
  mitreStations(wires.flatMap(segmentsOf), Infinity).map((stations) =>
    stations.map(({ slant }) => Math.round(slant * 1000) / 1000 + 0),
  );

it.each(Object.entries(CORNER_CASES))('changes L and R as a 2-D lattice does: %s', (_, points) => {
  const [mitred, lattice] = [mitreCornerEffect(points), latticeCornerEffect(points, 5)];
  expect(lattice.inductance).toBeLessThan(-0.015);
  expect(Math.abs(mitred.inductance - lattice.inductance)).toBeLessThan(0.01);
  // Mitres overstate the loss of wide turns, and a lattice this coarse understates it: see docs/validation.md.
  expect(mitred.resistance - lattice.resistance).toBeGreaterThan(0);
  expect(mitred.resistance - lattice.resistance).toBeLessThan(0.12);
});

it('shortens the inner edge, at square and at 45° corners', () => {
  expect(endSlants(wire('M3', 20, [0, 0], [200, 0], [200, 200]))).toEqual([
    [0, -1],
    [1, 0],
  ]);
  expect(endSlants(wire('M3', 20, [0, 0], [200, 0], [400, -200]))).toEqual([
    [0, 0.414],
    [-0.414, 0],
  ]);
});

it('leaves a T square, and holds back in a stub', () => {
  expect(
    endSlants(
      wire('M3', 20, [0, 0], [200, 0]),
      wire('M3', 20, [200, 0], [400, 0]),
      wire('M3', 20, [200, 0], [200, 90]),
    ).flat(),
  ).toEqual([0, 0, 0, 0, 0, 0]);
  expect(endSlants(wire('M3', 20, [190, 0], [200, 0], [200, 200]))[0]).toEqual([0, -0.25]);
});

it('spreads the slant evenly over added cuts', () => {
  const stations = withinSpacing(
    [
      { fraction: 0, slant: 1 },
      { fraction: 1, slant: -1 },
    ],
    0.3,
  );
  expect(stations.map(({ slant }) => slant)).toEqual([1, 0.5, 0, -0.5, -1]);
});
