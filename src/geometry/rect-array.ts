// Rows and columns of equal rectangles, worked on by arithmetic and not one by one.
import { type Rect, rectHeight, rectWidth } from './shapes.js';

/** `first` is the south-western cell. A pitch is not negative. */
export interface RectArray {
  first: Rect;
  columns: number;
  rows: number;
  pitchX: number;
  pitchY: number;
}

/** The cells along one axis. */
interface Run {
  start: number;
  size: number;
  count: number;
  pitch: number;
}

function runsOf({ first, columns, rows, pitchX, pitchY }: RectArray): [Run, Run] {
  return [
    { start: first.x0, size: rectWidth(first), count: columns, pitch: pitchX },
    { start: first.y0, size: rectHeight(first), count: rows, pitch: pitchY },
  ];
}

export function cellAt({ first, pitchX, pitchY }: RectArray, column: number, row: number): Rect {
  const [dx, dy] = [column * pitchX, row * pitchY];
  return { x0: first.x0 + dx, y0: first.y0 + dy, x1: first.x1 + dx, y1: first.y1 + dy };
}

export function cellCount({ columns, rows }: RectArray): number {
  return columns * rows;
}

export function cellsOf(array: RectArray): Rect[] {
  const { columns } = array;
  return Array.from({ length: cellCount(array) }, (_, at) => cellAt(array, at % columns, Math.floor(at / columns)));
}

export function arrayBounds({ first, columns, rows, pitchX, pitchY }: RectArray): Rect {
  return { x0: first.x0, y0: first.y0, x1: first.x1 + (columns - 1) * pitchX, y1: first.y1 + (rows - 1) * pitchY };
}

/** Between neighbouring cells; negative if they overlap, and infinite for a single cell. */
export function leastGap(array: RectArray): number {
  return Math.min(...runsOf(array).map(({ size, count, pitch }) => (count > 1 ? pitch - size : Infinity)));
}

/** Up to two cells each way: they show all that the array's size and pitch can do wrong. */
export function cornerCells(array: RectArray): Rect[] {
  return cellsOf({ ...array, columns: Math.min(array.columns, 2), rows: Math.min(array.rows, 2) });
}

/** Of an array with more than one cell, across its longer side if it can be. */
export function halvesOf(array: RectArray): [RectArray, RectArray] {
  const { columns, rows, pitchX, pitchY } = array;
  if (rows === 1 || (columns > 1 && columns * pitchX > rows * pitchY)) {
    const west = columns >> 1;
    return [
      { ...array, columns: west },
      { ...array, first: cellAt(array, west, 0), columns: columns - west },
    ];
  }
  const south = rows >> 1;
  return [
    { ...array, rows: south },
    { ...array, first: cellAt(array, 0, south), rows: rows - south },
  ];
}

/** Of cells that do not overlap each other. */
export function arrayAreaIn(array: RectArray, window: Rect): number {
  const lengthBelow = ({ start, size, count, pitch }: Run, at: number): number => {
    if (at <= start) return 0;
    const passed = count > 1 ? Math.min(count - 1, Math.floor((at - start) / pitch)) : 0;
    return passed * size + Math.min(size, at - start - passed * pitch);
  };
  const [x, y] = runsOf(array);
  return (
    (lengthBelow(x, window.x1) - lengthBelow(x, window.x0)) * (lengthBelow(y, window.y1) - lengthBelow(y, window.y0))
  );
}

/** One pair of cells for each way in which a cell of `a` lies within reach of a cell of `b`, along both axes. */
export function* distinctPairs(a: RectArray, b: RectArray, reach: number): Generator<[Rect, Rect]> {
  const [[ax, ay], [bx, by]] = [runsOf(a), runsOf(b)];
  const rows = distinctOffsets(ay, by, reach);
  for (const [column, otherColumn] of rows.length > 0 ? distinctOffsets(ax, bx, reach) : []) {
    for (const [row, otherRow] of rows) yield [cellAt(a, column, row), cellAt(b, otherColumn, otherRow)];
  }
}

function distinctOffsets(a: Run, b: Run, reach: number): [number, number][] {
  const byOffset = new Map<number, [number, number]>();
  const pitch = b.count > 1 ? b.pitch : 1;
  for (let index = 0; index < a.count; index++) {
    const start = a.start + index * a.pitch - b.start;
    const last = Math.min(b.count - 1, Math.floor((start + a.size + reach) / pitch));
    for (let other = Math.max(0, Math.ceil((start - reach - b.size) / pitch)); other <= last; other++) {
      if (!byOffset.has(start - other * pitch)) byOffset.set(start - other * pitch, [index, other]);
    }
  }
  return [...byOffset.values()];
}
