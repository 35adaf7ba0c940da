import { goalReports } from '../circuit/goals.js';
import type { Design } from '../design/design.js';
import { isGuard } from '../optimise/guards.js';
import { MISSED, UNBALANCED } from '../optimise/merit.js';
import type { Pdk } from '../pdk/pdk.js';
import { extractRound, isGoodEnough, type Round } from './round.js';
import { type Step, stepByMoving, stepInPlace } from './tuning-step.js';

export type Reporter = (message: string, fraction: number) => void;

/** While a goal is still missed, the values keep this much freedom. */
const TRUST_WHILE_MISSING = 1.2;
const SETTLING_ROUNDS = 3;
/** A gain in merit too small to be worth an extraction. */
const SETTLED_GAIN = 0.01;

/**
 * Space mapping: each round optimises the values on the last extraction, then draws and extracts them. `trustRatios`
 * say how far a value may move in each round. Returns the best round, which may be the start.
 */
export function tune(design: Design, pdk: Pdk, start: Round, trustRatios: number[], say?: Reporter): Round {
  let latest = start;
  let best = start;
  for (const [index, trustRatio] of trustRatios.entries()) {
    // Moving wires disturbs the die, so it needs rounds after it to settle.
    const mayMove = start.coarse && trustRatios.length - index > SETTLING_ROUNDS;
    const step = nextStep(design, pdk, latest, trustRatio, mayMove);
    if (!step || best.merit - step.merit < SETTLED_GAIN * Math.max(1, best.merit - 1)) break;
    latest = extractRound(design, pdk, step.plan, step.targets, start.coarse);
    const hasGained = latest.merit < best.merit - SETTLED_GAIN;
    if (latest.merit < best.merit) best = latest;
    say?.(`Tuning, round ${index + 1}: ${describeStanding(design, latest)}`, (index + 1) / trustRatios.length);
    if (!hasGained && !start.coarse && isGoodEnough(design, best)) break;
  }
  return best;
}

/** Parts are resized in place while that can meet the goals; only then are they moved and the wires redrawn. */
function nextStep(design: Design, pdk: Pdk, round: Round, trustRatio: number, mayMove: boolean): Step | undefined {
  const grade = (step?: Step): number => Math.min(Math.floor(step?.merit ?? MISSED), MISSED);
  let step = stepInPlace(design, pdk, round, trustRatio);
  if (grade(step) >= UNBALANCED && trustRatio < TRUST_WHILE_MISSING) {
    const wider = stepInPlace(design, pdk, round, TRUST_WHILE_MISSING);
    if (grade(wider) < grade(step) || grade(step) === MISSED) step = wider ?? step;
  }
  if ((step && isGoodEnough(design, step)) || !mayMove) return step;
  const moved = stepByMoving(design, pdk, round, Math.max(trustRatio, TRUST_WHILE_MISSING));
  return grade(moved) < grade(step) || grade(step) === MISSED ? (moved ?? step) : step;
}

export function describeStanding(design: Design, { network }: Round): string {
  const goals = goalReports({ goals: design.goals.filter((goal) => !isGuard(goal)) }, network);
  const worst = goals.reduce((a, b) => (b.marginDb < a.marginDb ? b : a));
  const margin = `${Math.abs(worst.marginDb).toFixed(2)} dB`;
  return `${goals.filter((goal) => goal.met).length} of ${goals.length} goals met, ${worst.parameter} ${worst.met ? `with ${margin} to spare` : `short by ${margin}`}`;
}
