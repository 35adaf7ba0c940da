import { type Random, seededRandom } from '../base/random.js';
import { leastSquares, sumOfSquares } from '../numeric/least-squares.js';
import {
  costResiduals,
  type DividerProblem,
  drawableRange,
  lineResiduals,
  matchResiduals,
  ratioResidual,
} from './conditions.js';
import { neededLoadF } from './ladder.js';
import { type DividerValues, VALUE_NAMES, VALUE_UNITS, type ValueName } from './modes.js';

export interface Attempt {
  values: DividerValues;
  /** The root of the summed squares of every condition's residual: about the reflection that is left. */
  miss: number;
  /** In dB; see `costResiduals`. */
  cost: number;
}

/** A reflection of −80 dB. */
export const EXACT = 1e-4;

const EVEN_NAMES: ValueName[] = ['Lx', 'Cx1', 'Cx2', 'LR', 'CR', 'Lcom_even'];
const MOST_STARTS = 60;
const MOST_REFINED = 14;
const POLISHED = 3;
const NEAREST_REFINED = 5;

/**
 * The cheapest exact solution that a seeded search finds or, failing that, the nearest miss. The even mode does not
 * see the load, so it is matched first; the load then follows in closed form, and all values move together to lower the cost.
 */
export function searchDivider(problem: DividerProblem): Attempt {
  const random = seededRandom(1);
  const evenResiduals = (values: DividerValues): number[] => [
    ...matchResiduals(problem, values, false),
    ...lineResiduals(problem, values),
  ];
  const evens: { values: DividerValues; miss: number }[] = [];
  const isMatched = ({ miss }: { miss: number }): boolean => miss < 1e-3;
  while (evens.length < MOST_STARTS && evens.filter(isMatched).length < MOST_REFINED) {
    const values = adjust(problem, EVEN_NAMES, randomValues(problem, random), evenResiduals, 50);
    evens.push({ values, miss: Math.sqrt(sumOfSquares(evenResiduals(values))) });
  }
  const matched = evens.filter(isMatched);
  const starts = matched.length > 0 ? matched : evens.sort((a, b) => a.miss - b.miss).slice(0, NEAREST_REFINED);
  const loaded = starts.map(({ values }) => withLoad(problem, values));
  const ranked = loaded.map((values) => exactly(problem, cheapen(problem, values, 4, 40))).sort(byWorth);
  // With many values fixed the solutions are single points, and the cost can pull a start away from its own.
  if (ranked[0].miss >= EXACT) ranked.unshift(loaded.map((values) => exactly(problem, values)).sort(byWorth)[0]);
  const polished = ranked
    .slice(0, POLISHED)
    .map(({ values }) => exactly(problem, cheapen(problem, cheapen(problem, values, 4, 150), 20, 60)));
  return [...polished, ...ranked].sort(byWorth)[0];
}

function byWorth(a: Attempt, b: Attempt): number {
  return a.miss < EXACT && b.miss < EXACT ? a.cost - b.cost : a.miss - b.miss;
}

function conditionResiduals(problem: DividerProblem, values: DividerValues, limitWeight = 1): number[] {
  const limits = [...lineResiduals(problem, values), ratioResidual(problem, values)];
  return [...matchResiduals(problem, values, true), ...limits.map((residual) => limitWeight * residual)];
}

/** Lowers the cost, with the conditions as a penalty. */
function cheapen(problem: DividerProblem, start: DividerValues, weight: number, iterations: number): DividerValues {
  const residuals = (values: DividerValues): number[] => [
    ...conditionResiduals(problem, values).map((residual) => weight * residual),
    ...costResiduals(problem, values),
  ];
  return adjust(problem, VALUE_NAMES, start, residuals, iterations);
}

