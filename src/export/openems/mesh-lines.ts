/** A metal edge that wants a mesh line. */
export interface WantedLine {
  atNm: number;
  weight: number;
}

export interface Grading {
  /** The size of a cell beside a metal edge. */
  cellNm: number;
  /** The ratio of neighbouring cells away from edges. */
  growth: number;
}

/** The time step follows the smallest cell, so no two lines come nearer than this share of `cellNm`. */
export const LEAST_CELL_SHARE = 0.7;
const STEPS_PER_CELL = 20;
const LEAST_STEPS = Math.round(LEAST_CELL_SHARE * STEPS_PER_CELL);
const MOST_SHIFT_STEPS = 0.6 * LEAST_STEPS;
const FAR_GROWTH = 2;
/** Breaks ties in favour of fewer lines. */
const LINE_COST = 1e-6;

/** The lines that move the edges least, by weighted squares, among those that keep their distance from each other. */
export function linesNear(wanted: readonly WantedLine[], cellNm: number): number[] {
  const stepNm = cellNm / STEPS_PER_CELL;
  const edges = wanted.map(({ atNm, weight }) => ({ at: atNm / stepNm, weight })).sort((a, b) => a.at - b.at);
  const near = new Set<number>();
  for (const { at } of edges) {
    for (let step = Math.ceil(at - MOST_SHIFT_STEPS); step <= at + MOST_SHIFT_STEPS; step++) near.add(step);
  }
  const places = [-Infinity, ...[...near].sort((a, b) => a - b), Infinity];
  const best = [{ cost: 0, before: -1 }];
  let edgesBelow = 0;
  for (let index = 1; index < places.length; index++) {
    while (edgesBelow < edges.length && edges[edgesBelow].at < places[index]) edgesBelow++;
    best.push({ cost: Infinity, before: -1 });
    for (let before = index - 1; before >= 0; before--) {
      if (places[index] - places[before] < LEAST_STEPS) continue;
      let cost = best[before].cost + LINE_COST;
      let tooFar = false;
      for (let edge = edgesBelow - 1; edge >= 0 && edges[edge].at >= places[before]; edge--) {
        const shift = Math.min(edges[edge].at - places[before], places[index] - edges[edge].at);
        tooFar ||= shift > MOST_SHIFT_STEPS;
        cost += edges[edge].weight * shift ** 2;
      }
      if (tooFar) break;
      if (cost < best[index].cost) best[index] = { cost, before };
    }
  }
  const lines: number[] = [];
  for (let index = best[places.length - 1].before; index > 0; index = best[index].before) {
    lines.unshift(Math.round(places[index] * stepNm));
  }
  return lines;
}

/** Fills each gap with cells that grow toward its middle. */
export function filled(lines: readonly number[], { cellNm, growth }: Grading): number[] {
  const all = [lines[0]];
  for (let index = 1; index < lines.length; index++) {
    const gapNm = lines[index] - lines[index - 1];
    let sizes = [cellNm];
    for (let count = 2; ; count++) {
      const more = Array.from({ length: count }, (_, cell) => cellNm * growth ** Math.min(cell, count - 1 - cell));
      if (sum(sizes) * sum(more) >= gapNm ** 2) break;
      sizes = more;
    }
    let done = 0;
    for (const size of sizes) {
      done += size;
      all.push(Math.round(lines[index - 1] + (gapNm * done) / sum(sizes)));
    }
  }
  return all;
}

/** Adds growing cells at both ends, out to the margin. Past a tenth of it the field is weak, and they may double. */
export function withMargins(lines: readonly number[], { cellNm, growth }: Grading, marginNm: number): number[] {
  const offsets = [Math.round(cellNm)];
  for (let sizeNm = cellNm; offsets[offsets.length - 1] < marginNm; ) {
    const reachNm = offsets[offsets.length - 1];
    sizeNm *= reachNm > marginNm / 10 ? Math.max(growth, FAR_GROWTH) : growth;
    const isLast = reachNm + 2 * sizeNm > marginNm;
    offsets.push(Math.ceil(isLast ? Math.max(marginNm, reachNm + cellNm) : reachNm + sizeNm));
  }
  return [
    ...offsets.map((offset) => lines[0] - offset).reverse(),
    ...lines,
    ...offsets.map((offset) => lines[lines.length - 1] + offset),
  ];
}

export function nearestLine(lines: readonly number[], atNm: number): number {
  const above = lines.findIndex((line) => line >= atNm);
  if (above < 0) return lines.length - 1;
  return above > 0 && atNm - lines[above - 1] < lines[above] - atNm ? above - 1 : above;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
