import type { AccessPoint, RoutingGrid } from './routing-grid.js';

/** In tracks of wire on the net's own layer. */
export interface Costs {
  /** Of entering a node, or Infinity. */
  step(node: number): number;
  /** Of a lead, besides its node. */
  exit(exit: AccessPoint): number;
  bend: number;
  /** What a target's own cost is multiplied by. 1 if absent. */
  target?: number;
}

export interface Target {
  cost: number;
  /** Absent when the node is already part of the net. */
  exit?: AccessPoint;
}

export interface Path {
  nodes: number[];
  from: AccessPoint;
  to: Target;
  cost: number;
}

/** The nodes at which a path turns. */
export function cornersOf({ width, height }: RoutingGrid, { nodes, from, to }: Path): number[] {
  const corners: number[] = [];
  let alongY = from.alongY;
  nodes.forEach((node, index) => {
    const step = index + 1 < nodes.length ? Math.abs(nodes[index + 1] - node) : undefined;
    const next = step === undefined ? (to.exit?.alongY ?? alongY) : step === width * height ? alongY : step === width;
    if (next !== alongY) corners.push(node);
    alongY = next;
  });
  return corners;
}

/** Dijkstra's search over node and heading, so that bends can be charged for. */
export class Maze {
  private readonly distance: Float64Array;
  private readonly cameFrom: Int32Array;
  private readonly visit: Int32Array;
  private search = 0;
  private readonly heapCosts: number[] = [];
  private readonly heapStates: number[] = [];

  constructor(private readonly grid: RoutingGrid) {
    const states = 2 * grid.blocked.length;
    this.distance = new Float64Array(states);
    this.cameFrom = new Int32Array(states);
    this.visit = new Int32Array(states);
  }

  /** The cheapest path, if one costs less than `limit`. */
  find(starts: AccessPoint[], targets: Map<number, Target[]>, costs: Costs, limit = Infinity): Path | undefined {
    const { step: stepCost, exit: exitCost, bend, target: targetShare = 1 } = costs;
    const { width, height } = this.grid;
    const plane = width * height;
    this.search++;
    this.heapCosts.length = 0;
    this.heapStates.length = 0;
    starts.forEach((exit, index) => {
      this.reach(2 * exit.node + Number(exit.alongY), exitCost(exit) + stepCost(exit.node), -1 - index);
    });
    let best: { state: number; target: Target } | undefined;
    let bestCost = limit;
    while (this.heapCosts.length > 0 && this.heapCosts[0] < bestCost) {
      const cost = this.heapCosts[0];
      const state = this.pop();
      if (cost > this.distance[state]) continue;
      const node = state >> 1;
      const alongY = state & 1;
      const here = targets.get(node);
      for (const target of here ?? []) {
        const total =
          cost +
          targetShare * target.cost +
          (target.exit ? exitCost(target.exit) + (Number(target.exit.alongY) === alongY ? 0 : bend) : 0);
        if (total >= bestCost) continue;
        bestCost = total;
        best = { state, target };
      }
      // A wire that has met its own net stops there; running on would close a loop.
      if (here?.some((target) => !target.exit)) continue;
      const column = node % width;
      const row = Math.floor(node / width) % height;
      const level = cost + (alongY ? bend : 0);
      const upright = cost + (alongY ? 0 : bend);
      if (column > 0) this.reach(2 * (node - 1), level + stepCost(node - 1), state);
      if (column < width - 1) this.reach(2 * (node + 1), level + stepCost(node + 1), state);
      if (row > 0) this.reach(2 * (node - width) + 1, upright + stepCost(node - width), state);
      if (row < height - 1) this.reach(2 * (node + width) + 1, upright + stepCost(node + width), state);
      const other = node < plane ? node + plane : node - plane;
      const viaCost = cost + this.grid.config.viaPerBend * this.grid.bendTracks + stepCost(other);
      this.reach(2 * other + alongY, viaCost, state);
      this.reach(2 * other + 1 - alongY, viaCost + bend / 4, state);
    }
    if (!best) return undefined;
    const nodes: number[] = [];
    let state = best.state;
    for (; state >= 0; state = this.cameFrom[state]) nodes.push(state >> 1);
    return { nodes: nodes.reverse(), from: starts[-1 - state], to: best.target, cost: bestCost };
  }

  private reach(state: number, cost: number, from: number): void {
    if (cost === Infinity || (this.visit[state] === this.search && cost >= this.distance[state])) return;
    this.visit[state] = this.search;
    this.distance[state] = cost;
    this.cameFrom[state] = from;
    const { heapCosts, heapStates } = this;
    let slot = heapCosts.length;
    for (let parent = (slot - 1) >> 1; slot > 0 && heapCosts[parent] > cost; slot = parent, parent = (slot - 1) >> 1) {
      heapCosts[slot] = heapCosts[parent];
      heapStates[slot] = heapStates[parent];
    }
    heapCosts[slot] = cost;
    heapStates[slot] = state;
  }

  private pop(): number {
    const { heapCosts, heapStates } = this;
    const top = heapStates[0];
    const cost = heapCosts.pop() as number;
    const state = heapStates.pop() as number;
    if (heapCosts.length === 0) return top;
    let slot = 0;
    for (let child = 1; child < heapCosts.length; slot = child, child = 2 * slot + 1) {
      if (child + 1 < heapCosts.length && heapCosts[child + 1] < heapCosts[child]) child++;
      if (heapCosts[child] >= cost) break;
      heapCosts[slot] = heapCosts[child];
      heapStates[slot] = heapStates[child];
    }
    heapCosts[slot] = cost;
    heapStates[slot] = state;
    return top;
  }
}
