import * as portable from '../../base/portable-math.js';

/**
 * Every Green's function here is a weighted sum of exp(−r²/σ²) over one geometric ladder of widths σ. A Gaussian
 * factors along x, y and z, so its mean between two boxes is a product of closed forms, near or far, thin or thick.
 * With this ratio the sum follows 1/r within 0.05 %.
 */
const LADDER_RATIO = 1.75;
export const SIGMAS_UM: readonly number[] = Array.from(
  { length: 25 },
  (_, term) => 0.12 * portable.pow(LADDER_RATIO, term),
);

/** Beyond this many σ a Gaussian counts as zero. */
export const REACH = 3.4;

export const STEPS_PER_UNIT = 128;
const TABLE_END = 5;
const HALF_ROOT_PI = Math.sqrt(Math.PI) / 2;

/** Cubic Hermite pieces of t·∫exp(−t²) + exp(−t²)/2, the second antiderivative of exp(−t²), and then its asymptote. */
export const CUBICS = ((): Float64Array => {
  const step = 1 / STEPS_PER_UNIT;
  const bell = (t: number): number => portable.exp(-t * t);
  const table = new Float64Array(4 * (STEPS_PER_UNIT * TABLE_END + 1));
  let slope = 0;
  for (let piece = 0; piece < STEPS_PER_UNIT * TABLE_END; piece++) {
    const t = piece * step;
    const nextSlope = slope + (step / 6) * (bell(t) + 4 * bell(t + step / 2) + bell(t + step));
    const value = t * slope + bell(t) / 2;
    const rise = (t + step) * nextSlope + bell(t + step) / 2 - value;
    table[4 * piece] = value;
    table[4 * piece + 1] = step * slope;
    table[4 * piece + 2] = 3 * rise - step * (2 * slope + nextSlope);
    table[4 * piece + 3] = step * (slope + nextSlope) - 2 * rise;
    slope = nextSlope;
  }
  table.set([HALF_ROOT_PI * TABLE_END, HALF_ROOT_PI * step], table.length - 4);
  return table;
})();

function twiceIntegrated(t: number): number {
  const distance = Math.abs(t);
  if (distance >= TABLE_END) return HALF_ROOT_PI * distance;
  const position = distance * STEPS_PER_UNIT;
  const piece = position | 0;
  const rest = position - piece;
  const at = 4 * piece;
  return CUBICS[at] + rest * (CUBICS[at + 1] + rest * (CUBICS[at + 2] + rest * CUBICS[at + 3]));
}

/** The mean of the Gaussian between two intervals, given their lengths and the distance between their centres. */
export function intervalMean(lengthA: number, lengthB: number, offset: number, sigma: number): number {
  const scale = 1 / sigma;
  const centre = offset * scale;
  const outer = 0.5 * (lengthA + lengthB) * scale;
  const inner = 0.5 * (lengthA - lengthB) * scale;
  const sum =
    twiceIntegrated(centre + outer) +
    twiceIntegrated(centre - outer) -
    twiceIntegrated(centre + inner) -
    twiceIntegrated(centre - inner);
  return (sum * sigma * sigma) / (lengthA * lengthB);
}

const previousRow = new Float64Array(256);

/** Writes `factor` times the mean between every interval of `knotsA` and of `knotsB` + `offset`, by rows of A. */
export function meshMeans(
  means: Float64Array,
  knotsA: Float64Array,
  knotsB: Float64Array,
  offset: number,
  sigma: number,
  factor: number,
): void {
  const scale = 1 / sigma;
  const countB = knotsB.length - 1;
  for (let i = 0; i < knotsA.length; i++) {
    const start = offset - knotsA[i];
    const rowFactor = i > 0 ? (factor * sigma * sigma) / (knotsA[i] - knotsA[i - 1]) : 0;
    let before = twiceIntegrated((start + knotsB[0]) * scale);
    for (let j = 0; j < countB; j++) {
      const after = twiceIntegrated((start + knotsB[j + 1]) * scale);
      const slope = (after - before) / (knotsB[j + 1] - knotsB[j]);
      if (i > 0) means[(i - 1) * countB + j] = rowFactor * (previousRow[j] - slope);
      previousRow[j] = slope;
      before = after;
    }
  }
}

/** Weights of 1/r, by the trapezoidal rule on 1/r = (2/√π) ∫ exp(−r²/σ²) dσ/σ². The two ends stand for the terms beyond. */
export const INVERSE_DISTANCE_WEIGHTS: readonly number[] = SIGMAS_UM.map((sigma, term) => {
  const weight = portable.log(LADDER_RATIO) / (HALF_ROOT_PI * sigma);
  if (term === 0) return weight / (1 - portable.pow(LADDER_RATIO, -2));
  return term === SIGMAS_UM.length - 1 ? weight / (1 - 1 / LADDER_RATIO) : weight;
});
