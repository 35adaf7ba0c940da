import { type EnvelopeMatrix, envelopeTimes } from './envelope.js';

/** Four sums run side by side, since each addition must wait for the last. */
export function dot(a: Float64Array, b: Float64Array): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let index = 0;
  for (; index + 3 < a.length; index += 4) {
    first += a[index] * b[index];
    second += a[index + 1] * b[index + 1];
    third += a[index + 2] * b[index + 2];
    fourth += a[index + 3] * b[index + 3];
  }
  for (; index < a.length; index++) first += a[index] * b[index];
  return first + second + (third + fourth);
}

/** sum += factor · vector. */
export function addScaled(sum: Float64Array, factor: number, vector: Float64Array): void {
  for (let index = 0; index < vector.length; index++) sum[index] += factor * vector[index];
}

export function scaled(vector: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(vector.length);
  addScaled(result, factor, vector);
  return result;
}

/** The real and the imaginary part of a vector in which they alternate. */
export function splitParts(vector: Float64Array): [Float64Array, Float64Array] {
  const re = new Float64Array(vector.length / 2);
  const im = new Float64Array(vector.length / 2);
  for (let index = 0; index < re.length; index++) {
    re[index] = vector[2 * index];
    im[index] = vector[2 * index + 1];
  }
  return [re, im];
}

const POWER_ITERATIONS = 12;

/**
 * The leading principal directions of the samples, orthonormal in the inner product `metric`, until what is left of
 * the samples along any direction has a squared norm below `tolerance`. Power iteration with deflation: only the span
 * matters to the callers, so close eigenvalues need not be told apart.
 */
export function principalDirections(
  samples: Float64Array[],
  metric: EnvelopeMatrix,
  tolerance: number,
): Float64Array[] {
  const rest = samples.map((sample) => ({ vector: sample.slice(), image: envelopeTimes(metric, sample) }));
  const directions: Float64Array[] = [];
  while (directions.length < samples.length) {
    const norms = rest.map(({ vector, image }) => dot(vector, image));
    if (!(norms.reduce((sum, norm) => sum + norm, 0) > tolerance)) break;
    let direction = rest[norms.indexOf(Math.max(...norms))].vector;
    for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
      const shares = Float64Array.from(rest, ({ image }) => dot(image, direction));
      const norm = Math.sqrt(dot(shares, shares));
      direction = new Float64Array(direction.length);
      for (const [index, { vector }] of rest.entries()) addScaled(direction, shares[index] / norm, vector);
    }
    const directionImage = envelopeTimes(metric, direction);
    const energy = dot(direction, directionImage);
    if (!(energy > tolerance)) break;
    for (const { vector, image } of rest) {
      const share = dot(vector, directionImage) / energy;
      addScaled(vector, -share, direction);
      addScaled(image, -share, directionImage);
    }
    directions.push(scaled(direction, 1 / Math.sqrt(energy)));
  }
  return directions;
}
