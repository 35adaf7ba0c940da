import { isAxial } from '../../geometry/edges.js';
import { edgesOf, regionArea, regionPerimeter, ringsOf, type Shape, shapeContains } from '../../geometry/polygons.js';

const EMPTY = 0;
const FILM = 1;
const SOURCE = 2;
const SINK = 3;

const MAX_CELLS = 4_000_000;
const MAX_STEPS = 1e9;

/** The error at a re-entrant right angle falls with the cell size to this power. */
const CONVERGENCE_ORDER = 4 / 3;

interface Grid {
  widths: number[];
  heights: number[];
  /** By rows. */
  kinds: Uint8Array;
}

/**
 * The resistance of a film of any shape between two contacts, in squares: Laplace's equation by finite volumes on two
 * meshes, extrapolated. A corner of a meander comes out at 0.56. Undefined when the shape is too intricate to mesh.
 */
export function squaresBetween(body: Shape, source: Shape, sink: Shape): number | undefined {
  const grid = gridOver(body, source, sink);
  const coarse = grid && resistanceOf(refined(grid, 2));
  const fine = grid && resistanceOf(refined(grid, 4));
  if (coarse === undefined || fine === undefined) return undefined;
  return fine + (fine - coarse) / (2 ** CONVERGENCE_ORDER - 1);
}

/** Lines run through every corner. Cells grow away from them, since straight runs are exact with any cell. */
function gridOver(body: Shape, source: Shape, sink: Shape): Grid | undefined {
  const shapes = [body, source, sink];
  const meanWidth = (2 * regionArea([body])) / regionPerimeter([body]);
  const [smallest, growth] = edgesOf([body]).every(isAxial) ? [meanWidth / 4, 2] : [meanWidth / 16, 1];
  const corners = ringsOf(shapes).flat();
  const [columns, rows] = (['x', 'y'] as const).map((axis) =>
    cellsAlong(
      corners.map((corner) => corner[axis]),
      smallest,
      growth,
    ),
  );
  if (!columns || !rows || 16 * columns.length * rows.length > MAX_CELLS) return undefined;
  const kinds = new Uint8Array(columns.length * rows.length);
  for (let cell = 0; cell < kinds.length; cell++) {
    const centre = { x: columns[cell % columns.length].centre, y: rows[Math.floor(cell / columns.length)].centre };
    kinds[cell] = FILM + shapes.findIndex((shape) => shapeContains(shape, centre));
  }
  return { widths: columns.map(({ size }) => size), heights: rows.map(({ size }) => size), kinds };
}

function cellsAlong(lines: number[], smallest: number, growth: number): { centre: number; size: number }[] | undefined {
  const sorted = [...new Set(lines)].sort((a, b) => a - b);
  const cells: { centre: number; size: number }[] = [];
  for (let index = 1; index < sorted.length; index++) {
    const half = (sorted[index] - sorted[index - 1]) / 2;
    const sizes: number[] = [];
    let total = 0;
    for (let size = smallest; total < half; size *= growth) {
      if (cells.length + sizes.push(size) > MAX_CELLS / 16) return undefined;
      total += size;
    }
    let start = sorted[index - 1];
    for (const unscaled of [...sizes, ...sizes.toReversed()]) {
      const size = (unscaled * half) / total;
      cells.push({ centre: start + size / 2, size });
      start += size;
    }
  }
  return cells;
}

function refined({ widths, heights, kinds }: Grid, parts: number): Grid {
  const split = (sizes: number[]): number[] => sizes.flatMap((size) => Array(parts).fill(size / parts));
  const columns = widths.length * parts;
  const finer = new Uint8Array(kinds.length * parts * parts);
  for (let cell = 0; cell < finer.length; cell++) {
    finer[cell] = kinds[Math.floor(cell / columns / parts) * widths.length + Math.floor((cell % columns) / parts)];
  }
  return { widths: split(widths), heights: split(heights), kinds: finer };
}

/** Calls back with each neighbour of a film cell and the conductance to it. A contact's edge is an equipotential. */
function eachNeighbour(grid: Grid, cell: number, visit: (neighbour: number, conductance: number) => void): void {
  const { widths, heights, kinds } = grid;
  const column = cell % widths.length;
  const row = (cell - column) / widths.length;
  const link = (neighbour: number, face: number, own: number, other: number | undefined): void => {
    if (other === undefined || kinds[neighbour] === EMPTY) return;
    visit(neighbour, (2 * face) / (kinds[neighbour] === FILM ? own + other : own));
  };
  link(cell - 1, heights[row], widths[column], column > 0 ? widths[column - 1] : undefined);
  link(cell + 1, heights[row], widths[column], widths.at(column + 1));
  link(cell - widths.length, widths[column], heights[row], row > 0 ? heights[row - 1] : undefined);
  link(cell + widths.length, widths[column], heights[row], heights.at(row + 1));
}

/** Film cells in breadth-first order from the source, which keeps the matrix of a strip in a narrow band. */
function numberCells(grid: Grid): { cells: number[]; numbers: Int32Array; band: number } {
  const numbers = new Int32Array(grid.kinds.length).fill(-1);
  const cells: number[] = [];
  let band = 0;
  const reach = (cell: number): void => {
    if (grid.kinds[cell] === FILM && numbers[cell] < 0) numbers[cell] = cells.push(cell) - 1;
  };
  grid.kinds.forEach((kind, cell) => {
    if (kind === SOURCE) eachNeighbour(grid, cell, reach);
  });
  for (let number = 0; number < cells.length; number++) {
    eachNeighbour(grid, cells[number], reach);
    band = Math.max(band, cells.length - 1 - number);
  }
  return { cells, numbers, band };
}

/** Eliminates the cells one by one (star to mesh), summing what each adds to the conductance between the contacts. */
function resistanceOf(grid: Grid): number | undefined {
  const { cells, numbers, band } = numberCells(grid);
  if (cells.length * band * band > MAX_STEPS) return undefined;
  const toLater = new Float64Array(cells.length * band);
  const toSource = new Float64Array(cells.length + band);
  const toSink = new Float64Array(cells.length + band);
  cells.forEach((cell, number) => {
    eachNeighbour(grid, cell, (neighbour, conductance) => {
      if (grid.kinds[neighbour] === SOURCE) toSource[number] += conductance;
      else if (grid.kinds[neighbour] === SINK) toSink[number] += conductance;
      else if (numbers[neighbour] > number) toLater[number * band + numbers[neighbour] - number - 1] = conductance;
    });
  });
  let conductance = 0;
  for (let number = 0; number < cells.length; number++) {
    const row = number * band;
    let total = toSource[number] + toSink[number];
    for (let step = 0; step < band; step++) total += toLater[row + step];
    conductance += (toSource[number] * toSink[number]) / total;
    for (let step = 0; step < band; step++) {
      const share = toLater[row + step] / total;
      if (share === 0) continue;
      const later = number + step + 1;
      toSource[later] += share * toSource[number];
      toSink[later] += share * toSink[number];
      for (let next = step + 1; next < band; next++)
        toLater[later * band + next - step - 1] += share * toLater[row + next];
    }
  }
  return conductance > 0 ? 1 / conductance : undefined;
}
