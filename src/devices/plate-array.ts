// Equal capacitors in parallel, as one cell.
import { type Point, rectHeight, rectWidth, snapDown, snapUp } from '../geometry/shapes.js';
import { type Placement, placeRect } from '../geometry/transform.js';
import { conductorsOf, joinConductors, placeConductors, type Wire } from '../layout/conductors.js';
import type { Cell } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { withBounds } from './request.js';
import { wiringRules } from './wiring-rules.js';

export interface PlateGrid {
  columns: number;
  rows: number;
}

export const MOST_PLATES_A_SIDE = 4;
export const ONE_PLATE: PlateGrid = { columns: 1, rows: 1 };

/** By rising count, each as near a square as it can be. */
export const PLATE_GRIDS: readonly PlateGrid[] = Array.from({ length: 2 * MOST_PLATES_A_SIDE - 1 }, (_, index) => ({
  columns: 1 + Math.ceil(index / 2),
  rows: 1 + Math.floor(index / 2),
}));

export function plateCount({ columns, rows }: PlateGrid): number {
  return columns * rows;
}

/**
 * Copies of one capacitor about the origin. On each terminal's metal a bus runs along the x axis, with a strap up each
 * column. A leaves to the west and B to the east.
 */
export function plateArray(pdk: Pdk, unit: Cell, grid: PlateGrid): Cell {
  const { columns, rows } = grid;
  if (plateCount(grid) === 1) return unit;
  const { spaceNm, stepNm, wireNm, widestNm } = wiringRules(pdk);
  const [widthNm, heightNm] = [rectWidth(unit.bounds), rectHeight(unit.bounds)];
  const strapNm = Math.min(wireNm, snapDown(Math.min(widestNm, widthNm, heightNm), stepNm));
  const centresNm = (count: number, pitchNm: number): number[] =>
    Array.from({ length: count }, (_, at) => (at - (count - 1) / 2) * snapUp(pitchNm, stepNm));
  const xs = centresNm(columns, widthNm + spaceNm);
  // With an even number of rows, the buses run between two of them.
  const ys = centresNm(rows, heightNm + spaceNm + (rows % 2 === 0 ? strapNm + spaceNm : 0));
  const places = xs.flatMap((x) => ys.map((y): Placement => ({ origin: { x, y }, mirrored: false, quarterTurns: 0 })));
  const reachNm = xs[columns - 1] + snapUp(widthNm / 2 + spaceNm, stepNm);
  const terminals: Cell['terminals'] = [
    { ...unit.terminals[0], at: { x: -reachNm, y: 0 }, sides: ['west'] },
    { ...unit.terminals[1], at: { x: reachNm, y: 0 }, sides: ['east'] },
  ];
  const wires = terminals.flatMap(({ layer, at }, index) => {
    const wire = (...points: Point[]): Wire => ({ layer, widthNm: strapNm, points });
    const straps = rows > 1 ? xs.map((x) => wire({ x, y: ys[0] }, { x, y: ys[rows - 1] })) : [];
    return [wire(at, { x: xs[index === 0 ? columns - 1 : 0], y: 0 }), ...straps];
  });
  return withBounds(pdk, {
    type: unit.type,
    conductors: joinConductors([
      ...places.map((place) => placeConductors(place, unit.conductors)),
      conductorsOf({ wires }),
    ]),
    shapes: places.flatMap((place) => unit.shapes.map(({ layer, rect }) => ({ layer, rect: placeRect(place, rect) }))),
    terminals,
    nameAt: places[0].origin,
    dimensions: { ...unit.dimensions, columns, rows },
    achieved: plateCount(grid) * (unit.achieved as number),
  });
}
