import * as portable from '../../base/portable-math.js';
import { intervalMean, meshMeans, REACH } from '../green/gaussians.js';

/** A rectangle in the plane: its centre, the unit vector along it, and its size in µm. */
export interface Footprint {
  x: number;
  y: number;
  alongX: number;
  alongY: number;
  length: number;
  width: number;
}

/** A footprint whose ends may be cut at a slant, as `Station` defines it. Perpendicular pairs ignore the slants. */
export interface Mitred extends Footprint {
  startSlant: number;
  endSlant: number;
}

const ALIGNED = 1e-9;

export function cosineBetween(a: Footprint, b: Footprint): number {
  return a.alongX * b.alongX + a.alongY * b.alongY;
}

export function arePerpendicular(a: Footprint, b: Footprint): boolean {
  return Math.abs(cosineBetween(a, b)) < ALIGNED;
}

/** Parallel or perpendicular. */
export function areSquare(a: Footprint, b: Footprint): boolean {
  return cosineBetween(a, b) > 1 - ALIGNED || arePerpendicular(a, b);
}

/** The box around `b` in the frame of `a`: its centre, along and to the left, and its size. */
export function seenFrom(a: Footprint, b: Footprint): { along: number; across: number; length: number; width: number } {
  const cos = Math.abs(cosineBetween(a, b));
  const sin = Math.abs(a.alongX * b.alongY - a.alongY * b.alongX);
  return {
    along: (b.x - a.x) * a.alongX + (b.y - a.y) * a.alongY,
    across: (b.y - a.y) * a.alongX - (b.x - a.x) * a.alongY,
    length: cos * b.length + sin * b.width,
    width: sin * b.length + cos * b.width,
  };
}

/** Bounds on the distance between a point of one rectangle and a point of the other. */
export function footprintSpan(a: Footprint, b: Footprint): { nearest: number; farthest: number } {
  const box = seenFrom(a, b);
  const along = Math.abs(box.along);
  const across = Math.abs(box.across);
  const halfLength = (a.length + box.length) / 2;
  const halfWidth = (a.width + box.width) / 2;
  return {
    nearest: Math.sqrt(Math.max(along - halfLength, 0) ** 2 + Math.max(across - halfWidth, 0) ** 2),
    farthest: Math.sqrt((along + halfLength) ** 2 + (across + halfWidth) ** 2),
  };
}

const meansOfA = new Float64Array(256);
const meansOfB = new Float64Array(256);
const ends = new Float64Array(2);

function isSlanted({ startSlant, endSlant }: Mitred): boolean {
  return startSlant !== 0 || endSlant !== 0;
}

function stripLength({ length, startSlant, endSlant }: Mitred, knots: Float64Array, strip: number): number {
  return length + ((endSlant - startSlant) * (knots[strip] + knots[strip + 1])) / 2;
}

function stripShift({ startSlant, endSlant }: Mitred, knots: Float64Array, strip: number): number {
  return ((endSlant + startSlant) * (knots[strip] + knots[strip + 1])) / 4;
}

/** What `stripMeans` gives for a Gaussian of endless width. */
export function flatMeans(means: Float64Array, a: Mitred, knotsA: Float64Array, b: Mitred, knotsB: Float64Array): void {
  for (let i = 0, at = 0; i < knotsA.length - 1; i++) {
    const share = stripLength(a, knotsA, i) / (a.length * b.length);
    for (let j = 0; j < knotsB.length - 1; j++) means[at++] = share * stripLength(b, knotsB, j);
  }
}

/**
 * Writes the mean of a Gaussian between every lengthwise strip of `a` and of `b`, by rows of `a`, each strip weighted
 * by its length over that of the centre-line.
 */
