import { goalReports } from '../circuit/goals.js';
import { hasFixedDie } from '../design/design.js';
import { gain, passes, type Score } from './score.js';
import { nextStep, type Step } from './step.js';
import { extractTrial, type Task, type Trial } from './trial.js';

export type Reporter = (message: string, fraction: number) => void;

/**
 * Space mapping in a trust region. Each round optimises the values on the port model of the last extraction, draws
 * them and extracts again. The better the model foretold the gain, the further the next round may go. Every
 * extraction is exact for its own die, so the next round starts from it even if it was worse. Returns the best die.
 */
export function tune(task: Task, start: Trial, say?: Reporter, isEnough = (_: Score): boolean => false): Trial {
  const { trust } = task.config;
  const { rounds, shrinkingRounds, retreats } = trust[start.mesh];
  let { radius } = trust[start.mesh];
  let [latest, best] = [start, start];
  for (let round = 0; round < rounds && !isEnough(best.score); round++) {
    // The model foretells least of a coil's new shape, so that needs rounds after it to settle.
    const stepWithin = (reach: number): Step | undefined => nextStep(task, latest, reach, round < shrinkingRounds);
    let step = stepWithin(radius);
    if (radius < trust.leastRadiusWhileMissing && !passes((step ?? latest).score) && !passes(latest.score)) {
      radius = trust.leastRadiusWhileMissing;
      step = stepWithin(radius);
    }
    const leastGain = hasFixedDie(task.design) ? trust.leastGain : trust.leastAreaGain;
    if (!step || !isWorthwhile(best.score, step.score, passes(best.score) ? leastGain : trust.leastGain)) break;
    const trial = extractTrial(task, step, start.mesh);
    const ratio = gain(latest.score, trial.score) / gain(latest.score, step.score);
    radius = nextRadius(trust, radius, step.length, ratio);
    if (gain(best.score, trial.score) > 0) best = trial;
    // Small steps in place are foretold well, so a shorter one from a die that passes is surer than a repair.
    latest = retreats && passes(best.score) && !passes(trial.score) ? best : trial;
    say?.(`Tuning, round ${round + 1}: ${describeGoals(task, trial)}`, (round + 1) / rounds);
  }
  return best;
}

function isWorthwhile(held: Score, predicted: Score, leastGain: number): boolean {
  const meetsAtLast = held.goalMiss > 0 && predicted.goalMiss === 0;
  return meetsAtLast || gain(held, predicted) > leastGain * (1 + held.goalMiss);
}

/** `ratio` is the real gain over the predicted one, for a step of the given length. */
export function nextRadius(trust: Task['config']['trust'], radius: number, length: number, ratio: number): number {
  if (ratio > trust.goodRatio) return Math.max(radius, trust.grow * length);
  return ratio > trust.poorRatio ? radius : trust.shrink * Math.min(radius, length);
}

export function describeGoals({ design }: Task, { network }: Trial): string {
  const goals = goalReports(design, network);
  const worst = goals.reduce((a, b) => (b.marginDb < a.marginDb ? b : a));
  const { parameter, measure, marginDb, met } = worst;
  const size = measure && measure.unit !== 'dB' ? Math.abs(measure.value / measure.limit - 1) : undefined;
  const shown = (gap: number, decimals: number): string =>
    Number(gap.toFixed(decimals)) > 0 ? gap.toFixed(decimals) : gap.toPrecision(1);
  const margin = size === undefined ? `${shown(Math.abs(marginDb), 2)} dB` : `${shown(100 * size, 1)} %`;
  const subject = measure ? `${parameter} ${measure.kind}` : parameter;
  return `${goals.filter((goal) => goal.met).length} of ${goals.length} goals met, ${subject} ${met ? `with ${margin} to spare` : `short by ${margin}`}`;
}
