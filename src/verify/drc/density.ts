import { InputError } from '../../base/errors.js';
import { digitsApart, formatLength } from '../../base/format.js';
import { intersect } from '../../geometry/booleans.js';
import { type Region, regionArea, shapeOfRect } from '../../geometry/polygons.js';
import type { Rect } from '../../geometry/shapes.js';
import type { Density } from '../../pdk/pdk.js';
import type { Finding } from './finding.js';

const MAX_WINDOWS = 100_000;

/** Over each die, or over stepped windows, the last flush with the die's edge. */
export function* densityFindings(
  areaIn: (window: Region) => number,
  dies: Region,
  { min = 0, max = 1, windowNm = Infinity, stepNm }: Density,
  layer: string,
): Generator<Finding> {
  const subject = windowNm === Infinity ? 'the die' : `a window of ${formatLength(windowNm)}`;
  for (const die of dies) {
    for (const box of windowsOver(die.bounds, windowNm, stepNm)) {
      const window = intersect([die], [shapeOfRect(box)]);
      if (window.length === 0) continue;
      const density = areaIn(window) / regionArea(window);
      if (density >= min && density <= max) continue;
      const digits = digitsApart(density, density < min ? min : max, 4);
      const percent = (fraction: number): string => `${Number((100 * fraction).toPrecision(digits))} %`;
      const limit = density < min ? `minimum density is ${percent(min)}` : `maximum density is ${percent(max)}`;
      yield { box, message: `${layer} covers ${percent(density)} of ${subject}; the ${limit}` };
    }
  }
}

export function windowsOver({ x0, y0, x1, y1 }: Rect, sideNm: number, stepNm = Math.ceil(sideNm / 2)): Rect[] {
  const stepsIn = (length: number): number => (length > sideNm ? Math.ceil((length - sideNm) / stepNm) : 0);
  if ((stepsIn(x1 - x0) + 1) * (stepsIn(y1 - y0) + 1) > MAX_WINDOWS) {
    throw new InputError(
      `The die holds more than the limit of ${MAX_WINDOWS} density windows of ${formatLength(sideNm)}`,
    );
  }
  const spans = (low: number, high: number): [number, number][] => [
    ...Array.from({ length: stepsIn(high - low) }, (_, step): [number, number] => [
      low + step * stepNm,
      low + step * stepNm + sideNm,
    ]),
    [Math.max(low, high - sideNm), high],
  ];
  return spans(y0, y1).flatMap(([south, north]) =>
    spans(x0, x1).map(([west, east]) => ({ x0: west, y0: south, x1: east, y1: north })),
  );
}
