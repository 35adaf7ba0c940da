import type { Point, Rect } from '../geometry/shapes.js';

/** Where a wire's centre-line may not go on one of the grid's two layers. Its edges are free. */
export interface Blockage {
  rect: Rect;
  level: number;
}

const [NODE, EAST_EDGE, NORTH_EDGE] = [1, 2, 4];

/**
 * The lines through every edge of a blockage and through some given places, on two layers. A shortest path along x and
 * y can always be found on these (M. Hanan, SIAM J. Appl. Math. 14, 1966), however the blockages lie.
 */
export class HananGrid {
  readonly xs: number[];
  readonly ys: number[];
  readonly nodesPerLevel: number;
  private readonly columnAt: Map<number, number>;
  private readonly rowAt: Map<number, number>;
  private readonly blocked: Uint8Array;

  constructor(room: Rect, blockages: readonly Blockage[], places: readonly Rect[]) {
    const rects = [room, ...places, ...blockages.map(({ rect }) => rect)];
    const lines = (low: keyof Rect, high: keyof Rect): number[] =>
      [...new Set(rects.flatMap((rect) => [rect[low], rect[high]]))]
        .filter((line) => line >= room[low] && line <= room[high])
        .sort((a, b) => a - b);
    this.xs = lines('x0', 'x1');
    this.ys = lines('y0', 'y1');
    this.columnAt = new Map(this.xs.map((x, column) => [x, column]));
    this.rowAt = new Map(this.ys.map((y, row) => [y, row]));
    this.nodesPerLevel = this.xs.length * this.ys.length;
    this.blocked = new Uint8Array(2 * this.nodesPerLevel);
    for (const blockage of blockages) this.block(blockage, room);
  }

  /** −1 off the grid. */
  nodeAt({ x, y }: Point, level: number): number {
    const [column, row] = [this.columnAt.get(x), this.rowAt.get(y)];
    return column === undefined || row === undefined ? -1 : level * this.nodesPerLevel + row * this.xs.length + column;
  }

  levelOf(node: number): number {
    return node < this.nodesPerLevel ? 0 : 1;
  }

  pointOf(node: number): Point {
    const flat = node % this.nodesPerLevel;
    return { x: this.xs[flat % this.xs.length], y: this.ys[Math.floor(flat / this.xs.length)] };
  }

  /** The same place on the other layer. */
  across(node: number): number {
    return (node + this.nodesPerLevel) % (2 * this.nodesPerLevel);
  }

  isFree(node: number): boolean {
    return (this.blocked[node] & NODE) === 0;
  }

  /** The next node toward one of `SIDES`, or −1. */
  next(node: number, side: number): number {
    const columns = this.xs.length;
    if (side === 0) return node % columns === columns - 1 ? -1 : node + 1;
    if (side === 2) return node % columns === 0 ? -1 : node - 1;
    const flat = node % this.nodesPerLevel;
    if (side === 1) return flat + columns >= this.nodesPerLevel ? -1 : node + columns;
    return flat < columns ? -1 : node - columns;
  }

  /** Whether a wire may run between a node and the next toward `side`. */
  isOpen(node: number, next: number, side: number): boolean {
    return (this.blocked[Math.min(node, next)] & (side % 2 === 0 ? EAST_EDGE : NORTH_EDGE)) === 0;
  }

  private block({ rect, level }: Blockage, room: Rect): void {
    if (rect.x1 < room.x0 || rect.x0 > room.x1 || rect.y1 < room.y0 || rect.y0 > room.y1) return;
    const [columns, rows] = [this.xs.length, this.ys.length];
    const [first, last] = [this.columnAt.get(rect.x0) ?? -1, this.columnAt.get(rect.x1) ?? columns];
    const [lowest, highest] = [this.rowAt.get(rect.y0) ?? -1, this.rowAt.get(rect.y1) ?? rows];
    for (let row = Math.max(lowest, 0); row < highest; row++) {
      const start = level * this.nodesPerLevel + row * columns;
      if (first >= 0 && row > lowest) this.blocked[start + first] |= EAST_EDGE;
      const flags = row > lowest ? NODE | EAST_EDGE | NORTH_EDGE : NORTH_EDGE;
      for (let column = first + 1; column < last; column++) this.blocked[start + column] |= flags;
    }
  }
}