export function stripMeans(
  means: Float64Array,
  a: Mitred,
  knotsA: Float64Array,
  b: Mitred,
  knotsB: Float64Array,
  sigma: number,
): void {
  const cos = cosineBetween(a, b);
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const across = dy * a.alongX - dx * a.alongY;
  if (cos > 1 - ALIGNED) {
    const along = dx * a.alongX + dy * a.alongY;
    const slanted = isSlanted(a) || isSlanted(b);
    meshMeans(means, knotsA, knotsB, across, sigma, slanted ? 1 : intervalMean(a.length, b.length, along, sigma));
    if (slanted) applyStripLengths(means, a, knotsA, b, knotsB, along, sigma);
  } else if (Math.abs(cos) < ALIGNED) {
    meansAgainstInterval(meansOfA, knotsA, across, b.length, sigma);
    meansAgainstInterval(meansOfB, knotsB, dx * b.alongY - dy * b.alongX, a.length, sigma);
    const stripsB = knotsB.length - 1;
    for (let i = 0; i < knotsA.length - 1; i++) {
      for (let j = 0; j < stripsB; j++) means[i * stripsB + j] = meansOfA[i] * meansOfB[j];
    }
  } else {
    obliqueMeans(means, a, knotsA, b, knotsB, sigma);
  }
}

function applyStripLengths(
  means: Float64Array,
  a: Mitred,
  knotsA: Float64Array,
  b: Mitred,
  knotsB: Float64Array,
  along: number,
  sigma: number,
): void {
  for (let i = 0, at = 0; i < knotsA.length - 1; i++) {
    const lengthA = stripLength(a, knotsA, i);
    const offset = along - stripShift(a, knotsA, i);
    const share = lengthA / (a.length * b.length);
    for (let j = 0; j < knotsB.length - 1; j++) {
      const lengthB = stripLength(b, knotsB, j);
      means[at++] *= share * lengthB * intervalMean(lengthA, lengthB, offset + stripShift(b, knotsB, j), sigma);
    }
  }
}

function meansAgainstInterval(
  means: Float64Array,
  knots: Float64Array,
  centre: number,
  length: number,
  sigma: number,
): void {
  ends[0] = -length / 2;
  ends[1] = length / 2;
  meshMeans(means, ends, knots, -centre, sigma, 1);
}

/** Cuts each strip of `a` into short pieces, and turns each into a box square to `b` with the same spread. */
function obliqueMeans(
  means: Float64Array,
  a: Mitred,
  knotsA: Float64Array,
  b: Mitred,
  knotsB: Float64Array,
  sigma: number,
): void {
  const stripsB = knotsB.length - 1;
  const cos = cosineBetween(a, b);
  const sin = b.alongX * a.alongY - b.alongY * a.alongX;
  const centre = seenFrom(b, a);
  const pieces = Math.ceil(a.length / Math.max(sigma / 4, a.width / 12));
  means.fill(0, 0, (knotsA.length - 1) * stripsB);
  for (let i = 0; i < knotsA.length - 1; i++) {
    const length = stripLength(a, knotsA, i);
    const step = length / pieces;
    const offset = (knotsA[i] + knotsA[i + 1]) / 2;
    const strip = knotsA[i + 1] - knotsA[i];
    const boxLength = portable.hypot(step * cos, strip * sin);
    const boxWidth = portable.hypot(step * sin, strip * cos);
    for (let piece = 0; piece < pieces; piece++) {
      const position = (piece + 0.5) * step - length / 2 + stripShift(a, knotsA, i);
      const along = centre.along + position * cos - offset * sin;
      const across = centre.across + position * sin + offset * cos;
      if (Math.abs(along) - (boxLength + b.length + b.width) / 2 > REACH * sigma) continue;
      if (Math.abs(across) - (boxWidth + b.width) / 2 > REACH * sigma) continue;
      meansAgainstInterval(meansOfB, knotsB, across, boxWidth, sigma);
      for (let j = 0; j < stripsB; j++) {
        const lengthB = stripLength(b, knotsB, j);
        const lengthwise = intervalMean(boxLength, lengthB, along - stripShift(b, knotsB, j), sigma);
        means[i * stripsB + j] += (lengthwise * meansOfB[j] * step * lengthB) / (a.length * b.length);
      }
    }
  }
}
