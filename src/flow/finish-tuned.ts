import { goalReports } from '../circuit/goals.js';
import { centre } from '../optimise/centre.js';
import { diagnose } from '../optimise/diagnose.js';
import { bestOf } from '../optimise/score.js';
import type { Searched } from '../optimise/search.js';
import { extractTrial, makeTask, type Task, type Trial } from '../optimise/trial.js';
import { type Reporter, tune } from '../optimise/tune.js';
import { growthWarnings, tuningWarnings } from '../optimise/tuning-warnings.js';
import type { Pdk } from '../pdk/pdk.js';
import { adviceOn } from '../report/advice.js';
import { withExtraction } from './extraction.js';
import type { BuildResult } from './result.js';

/** How often a band's worst point may join tuning's samples. */
const MOST_EXCHANGES = 4;

interface Finishing {
  signOff(die: Trial, warnings: string[]): BuildResult;
  /** Finds another floorplan, for when this one cannot meet the new samples. Absent if the parts must stay. */
  search?(task: Task): Trial;
}

/**
 * Checks, extracts and judges the best die. Tuning saw only samples of each band, so where the die meets those and
 * misses between them, the worst points become samples too and tuning goes on, as in Remez's exchange.
 */
export function finishTuned(
  first: Task,
  pdk: Pdk,
  searched: Searched,
  say: Reporter,
  { signOff, search }: Finishing,
): BuildResult {
  const { design, config } = first;
  let task = first;
  let best: Trial = centre(first, searched.best, (message) => say(message, 0.85));
  const judged = (): BuildResult => {
    const checked = signOff(best, [
      ...tuningWarnings(design, task.objective, best.network),
      ...growthWarnings(best.surrogate.parts),
    ]);
    return checked.report.status === 'ok' ? withExtraction(design, pdk, checked) : checked;
  };
  say('Checking and extracting the final die', 0.85);
  let result = judged();
  const addedHz: number[] = [];
  for (let round = 0; round < MOST_EXCHANGES && best.score.goalMiss === 0; round++) {
    const worstHz = missedPoints(result);
    if (worstHz.length === 0) break;
    addedHz.push(...worstHz);
    say('A band is missed between its samples: tuning with its worst point', 0.88);
    task = makeTask(design, task.pdk, config, [...addedHz]);
    best = tune(task, extractTrial(task, best, 'fine'));
    if (search && best.score.goalMiss > 0) best = bestOf([best, search(task)]);
    best = centre(task, best);
    result = judged();
  }
  if (!result.networks) return result;
  const before = goalReports(design, searched.untuned.network);
  const goals = result.report.goals.map((goal, row) => ({ ...goal, untunedDb: before[row].valueDb }));
  const report = { ...result.report, stage: 'tuned' as const, goals };
  if (goals.every((goal) => goal.met)) return { ...result, report };
  say('Finding what limits the goals', 0.92);
  return {
    ...result,
    report: { ...report, advice: adviceOn(diagnose(task, best, goals), report) },
  };
}

function missedPoints({ report }: BuildResult): number[] {
  return report.goals
    .filter(({ met, bandHz }) => bandHz && !met)
    .flatMap(({ frequencyHz, measure }) => [frequencyHz, measure?.leastAtHz ?? frequencyHz]);
}
