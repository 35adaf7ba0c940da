import { memo } from '../base/memo.js';
import { parallel } from '../base/parallel.js';
import { anneal } from './anneal.js';
import { firstArrangement } from './first-arrangement.js';
import type { Arrangement, PlacementProblem } from './problem.js';

export interface SearchEffort {
  seed: number;
  /** Quick anneals from scratch, of which the best are kept and annealed again. */
  starts: number;
  kept: number;
  /** For each placement that is kept. */
  movesPerInstance: number;
}

const annealEach = parallel('anneal', (run: Parameters<typeof anneal>) => anneal(...run));
const rememberSearch = memo<Arrangement[]>(12);

/** Legal placements that differ from each other, the cheapest first. */
export function searchPlacements(problem: PlacementProblem, effort: SearchEffort): Arrangement[] {
  const { seed, starts, kept, movesPerInstance } = effort;
  return rememberSearch(JSON.stringify([problem, seed, starts, kept, movesPerInstance]), () => {
    const mostHeat = problem.instances.length > problem.config.mostFullyAnnealed ? 0.6 : 1;
    const refines = starts > kept;
    const quickMoves = refines ? (0.6 * movesPerInstance * kept) / starts : movesPerInstance;
    const quick = distinct(
      annealEach(
        Array.from({ length: starts }, (_, run) => {
          const { aspect, heat } = problem.config.starts[run % problem.config.starts.length];
          const schedule = { seed: 1000 * seed + run, movesPerInstance: quickMoves, heat: Math.min(heat, mostHeat) };
          return [problem, firstArrangement(problem, aspect), schedule];
        }),
      ),
    );
    if (!refines) return quick;
    const refining = { movesPerInstance: 0.4 * movesPerInstance, heat: problem.config.refiningHeat };
    const refined = annealEach(
      quick.slice(0, kept).map((start, run) => [problem, start, { ...refining, seed: -1000 * seed - run }]),
    ).map((next, run) => (next.legal && next.cost < quick[run].cost ? next : quick[run]));
    return distinct([...refined, ...quick.slice(kept)]);
  });
}

/** Placements of equal cost are taken to be each other's images. */
function distinct(arrangements: Arrangement[]): Arrangement[] {
  return arrangements
    .filter((arrangement) => arrangement.legal)
    .sort((a, b) => a.cost - b.cost)
    .filter(({ cost }, place, all) => place === 0 || cost - all[place - 1].cost > 1e-6);
}
