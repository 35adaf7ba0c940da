import { type Rect, rectHeight, rectWidth } from '../geometry/shapes.js';

/** Counted from 0 at the top left. */
export interface Place {
  row: number;
  column: number;
}

export function placesInRows(sizes: readonly Rect[], columns: number): Place[] {
  return sizes.map((_, index) => ({ row: Math.floor(index / columns), column: index % columns }));
}

/** Tries the given order, then rows of like height and columns of like width, at every length. */
export function bestPlaces(sizes: readonly Rect[], scribeNm: number): Place[] {
  const ranksBy = (first: (rect: Rect) => number, second: (rect: Rect) => number): number[] => {
    const order = [...sizes.keys()].sort(
      (a, b) => first(sizes[b]) - first(sizes[a]) || second(sizes[b]) - second(sizes[a]),
    );
    return sizes.map((_, index) => order.indexOf(index));
  };
  const [byHeight, byWidth] = [ranksBy(rectHeight, rectWidth), ranksBy(rectWidth, rectHeight)];
  const inRows = sizes.map((_, index) => placesInRows(sizes, sizes.length - index));
  const candidates = [
    ...inRows,
    ...inRows.map((places) => byHeight.map((rank) => places[rank])),
    ...inRows.map((places) => byWidth.map((rank) => ({ row: places[rank].column, column: places[rank].row }))),
  ];
  // Area is what is paid for, but a long strip would not fit a reticle: four times as long as wide costs a third more.
  const costs = candidates.map((places) => {
    const { x, y } = cutLines(sizes, places, scribeNm);
    const [width, height] = [Math.max(...x), Math.max(...y)];
    return width * height + Math.max(width, height) ** 2 / 8;
  });
  return candidates[costs.indexOf(Math.min(...costs))];
}

/** The centre-lines of the lanes, ascending from zero. */
export function cutLines(
  sizes: readonly Rect[],
  places: readonly Place[],
  scribeNm: number,
): { x: number[]; y: number[] } {
  const widths: number[] = [];
  const heights: number[] = [];
  for (const [index, { row, column }] of places.entries()) {
    widths[column] = Math.max(widths[column] ?? 0, rectWidth(sizes[index]));
    heights[row] = Math.max(heights[row] ?? 0, rectHeight(sizes[index]));
  }
  const accumulated = (lengths: number[]): number[] => {
    const cuts = [0];
    for (const length of lengths) cuts.push(cuts[cuts.length - 1] + length + scribeNm);
    return cuts;
  };
  return { x: accumulated(widths), y: accumulated(heights.reverse()) };
}
