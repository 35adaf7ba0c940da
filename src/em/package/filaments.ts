// Neumann's integral for thin straight conductors at any angle. Lengths are µm.
import * as portable from '../../base/portable-math.js';
import { MU0_H_PER_UM } from '../constants.js';

export type Point3 = readonly [x: number, y: number, z: number];
/** Straight pieces, in the direction of the current. */
export type Path = readonly Point3[];

/** Between two paths: ∫∫ dl·dl′/r for currents, and ∫∫ |dl||dl′|/r for even charges. */
export interface PathIntegrals {
  current: number;
  charge: number;
}

export const H_PER_UM = MU0_H_PER_UM / (4 * Math.PI);

const GAUSS_POINTS = [-Math.sqrt(0.15), 0, Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];
const SHORTEST_PIECE_UM = 0.5;
const CHORDS = 6;
/** Between points of a circle of radius 1, scaled so that their geometric mean is exactly that radius. */
const CHORD_LENGTHS = Array.from(
  { length: CHORDS },
  (_, index) => 2 * portable.sin(((index + 0.5) * Math.PI) / (2 * CHORDS)) * portable.pow(2, -0.5 / CHORDS),
);

function step(from: Point3, to: Point3): Point3 {
  return [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
}

function dot(a: Point3, b: Point3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function distance(from: Point3, to: Point3, offset = 0): number {
  const between = step(from, to);
  return Math.sqrt(dot(between, between) + offset * offset);
}

export function pathLength(path: Path): number {
  return path.slice(1).reduce((sum, to, index) => sum + distance(path[index], to), 0);
}

/** ∫∫ 1/√(r² + offset²): in closed form along the second piece, and by Gauss's rule along the first. */
function inverseDistance(from: Point3, to: Point3, start: Point3, end: Point3, offset: number): number {
  const [length, otherLength] = [distance(from, to), distance(start, end)];
  const [along, otherAlong] = [step(from, to), step(start, end)];
  const at = (share: number, origin = from, way = along): Point3 => [
    origin[0] + share * way[0],
    origin[1] + share * way[1],
    origin[2] + share * way[2],
  ];
  const over = (middle: number, span: number): number => {
    const nearest = Math.min(Math.max(dot(step(start, at(middle)), otherAlong) / otherLength ** 2, 0), 1);
    const gap = distance(at(middle), at(nearest, start, otherAlong), offset);
    if (span * length > Math.max(gap, SHORTEST_PIECE_UM))
      return over(middle - span / 4, span / 2) + over(middle + span / 4, span / 2);
    return GAUSS_POINTS.reduce((sum, place, index) => {
      const point = at(middle + place * span);
      const reach = distance(point, start, offset) + distance(point, end, offset);
      return sum + GAUSS_WEIGHTS[index] * span * length * portable.log((reach + otherLength) / (reach - otherLength));
    }, 0);
  };
  return over(0.5, 1);
}

/** With `planeUm`, less the same for the image of `b` in a perfect conductor at that height. */
export function pathIntegrals(a: Path, b: Path, planeUm?: number, offsetUm = 0): PathIntegrals {
  const sums = { current: 0, charge: 0 };
  const add = (other: Path, sign: number): void => {
    for (let i = 1; i < a.length; i++) {
      for (let j = 1; j < other.length; j++) {
        const lengths = distance(a[i - 1], a[i]) * distance(other[j - 1], other[j]);
        const integral = sign * inverseDistance(a[i - 1], a[i], other[j - 1], other[j], offsetUm);
        sums.charge += integral;
        sums.current += (integral * dot(step(a[i - 1], a[i]), step(other[j - 1], other[j]))) / lengths;
      }
    }
  };
  add(b, 1);
  if (planeUm !== undefined)
    add(
      b.map(([x, y, z]): Point3 => [x, y, 2 * planeUm - z]),
      -1,
    );
  return sums;
}

/** Of a round conductor with itself, with its current and charge on its surface. */
export function selfIntegrals(path: Path, radiusUm: number, planeUm?: number): PathIntegrals {
  const parts = CHORD_LENGTHS.map((chord) => pathIntegrals(path, path, planeUm, chord * radiusUm));
  const mean = (key: keyof PathIntegrals): number => parts.reduce((sum, part) => sum + part[key], 0) / CHORDS;
  return { current: mean('current'), charge: mean('charge') };
}

/** The lower triangle, by rows, for round conductors of one radius. */
export function integralsAmong(paths: readonly Path[], radiusUm: number, planeUm?: number): PathIntegrals[] {
  return paths.flatMap((path, row) => [
    ...paths.slice(0, row).map((other) => pathIntegrals(path, other, planeUm)),
    selfIntegrals(path, radiusUm, planeUm),
  ]);
}
