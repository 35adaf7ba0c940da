import * as portable from '../base/portable-math.js';
import { seededRandom } from '../base/random.js';
import { Moves } from './moves.js';
import { PlacementCost } from './placement-cost.js';
import { type Arrangement, type PlacementProblem, type Positions, typicalSizeTracks } from './problem.js';

export interface Schedule {
  seed: number;
  movesPerInstance: number;
  /** 1 forgets the start; near 0 only settles it. */
  heat: number;
  /** Instances then only slide: none turns, and no two change places. */
  keepsVariants?: boolean;
}

const STAGES = 40;
/** Instances can only change places while they can pass through each other, so overlap stays cheap until late. */
const PENALTY_AT_START = 0.7;
const PENALTY_AT_END = 3;
const COLDEST_PER_BEND = 0.4;
const QUENCHED = 0.15;

/** Simulated annealing on the routing grid. Overlaps are allowed at a price that rises until none is left. */
export function anneal(problem: PlacementProblem, start: Positions, schedule: Schedule): Arrangement {
  const cost = new PlacementCost(problem, start);
  const moves = new Moves(cost, seededRandom(schedule.seed), schedule.keepsVariants ?? false);
  const coldest = COLDEST_PER_BEND * problem.bendTracks;
  const hottest = Math.max(0.55 * typicalSizeTracks(problem) * (1 + 0.7 * problem.areaWeight), 2 * coldest);
  // The price of area squeezes the instances together, and that of overlap must resist it.
  const strength = 1 + 3.5 * problem.areaWeight;
  const movesPerStage = Math.ceil((schedule.movesPerInstance * Math.max(moves.movable.length, 4)) / STAGES);
  for (let stage = 0; stage < STAGES; stage++) {
    const warmth = schedule.heat * (1 - stage / (STAGES - 1));
    cost.penalty = strength * PENALTY_AT_END * portable.pow(PENALTY_AT_START / PENALTY_AT_END, warmth);
    moves.run(movesPerStage, coldest * portable.pow(hottest / coldest, warmth));
  }
  for (let squeeze = 0; squeeze < 2 || (squeeze < 14 && !cost.placed.isLegal()); squeeze++) {
    cost.penalty *= 2;
    moves.run(movesPerStage, coldest);
    moves.run(movesPerStage, QUENCHED);
  }
  return cost.arrangement();
}
