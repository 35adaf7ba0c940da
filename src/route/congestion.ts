import { LOW, TOP } from '../floorplan/tracks.js';
import { Maze } from './maze.js';
import type { NetTree } from './net-tree.js';
import type { AccessPoint, RoutingGrid } from './routing-grid.js';

/** Who uses each node, and what it therefore costs. */
export class Congestion {
  readonly maze: Maze;
  readonly claims: Int16Array;
  private readonly signalClaims: Int16Array;
  /** How often each node has been fought over. */
  readonly history: Float32Array;
  readonly plane: number;
  /** Of a track of ground, by layer. */
  private readonly groundCosts: [number, number];
  /** The price of sharing a node. */
  pressure = 1;

  constructor(readonly grid: RoutingGrid) {
    this.maze = new Maze(grid);
    this.claims = new Int16Array(grid.blocked.length);
    this.signalClaims = new Int16Array(grid.blocked.length);
    this.history = new Float32Array(grid.blocked.length);
    this.plane = grid.width * grid.height;
    this.groundCosts =
      grid.groundPads.length > 0 ? [this.grid.config.padGroundLow, 1] : [1, this.grid.config.groundTop];
  }

  claim(tree: NetTree, change: 1 | -1): void {
    for (const node of tree.claims()) {
      this.claims[node] += change;
      if (!tree.isGround) this.signalClaims[node] += change;
    }
  }

  sharedNodes(tree: NetTree): number[] {
    return tree.claims().filter((node) => this.claims[node] > 1);
  }

  raiseCosts(): void {
    this.claims.forEach((claims, node) => {
      if (claims > 1) this.history[node] += 0.6;
    });
    this.pressure *= 1.5;
  }

  stepCost(tree: NetTree, node: number): number {
    if (this.grid.blocked[node]) return Infinity;
    const low = node < this.plane;
    const base = tree.isGround ? this.groundCosts[low ? LOW : TOP] : low ? this.grid.config.signalLow : 1;
    // Ground under a signal is its best return path; only two signals on top of each other do harm.
    const crossing =
      !tree.isGround && this.signalClaims[low ? node + this.plane : node - this.plane] > 0
        ? this.grid.config.crossing
        : 0;
    return (
      base +
      this.grid.extraCost[node] +
      crossing +
      (this.grid.isNarrow && this.hasNeighbour(node) ? this.grid.config.crowding : 0) +
      (tree.isGround ? this.squeezeCost(node) : 0) +
      this.history[node] +
      this.pressure * this.claims[node] * (1 + this.history[node])
    );
  }

  bendCost(tree: NetTree): number {
    return this.grid.bendTracks * (tree.isGround ? this.grid.config.groundBendRatio : 1);
  }

  /** Without a ring the straps carry all of the return, so they keep clear of what would stop them being widened. */
  private squeezeCost(node: number): number {
    const { blocked, width, groundPads, isNarrow } = this.grid;
    if (groundPads.length === 0 || !isNarrow) return 0;
    return blocked[node - 1] || blocked[node + 1] || blocked[node - width] || blocked[node + width]
      ? this.grid.config.squeeze
      : 0;
  }

  private hasNeighbour(node: number): boolean {
    const { claims, plane } = this;
    const { width } = this.grid;
    const [column, place] = [node % width, node % plane];
    return (
      (column > 0 && claims[node - 1] > 0) ||
      (column < width - 1 && claims[node + 1] > 0) ||
      (place >= width && claims[node - width] > 0) ||
      (place < plane - width && claims[node + width] > 0)
    );
  }

  exitCost(tree: NetTree, { length, shadow }: AccessPoint): number {
    if (shadow < 0) return length;
    return length + 1 + this.history[shadow] + this.pressure * (this.claims[shadow] + Number(tree.depthOf.has(shadow)));
  }
}
