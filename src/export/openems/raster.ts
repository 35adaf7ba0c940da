import { Groups } from '../../geometry/groups.js';
import { edgesOf, type Region } from '../../geometry/polygons.js';
import type { Rect } from '../../geometry/shapes.js';
import { nearestLine } from './mesh-lines.js';

export type Axis = 'x' | 'y';

/** Mesh lines in nm. Cell (i, j) lies between lines i and i + 1 of x, and j and j + 1 of y. */
export type Grid = Record<Axis, number[]>;

/** Mesh edges in a row, on line `line` of the other axis. */
export interface Run {
  along: Axis;
  line: number;
  from: number;
  to: number;
  value: number;
}

export const ACROSS = { x: 'y', y: 'x' } as const;

/** A number for each cell of the mesh's plane; zero is empty. */
export class Raster {
  private readonly cells: Uint8Array;

  constructor(readonly grid: Grid) {
    this.cells = new Uint8Array(grid.x.length * grid.y.length);
  }

  at(i: number, j: number): number {
    return i < 0 || j < 0 ? 0 : this.cells[j * this.grid.x.length + i];
  }

  /** The two cells beside the mesh edge that starts at `step` along a line. */
  beside(along: Axis, line: number, step: number): [number, number] {
    return along === 'x'
      ? [this.at(step, line - 1), this.at(step, line)]
      : [this.at(line - 1, step), this.at(line, step)];
  }

  touches(i: number, j: number): boolean {
    return this.at(i, j) + this.at(i - 1, j) + this.at(i, j - 1) + this.at(i - 1, j - 1) > 0;
  }

  /** Sets a bit in each cell whose centre is in the region, which moves every edge to its nearest line. */
  paint(region: Region, bit = 1): this {
    const { x, y } = this.grid;
    const edges = edgesOf(region);
    for (let j = 0; j + 1 < y.length; j++) {
      const centre = (y[j] + y[j + 1]) / 2;
      const crossings = edges
        .filter(({ from, to }) => from.y < centre !== to.y < centre)
        .map(({ from, to }) => nearestLine(x, from.x + ((to.x - from.x) * (centre - from.y)) / (to.y - from.y)))
        .sort((a, b) => a - b);
      for (let index = 0; index < crossings.length; index += 2) {
        for (let i = crossings[index]; i < crossings[index + 1]; i++) this.cells[j * x.length + i] |= bit;
      }
    }
    return this;
  }

  /** Rectangles of equal cells, in line numbers. */
  rects(): (Rect & { value: number })[] {
    const rects: (Rect & { value: number })[] = [];
    const open = new Map<string, Rect>();
    for (const { line, from, to, value } of runsAlong(this.grid, 'x', (j, i) => this.at(i, j))) {
      const key = `${from} ${to} ${value}`;
      const below = open.get(key);
      if (below?.y1 === line) below.y1++;
      else open.set(key, rects[rects.push({ x0: from, x1: to, y0: line, y1: line + 1, value }) - 1]);
    }
    return rects;
  }

  /** Cells that share a corner are one piece, as they are to a current. `groups` joins the nodes of each piece. */
  topology(): { pieces: number; holes: number; groups: Groups<number> } {
    const columns = this.grid.x.length;
    const groups = new Groups<number>();
    let [nodes, edges, faces, joins] = [0, 0, 0, 0];
    for (let j = 0; j < this.grid.y.length; j++) {
      for (let i = 0; i < columns; i++) {
        if (!this.touches(i, j)) continue;
        nodes++;
        if (this.at(i, j) > 0) faces++;
        for (const [step, neighbour] of [
          [1, this.at(i, j - 1)],
          [columns, this.at(i - 1, j)],
        ]) {
          if (this.at(i, j) + neighbour === 0) continue;
          edges++;
          if (groups.join(j * columns + i, j * columns + i + step)) joins++;
        }
      }
    }
    return { pieces: nodes - joins, holes: edges - faces - joins, groups };
  }
}

/** Joins mesh edges in a row that have one value, and leaves out those whose value is zero. */
export function runsAlong(grid: Grid, along: Axis, valueAt: (line: number, step: number) => number): Run[] {
  const runs: Run[] = [];
  for (let line = 0; line < grid[ACROSS[along]].length; line++) {
    for (let step = 0; step + 1 < grid[along].length; step++) {
      const value = valueAt(line, step);
      if (value === 0) continue;
      const last = runs.at(-1);
      if (last?.line === line && last.to === step && last.value === value) last.to++;
      else runs.push({ along, line, from: step, to: step + 1, value });
    }
  }
  return runs;
}

export function runRect(grid: Grid, { along, line, from, to }: Run): Rect {
  return along === 'x'
    ? { x0: grid.x[from], x1: grid.x[to], y0: grid.y[line], y1: grid.y[line] }
    : { x0: grid.x[line], x1: grid.x[line], y0: grid.y[from], y1: grid.y[to] };
}

/** The widths of the two cells beside a line. */
export function cellsBeside(lines: readonly number[], line: number): [number, number] {
  return [lines[line] - lines[line - 1], lines[line + 1] - lines[line]];
}

/** The nearest line numbers. */
export function linesOfRect(grid: Grid, { x0, y0, x1, y1 }: Rect): Rect {
  return {
    x0: nearestLine(grid.x, x0),
    y0: nearestLine(grid.y, y0),
    x1: nearestLine(grid.x, x1),
    y1: nearestLine(grid.y, y1),
  };
}

export function rectOfLines(grid: Grid, { x0, y0, x1, y1 }: Rect): Rect {
  return { x0: grid.x[x0], y0: grid.y[y0], x1: grid.x[x1], y1: grid.y[y1] };
}
