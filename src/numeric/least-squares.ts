import * as portable from '../base/portable-math.js';

/** The least sum of squared residuals within bounds. The unknowns should all be of order one. */
interface LeastSquaresProblem {
  residuals: (x: number[]) => number[];
  /** A cheaper stand-in for `residuals`, right to first order about `x`. Derivatives are taken from it. */
  nearby?: (x: number[]) => (near: number[]) => number[];
  /** For each unknown, the derivatives of all residuals. If absent, they are taken by differences. */
  slopes?: (x: number[]) => number[][];
  lower: number[];
  upper: number[];
}

interface LeastSquaresOptions {
  iterations?: number;
  /** Stop when a step lowers the cost by less than this fraction. */
  tolerance?: number;
}

export interface Fit {
  x: number[];
  /** The sum of the squared residuals. */
  cost: number;
}

const DIFFERENCE_STEP = 1e-7;
const LARGEST_DAMPING = 1e12;

/** Levenberg-Marquardt with Nielsen's damping rule. An unknown that presses on a bound is held there for the step. */
export function leastSquares(
  problem: LeastSquaresProblem,
  start: number[],
  { iterations = 100, tolerance = 1e-6 }: LeastSquaresOptions = {},
): Fit {
  const { lower, upper } = problem;
  const inBounds = (point: number[]): number[] => point.map((v, i) => Math.min(Math.max(v, lower[i]), upper[i]));
  let x = inBounds(start);
  let cost = sumOfSquares(problem.residuals(x));
  let damping: number | undefined;
  for (let iteration = 0; iteration < iterations && cost > 0 && Number.isFinite(cost); iteration++) {
    const model = quadraticModel(problem, x);
    const before = { x, cost };
    damping ??= 1e-3 * Math.max(1e-6, ...model.hessian.map((row, index) => row[index]));
    for (let growth = 2; damping < LARGEST_DAMPING && x === before.x; growth *= 2) {
      const step = boundedStep(model, damping, x, problem);
      const trial = inBounds(x.map((value, index) => value + step[index]));
      const trialCost = sumOfSquares(problem.residuals(trial));
      if (trialCost < cost) {
        const gain = (cost - trialCost) / Math.max(predictedFall(model, step), Number.MIN_VALUE);
        damping = Math.max(damping * Math.max(1 / 5, 1 - portable.pow(2 * gain - 1, 3)), 1e-14);
        x = trial;
        cost = trialCost;
      } else damping *= growth;
    }
    if (before.cost - cost <= tolerance * before.cost) break;
  }
  return { x, cost };
}

export function sumOfSquares(values: readonly number[]): number {
  return dot(values, values);
}

/** JᵀJ and Jᵀr. */
interface QuadraticModel {
  hessian: number[][];
  gradient: number[];
}

function quadraticModel(problem: LeastSquaresProblem, x: number[]): QuadraticModel {
  const residuals = problem.nearby?.(x) ?? problem.residuals;
  const here = residuals(x);
  const slopes =
    problem.slopes?.(x) ??
    x.map((value, index) => {
      const step = value + DIFFERENCE_STEP > problem.upper[index] ? -DIFFERENCE_STEP : DIFFERENCE_STEP;
      return residuals(x.with(index, value + step)).map((there, row) => (there - here[row]) / step);
    });
  const triangle = slopes.map((row, at) => slopes.slice(0, at + 1).map((column) => dot(row, column)));
  return {
    hessian: triangle.map((entries, row) => triangle.map((below, column) => entries[column] ?? below[row])),
    gradient: slopes.map((row) => dot(row, here)),
  };
}

function predictedFall({ hessian, gradient }: QuadraticModel, step: number[]): number {
  return (
    -2 * dot(gradient, step) -
    dot(
      step,
      hessian.map((row) => dot(row, step)),
    )
  );
}

/** Unknowns that would cross a bound stop on it, and the others are solved for again. */
function boundedStep(
  { hessian, gradient }: QuadraticModel,
  damping: number,
  x: number[],
  { lower, upper }: LeastSquaresProblem,
): number[] {
  const step = x.map(() => 0);
  let free = [...x.keys()].filter((i) => (gradient[i] > 0 ? x[i] > lower[i] : x[i] < upper[i]));
  while (free.length > 0) {
    const matrix = free.map((row) => free.map((column) => hessian[row][column] + (row === column ? damping : 0)));
    const moves = solvePositiveDefinite(
      matrix,
      free.map((row) => -gradient[row] - dot(hessian[row], step)),
    );
    const allowed = free.map((i, k) => Math.min(Math.max(moves[k], lower[i] - x[i]), upper[i] - x[i]));
    const reach = allowed.map((move, k) => (move === moves[k] ? 1 : move / moves[k]));
    const first = reach.indexOf(Math.min(...reach));
    if (!(reach[first] < 1)) {
      for (const [k, index] of free.entries()) step[index] = moves[k];
      break;
    }
    step[free[first]] = allowed[first];
    free = free.toSpliced(first, 1);
  }
  return step;
}

/** By Cholesky's method, in place. */
function solvePositiveDefinite(matrix: number[][], side: number[]): number[] {
  const size = side.length;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let sum = matrix[row][column];
      for (let k = 0; k < column; k++) sum -= matrix[row][k] * matrix[column][k];
      matrix[row][column] = row === column ? Math.sqrt(Math.max(sum, 1e-300)) : sum / matrix[column][column];
    }
    for (let k = 0; k < row; k++) side[row] -= matrix[row][k] * side[k];
    side[row] /= matrix[row][row];
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let k = row + 1; k < size; k++) side[row] -= matrix[k][row] * side[k];
    side[row] /= matrix[row][row];
  }
  return side;
}

function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}
