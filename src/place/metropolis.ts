import * as portable from '../base/portable-math.js';
import { type Random, randomBelow } from '../base/random.js';
import { NONE } from './instance-table.js';
import type { PlacementCost } from './placement-cost.js';

/** Quantiles of the exponential distribution, for the test without a logarithm in the inner loop. */
const EXPONENTIAL = Float64Array.from({ length: 1024 }, (_, step) => -portable.log((step + 0.5) / 1024));

/** Makes a move, and takes it back unless it passes Metropolis's test. Only what the move touches is priced anew. */
export class Metropolis {
  temperature = 0;
  /** Each term of the wiring, and the share of it that instances in the way cause. */
  private readonly costs: Float64Array;
  private readonly blocked: Float64Array;
  private readonly trialCosts: Float64Array;
  private readonly trialBlocked: Float64Array;
  /** The terms that this move changes, and the number of the move that last listed each term. */
  private readonly terms: Int32Array;
  private readonly listedIn: Int32Array;
  private trial = 0;
  /** Instance, x, y and variant of each staged instance: its new place before the move, and its old one after. */
  private readonly staged: Int32Array;
  private stagedCount = 0;

  constructor(
    private readonly cost: PlacementCost,
    private readonly random: Random,
  ) {
    const { termCount } = cost.wiring;
    this.costs = new Float64Array(termCount);
    this.blocked = new Float64Array(termCount);
    this.trialCosts = new Float64Array(termCount);
    this.trialBlocked = new Float64Array(termCount);
    this.terms = new Int32Array(termCount);
    this.listedIn = new Int32Array(termCount);
    this.staged = new Int32Array(4 * cost.problem.instances.length);
    this.repriceAll(Infinity);
  }

  /** Adds an instance to the next move. */
  stage(instance: number, x: number, y: number, variant: number): void {
    const at = 4 * this.stagedCount++;
    this.staged[at] = instance;
    this.staged[at + 1] = x;
    this.staged[at + 2] = y;
    this.staged[at + 3] = variant;
  }

  tryStaged(): void {
    let budget = this.allowance() + this.stagedCost();
    this.exchangeStaged();
    budget -= this.stagedCost();
    if (!this.repriceStaged(budget)) this.exchangeStaged();
    this.stagedCount = 0;
  }

  /** For a move of the frame, which may touch everything. */
  tryWhole(make: () => void, undo: () => void): void {
    const budget = this.allowance() + this.cost.layoutCost();
    make();
    if (!this.repriceAll(budget - this.cost.layoutCost())) undo();
  }

  private allowance(): number {
    return this.temperature * EXPONENTIAL[randomBelow(this.random, EXPONENTIAL.length)];
  }

  private exchangeStaged(): void {
    const { staged } = this;
    const { placed } = this.cost;
    for (let at = 0; at < 4 * this.stagedCount; at += 4) {
      const instance = staged[at];
      const x = placed.x[instance];
      const y = placed.y[instance];
      const variant = placed.variant[instance];
      placed.put(instance, staged[at + 1], staged[at + 2], staged[at + 3]);
      staged[at + 1] = x;
      staged[at + 2] = y;
      staged[at + 3] = variant;
    }
  }

  /** An overlap between two moved instances counts twice here, before and after alike, which only hastens its end. */
  private stagedCost(): number {
    const { cost, staged } = this;
    let total = 0;
    for (let at = 0; at < 4 * this.stagedCount; at += 4) {
      const follower = cost.placed.table.follower[staged[at]];
      total += cost.instanceCost(staged[at], 0) + (follower === NONE ? 0 : cost.instanceCost(follower, 0));
    }
    return total;
  }

  private repriceStaged(allowed: number): boolean {
    const { cost, staged, terms, listedIn, costs, blocked } = this;
    const trial = ++this.trial;
    let count = 0;
    let budget = allowed;
    let blocks = 0;
    for (let at = 0; at < 4 * this.stagedCount; at += 4) {
      blocks |= cost.placed.table.isBlocker[staged[at]];
      for (const term of cost.wiring.termsOf[staged[at]]) {
        if (listedIn[term] === trial) continue;
        listedIn[term] = trial;
        terms[count++] = term;
        budget += costs[term];
      }
    }
    // The other terms can gain at most what was in their way, so most moves fail without a look at them.
    const own = count;
    for (let term = 0; blocks && term < costs.length; term++) {
      if (listedIn[term] === trial) continue;
      terms[count++] = term;
      budget += blocked[term];
    }
    return this.reprice(own, count, budget);
  }

  private repriceAll(allowed: number): boolean {
    const { terms, costs } = this;
    let budget = allowed;
    for (let term = 0; term < terms.length; term++) {
      terms[term] = term;
      budget += costs[term];
    }
    return this.reprice(terms.length, terms.length, budget);
  }

  /** Keeps the listed terms' new costs if they fit the budget. Past the first `own`, it covers only their blocked share. */
  private reprice(own: number, count: number, allowed: number): boolean {
    const { terms, costs, blocked, trialCosts, trialBlocked } = this;
    const { wiring } = this.cost;
    let budget = allowed;
    for (let slot = 0; slot < count && budget >= 0; slot++) {
      const term = terms[slot];
      trialCosts[slot] = wiring.price(term);
      trialBlocked[slot] = wiring.blocked;
      budget -= trialCosts[slot] - (slot < own ? 0 : costs[term] - blocked[term]);
    }
    if (budget < 0) return false;
    for (let slot = 0; slot < count; slot++) {
      costs[terms[slot]] = trialCosts[slot];
      blocked[terms[slot]] = trialBlocked[slot];
    }
    return true;
  }
}
