// The costly steps of the search, for several dies at once on as many threads as there are.
import { parallel } from '../base/parallel.js';
import { centre } from './centre.js';
import type { Score } from './score.js';
import { nextStep } from './step.js';
import type { Mesh } from './surrogate.js';
import { type Die, extractTrial, makeTask, type Task, type Trial } from './trial.js';
import { tune } from './tune.js';

/** A task as plain data. Each thread makes the objective anew. */
type SentTask = Omit<Task, 'objective'>;

export interface Run {
  die: Die;
  mesh: Mesh;
  /** Of tuning; as many as the mesh usually has if absent. */
  rounds?: number;
  centres?: boolean;
}

function sent({ objective: _objective, ...task }: Task): SentTask {
  return task;
}

function received({ design, pdk, config, addedHz }: SentTask): Task {
  return makeTask(design, pdk, config, addedHz);
}

const prospectEach = parallel('prospect', ([sentTask, die]: [SentTask, Die]) => {
  const task = received(sentTask);
  const trial = extractTrial(task, die, 'coarse');
  const { document, plan, score } = nextStep(task, trial, task.config.trust.coarse.radius, true) ?? trial;
  return { document, plan, score };
});

/** Each die after one step of tuning, which is not yet extracted, and the score that is expected of it. */
export function prospects(task: Task, dies: Die[]): (Die & { score: Score })[] {
  return prospectEach(dies.map((die) => [sent(task), die]));
}

const tuneEach = parallel('tune', ([sentTask, { die, mesh, rounds, centres }]: [SentTask, Run]) => {
  const { trust } = sentTask.config;
  const config = {
    ...sentTask.config,
    trust: { ...trust, [mesh]: { ...trust[mesh], rounds: rounds ?? trust[mesh].rounds } },
  };
  const task = received({ ...sentTask, config });
  const best = tune(task, extractTrial(task, die, mesh));
  const { document, plan, impedances, yieldScore } = centres ? centre(task, best) : { ...best, yieldScore: best.score };
  return { document, plan, impedances, yieldScore };
});

/** Each die extracted and tuned. `yieldScore` ranks those that were centred. */
export function tuned(task: Task, runs: Run[]): (Trial & { yieldScore: Score })[] {
  const dies = tuneEach(
    runs.map(({ die: { document, plan }, ...run }) => [sent(task), { ...run, die: { document, plan } }]),
  );
  return dies.map(({ impedances, yieldScore, ...die }, index) => ({
    ...extractTrial(task, die, runs[index].mesh, impedances),
    yieldScore,
  }));
}
