import { formatLength } from '../../base/format.js';
import { edgeBounds, isAxial } from '../../geometry/edges.js';
import {
  edgeLength,
  edgesOf,
  isPlainRect,
  type Region,
  regionArea,
  ringsOf,
  type Shape,
} from '../../geometry/polygons.js';
import { grow, rectBetween, rectHeight, rectWidth } from '../../geometry/shapes.js';
import { shrunk } from '../../geometry/sizing.js';
import type { ViaLayer } from '../../pdk/pdk.js';
import { describeSize, type Finding, shorterSide } from './finding.js';

export function* gridFindings(region: Region, gridNm: number, layer: string): Generator<Finding> {
  const offset = (coordinate: number): number => Math.abs(coordinate - Math.round(coordinate / gridNm) * gridNm);
  for (const ring of ringsOf(region)) {
    for (const corner of ring) {
      const measuredNm = Math.max(offset(corner.x), offset(corner.y));
      if (measuredNm === 0) continue;
      const message = `A corner of ${layer} is ${formatLength(measuredNm)} off the grid of ${formatLength(gridNm)}`;
      yield { box: rectBetween(corner, corner), measuredNm, message };
    }
  }
}

/** Acute corners need no rule of their own: the width or the space in them falls to zero. */
export function* angleFindings(region: Region, layer: string): Generator<Finding> {
  for (const edge of edgesOf(region.filter((shape) => !isPlainRect(shape)))) {
    const run = Math.abs(edge.to.x - edge.from.x);
    const rise = Math.abs(edge.to.y - edge.from.y);
    if (run === 0 || rise === 0 || run === rise) continue;
    const degrees = Number(((Math.atan2(rise, run) * 180) / Math.PI).toFixed(4));
    const measuredNm = edgeLength(edge);
    const message = `${layer} has an edge of ${formatLength(measuredNm)} at ${degrees}°; only multiples of 45° are allowed`;
    yield { box: edgeBounds(edge), measuredNm, message };
  }
}

export type Cut = Pick<ViaLayer, 'name' | 'sizeNm' | 'isOpening' | 'minBarLengthNm'>;

export function describeCut({ sizeNm, isOpening, minBarLengthNm }: Cut): string {
  if (isOpening) return `a rectangle with no side under ${formatLength(sizeNm)}`;
  const bar = minBarLengthNm ? `, or a bar that wide and at least ${formatLength(minBarLengthNm)} long` : '';
  return `a square of exactly ${formatLength(sizeNm)}${bar}`;
}

export function* viaSizeFindings(region: Region, via: Cut): Generator<Finding> {
  const { name, sizeNm, isOpening, minBarLengthNm = Infinity } = via;
  for (const cut of region) {
    const sides = [rectWidth(cut.bounds), rectHeight(cut.bounds)];
    const isBar = Math.min(...sides) === sizeNm && Math.max(...sides) >= minBarLengthNm;
    const wrongSide = sides.find((side) => (isOpening ? side < sizeNm : side !== sizeNm && !isBar));
    const rectangular = isPlainRect(cut);
    if (rectangular && wrongSide === undefined) continue;
    const drawn = rectangular ? describeSize(cut) : 'not a rectangle';
    const message = `A cut of ${name} is ${drawn}; it must be ${describeCut(via)}`;
    yield { box: cut.bounds, measuredNm: wrongSide ?? sizeNm, message };
  }
}

export function* areaFindings(
  region: Region,
  bound: 'minimum' | 'maximum',
  limitNm2: number,
  layer: string,
): Generator<Finding> {
  for (const shape of region) {
    const areaNm2 = regionArea([shape]);
    if (bound === 'minimum' ? areaNm2 >= limitNm2 : areaNm2 <= limitNm2) continue;
    yield {
      box: shape.bounds,
      message: `${layer} covers ${areaNm2 / 1e6} µm²; the ${bound} area is ${limitNm2 / 1e6} µm²`,
    };
  }
}

export function* diagonalFindings(region: Region, minNm: number, layer: string): Generator<Finding> {
  const needed = minNm === Infinity ? 'only right angles are allowed' : `the minimum is ${formatLength(minNm)}`;
  for (const edge of edgesOf(region.filter((shape) => !isPlainRect(shape)))) {
    const measuredNm = edgeLength(edge);
    if (isAxial(edge) || measuredNm >= minNm) continue;
    const message = `${layer} has a slanted edge of ${formatLength(measuredNm)}; ${needed}`;
    yield { box: edgeBounds(edge), measuredNm, message };
  }
}

export function* maxLengthFindings(region: Region, maxNm: number, layer: string): Generator<Finding> {
  for (const { bounds } of region) {
    const measuredNm = Math.max(rectWidth(bounds), rectHeight(bounds));
    if (measuredNm <= maxNm) continue;
    const message = `${layer} is ${formatLength(measuredNm)} long; the maximum is ${formatLength(maxNm)}`;
    yield { box: bounds, measuredNm, message };
  }
}

export function* maxWidthFindings(region: Region, maxNm: number, layer: string): Generator<Finding> {
  const half = Math.floor(maxNm / 2);
  for (const core of shrunk(region, half)) {
    const measuredNm = 2 * half + greatestWidth(core);
    if (measuredNm <= maxNm) continue;
    const message = `${layer} is ${formatLength(measuredNm)} wide; the maximum is ${formatLength(maxNm)}`;
    yield { box: grow(core.bounds, half), measuredNm, message };
  }
}

/** By bisection on how far the shape can shrink before it vanishes. */
function greatestWidth(shape: Shape): number {
  if (isPlainRect(shape)) return shorterSide(shape);
  let survives = 0;
  let vanishes = Math.ceil(shorterSide(shape) / 2);
  while (vanishes - survives > 1) {
    const middle = Math.floor((survives + vanishes) / 2);
    if (shrunk([shape], middle).length > 0) survives = middle;
    else vanishes = middle;
  }
  return 2 * vanishes;
}
