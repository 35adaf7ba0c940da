import { expect, it } from 'vitest';
import { segmentsOf } from '../../src/em/mesh/centre-lines.js';
import { mitreStations, withinSpacing } from '../../src/em/mesh/mitres.js';
import { CORNER_CASES, cornerEffect, extractedCornerEffect } from './lattice.js';
import { wire } from './references.js';
import { VOXEL_CASES, voxelErrors } from './voxel-cases.js';

const endSlants = (...wires) =>
  mitreStations(wires.flatMap(segmentsOf), Infinity).map((stations) =>
    stations.map(({ slant }) => Math.round(slant * 1000) / 1000 + 0),
  );

it.each(Object.entries(CORNER_CASES))('changes L and R as a 2-D lattice of the same cells does: %s', (_, points) => {
  const [mitred, lattice] = ['mitres', 'lattice'].map((model) => cornerEffect(model, points, 5));
  expect(lattice.inductance).toBeLessThan(-0.015);
  expect(Math.abs(mitred.inductance - lattice.inductance)).toBeLessThan(0.01);
  expect(Math.abs(mitred.resistance - lattice.resistance)).toBeLessThan(0.08);
});

it.each(Object.entries(CORNER_CASES))('gives with a few modes what 45 mitred strips give: %s', (_, points) => {
  const [modes, strips] = [extractedCornerEffect(points), cornerEffect('mitres', points, 45)];
  expect(Math.abs(modes.inductance - strips.inductance)).toBeLessThan(0.003);
  expect(Math.abs(modes.resistance - strips.resistance)).toBeLessThan(0.03);
});

it.each(VOXEL_CASES)('gives the L and R of a 3-D mesh of voxels: $name', (shape) => {
  for (const [index, error] of voxelErrors(shape, shape.voxels).entries())
    expect(Math.abs(error)).toBeLessThan(shape.limits[index]);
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