/** Meets the conditions alone, or comes as near as it can. */
function exactly(problem: DividerProblem, start: DividerValues): Attempt {
  let values = start;
  // A near miss should give way in the match, not in the limits.
  for (const limitWeight of [1, 40]) {
    values = adjust(problem, VALUE_NAMES, values, (trial) => conditionResiduals(problem, trial, limitWeight), 30);
  }
  const miss = Math.sqrt(sumOfSquares(conditionResiduals(problem, values)));
  return { values, miss: Number.isNaN(miss) ? Infinity : miss, cost: sumOfSquares(costResiduals(problem, values)) };
}

/** Least squares on the logarithms of those of `names` that are free, within what the cells can draw. */
function adjust(
  problem: DividerProblem,
  names: ValueName[],
  start: DividerValues,
  residualsOf: (values: DividerValues) => number[],
  iterations: number,
): DividerValues {
  // (8a) has settled Rm.
  const free = names.filter((name) => name !== 'Rm' && problem.fixed[name] === undefined);
  const valuesAt = (x: number[]): DividerValues => {
    const values = { ...start };
    for (let index = 0; index < free.length; index++) values[free[index]] *= Math.exp(x[index]);
    return values;
  };
  const bound = (end: 'min' | 'max'): number[] =>
    free.map((name) => Math.log(drawableRange(name, problem.catalogue)[end] / start[name]));
  const bounded = { residuals: (x: number[]) => residualsOf(valuesAt(x)), lower: bound('min'), upper: bound('max') };
  return valuesAt(
    leastSquares(
      bounded,
      free.map(() => 0),
      { iterations, tolerance: 1e-5 },
    ).x,
  );
}

/** Reactances within a factor of a few of the port impedance. */
function randomValues({ omegas, portOhm, fixed }: DividerProblem, random: Random): DividerValues {
  const omega = omegas[1];
  const entries = VALUE_NAMES.map((name) => {
    const relative = (name === 'Lcom_even' ? 4 : 1.5) * 0.15 ** random();
    const guess = VALUE_UNITS[name] === 'H' ? (relative * portOhm) / omega : relative / (portOhm * omega);
    return [name, fixed[name] ?? (name === 'Rm' ? 2 * portOhm : guess)];
  });
  return Object.fromEntries(entries);
}

/** Scans the odd mode's two free choices, the odd inductance and Cm1, for the best start. */
function withLoad(problem: DividerProblem, even: DividerValues): DividerValues {
  const { catalogue, fixed, omegas, portOhm } = problem;
  const ratio = catalogue.oddEvenRatio(even.Lcom_even);
  let best = { values: even, score: Infinity };
  for (const share of [0.1, 0.5, 0.9]) {
    const Lcom_odd = fixed.Lcom_odd ?? even.Lcom_even * ratio.min * (ratio.max / ratio.min) ** share;
    const neededF = omegas.map((omega) => neededLoadF({ ...even, Lcom_odd }, omega));
    for (let step = -12; step <= 12; step++) {
      const Cm1 = fixed.Cm1 ?? 1.25 ** step / (omegas[1] * portOhm);
      const tank = tankFor(Cm1, neededF, omegas);
      const values = { ...even, Lcom_odd, Cm1, Cm2: fixed.Cm2 ?? tank.Cm2, Lm: fixed.Lm ?? tank.Lm };
      const astray = Math.log(values.Cm2 / tank.Cm2) ** 2 + Math.log(values.Lm / tank.Lm) ** 2;
      const score = tank.Cm2 > 0 && tank.Lm > 0 ? sumOfSquares(costResiduals(problem, values)) + 10 * astray : Infinity;
      if (score < best.score) best = { values, score };
    }
  }
  return best.values;
}

/** (3b) solved for the tank: in series with Cm1 it must act as Cm2 − 1/(ω²·Lm) in each band. */
function tankFor(Cm1: number, neededF: number[], [low, high]: number[]): { Cm2: number; Lm: number } {
  const [lowF, highF] = neededF.map((capacitanceF) => 1 / (1 / capacitanceF - 1 / Cm1));
  const Lm = (1 / low ** 2 - 1 / high ** 2) / (highF - lowF);
  return { Lm, Cm2: highF + 1 / (high ** 2 * Lm) };
}
