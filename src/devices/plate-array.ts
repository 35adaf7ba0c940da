// Equal capacitors in parallel, as one cell.
import { type Point, rectHeight, rectWidth, samePoint, snapDown, snapUp } from '../geometry/shapes.js';
import { placeRect, translation } from '../geometry/transform.js';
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

/** Copies of one capacitor about the origin. */
export function plateArray(pdk: Pdk, unit: Cell, grid: PlateGrid): Cell {
  if (plateCount(grid) === 1) return unit;
  const isStacked = samePoint(unit.terminals[0].at, unit.terminals[1].at);
  const { xs, ys, wires, terminals } = (isStacked ? stackedBuses : combs)(pdk, unit, grid);
  const places = xs.flatMap((x) => ys.map((y) => translation({ x, y })));
  return withBounds(pdk, {
    type: unit.type,
    conductors: joinConductors([
      ...places.map((place) => placeConductors(place, unit.conductors)),
      conductorsOf({ wires }),
    ]),
    shapes: places.flatMap((place) => unit.shapes.map(({ layer, rect }) => ({ layer, rect: placeRect(place, rect) }))),
    terminals,
    nameAt: places[0].origin,
    dimensions: { ...unit.dimensions, columns: grid.columns, rows: grid.rows },
    achieved: plateCount(grid) * (unit.achieved as number),
  });
}

interface Arrangement {
  xs: number[];
  ys: number[];
  wires: Wire[];
  terminals: Cell['terminals'];
}

function centresNm(pdk: Pdk, count: number, pitchNm: number): number[] {
  return Array.from({ length: count }, (_, at) => (at - (count - 1) / 2) * snapUp(pitchNm, 2 * pdk.gridNm));
}

function strapWidthNm(pdk: Pdk, { bounds }: Cell): number {
  const { stepNm, wireNm, widestNm } = wiringRules(pdk);
  return Math.min(wireNm, snapDown(Math.min(widestNm, rectWidth(bounds), rectHeight(bounds)), stepNm));
}

/** On each terminal's metal a bus runs along the x axis, with a strap up each column. A leaves west and B east. */
function stackedBuses(pdk: Pdk, unit: Cell, { columns, rows }: PlateGrid): Arrangement {
  const { spaceNm, stepNm } = wiringRules(pdk);
  const [widthNm, heightNm, strapNm] = [rectWidth(unit.bounds), rectHeight(unit.bounds), strapWidthNm(pdk, unit)];
  const xs = centresNm(pdk, columns, widthNm + spaceNm);
  // With an even number of rows, the buses run between two of them.
  const ys = centresNm(pdk, rows, heightNm + spaceNm + (rows % 2 === 0 ? strapNm + spaceNm : 0));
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
  return { xs, ys, wires, terminals };
}

/** For terminals side by side: two combs that never cross, with a tooth up each column. A leaves north and B south. */
function combs(pdk: Pdk, unit: Cell, { columns, rows }: PlateGrid): Arrangement {
  const { spaceNm, stepNm } = wiringRules(pdk);
  const busNm = strapWidthNm(pdk, unit);
  const xs = centresNm(pdk, columns, rectWidth(unit.bounds) + spaceNm);
  const ys = centresNm(pdk, rows, rectHeight(unit.bounds) + spaceNm);
  const busY = ys[rows - 1] + unit.bounds.y1 + spaceNm + busNm / 2;
  const sides = unit.terminals.map((terminal, index) => {
    const { layer, at } = terminal;
    const out = index === 0 ? 1 : -1;
    const toothNm = Math.min(busNm, 2 * (unit.bounds.x1 - at.x));
    const teethX = xs.map((x) => x + at.x);
    const end = { x: 0, y: out * (busY + busNm / 2 + snapUp(spaceNm, stepNm)) };
    const wire = (widthNm: number, ...points: Point[]): Wire => ({ layer, widthNm, points });
    const [westX, eastX] = [Math.min(teethX[0] - toothNm / 2, -busNm / 2), teethX[columns - 1] + toothNm / 2];
    return {
      terminal: { ...terminal, at: end, sides: [out > 0 ? ('north' as const) : ('south' as const)] },
      wires: [
        ...teethX.map((x) => wire(toothNm, { x, y: out * ys[0] }, { x, y: out * busY })),
        wire(busNm, { x: westX, y: out * busY }, { x: eastX, y: out * busY }),
        wire(busNm, end, { x: 0, y: out * busY }),
      ],
    };
  });
  return { xs, ys, wires: sides.flatMap(({ wires }) => wires), terminals: sides.map(({ terminal }) => terminal) };
}
