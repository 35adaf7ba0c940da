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

/** Simulated annealing on the routing grid. Overlaps are allowed at a price that rises until none is left. */
export function anneal(problem: PlacementProblem, start: Positions, schedule: Schedule): Arrangement {
  const cost = new PlacementCost(problem, start);
  const moves = new Moves(cost, seededRandom(schedule.seed), schedule.keepsVariants ?? false);
  const coldest = problem.config.coldestPerBend * problem.bendTracks;
  const hottest = Math.max(0.55 * typicalSizeTracks(problem) * (1 + 0.7 * problem.areaWeight), 2 * coldest);
  // The price of area squeezes the instances together, and that of overlap must resist it.
  const strength = 1 + 3.5 * problem.areaWeight;
  const movesPerStage = Math.ceil(
    (schedule.movesPerInstance * Math.max(moves.movable.length, 4)) / problem.config.stages,
  );
  for (let stage = 0; stage < problem.config.stages; stage++) {
    const warmth = schedule.heat * (1 - stage / (problem.config.stages - 1));
    cost.penalty =
      strength *
      problem.config.penaltyAtEnd *
      portable.pow(problem.config.penaltyAtStart / problem.config.penaltyAtEnd, warmth);
    moves.run(movesPerStage, coldest * portable.pow(hottest / coldest, warmth));
  }
  for (let squeeze = 0; squeeze < 2 || (squeeze < 14 && !cost.placed.isLegal()); squeeze++) {
    cost.penalty *= 2;
    moves.run(movesPerStage, coldest);
    moves.run(movesPerStage, problem.config.quenched);
  }
  return cost.arrangement();
}
