// The plates that are meshed, and what the wires near each do to it.
import { containsPoint, type Rect, rectArea, rectBetween, rectGap, samePoint } from '../../geometry/shapes.js';
import type { Conductors, Plate } from '../../layout/conductors.js';
import { BACK_METAL, metalNamed, metalsBetween, type Stack } from '../../pdk/pdk.js';
import { type Segment, segmentsOf } from './centre-lines.js';

type Axis = 'x' | 'y';

/** A band across one axis, in which the image of a wire's current flows. */
export interface Shadow {
  centreNm: number;
  widthNm: number;
}

const ACROSS = { x: 'y', y: 'x' } as const;

/** A hole is so wide that the current leaves a wire well before its centre, so the metal over it counts as plates. */
export function platesOf(stack: Stack, { plates, vias }: Conductors): Plate[] {
  const holes = vias.filter(({ bottom }) => bottom === BACK_METAL);
  const all = plates.filter(({ rect }) => rectArea(rect) > 0);
  for (const { bottom, top, at, landing } of vias) {
    if (!holes.some((hole) => samePoint(hole.at, at))) continue;
    for (const layer of metalsBetween(stack, bottom, top)) {
      if (!all.some((plate) => plate.layer === layer && containsPoint(plate.rect, at)))
        all.push({ layer, rect: landing });
    }
  }
  return all;
}

function spanOf(rect: Rect, axis: Axis): [number, number] {
  return axis === 'x' ? [rect.x0, rect.x1] : [rect.y0, rect.y1];
}

/** How far a centre-line that runs along the axis lies over a rectangle. */
function runOverNm({ from, to }: Segment, axis: Axis, rect: Rect): number {
  const [[start, end], [low, high]] = [spanOf(rect, axis), spanOf(rect, ACROSS[axis])];
  const centreNm = from[ACROSS[axis]];
  if (centreNm !== to[ACROSS[axis]] || centreNm < low || centreNm > high) return 0;
  return Math.min(to[axis], end) - Math.max(from[axis], start);
}

/**
 * A plate takes in a wider wire that covers half of it or more. Left as a bar, that wire would run beside the plate in
 * the same space, and add its own capacitance to a capacitor's stated value. It never grows on to other metal.
 */
export function withWiderWires({ layer, rect }: Plate, { wires, vias }: Conductors): Plate {
  const wider = { ...rect };
  const segments = wires.filter((wire) => wire.layer === layer).flatMap(segmentsOf);
  for (const segment of segments) {
    for (const axis of ['x', 'y'] as const) {
      const [start, end] = spanOf(rect, axis);
      if (2 * runOverNm(segment, axis, rect) < end - start) continue;
      const across = ACROSS[axis];
      wider[`${across}0`] = Math.min(wider[`${across}0`], segment.from[across] - segment.widthNm / 2);
      wider[`${across}1`] = Math.max(wider[`${across}1`], segment.from[across] + segment.widthNm / 2);
    }
  }
  const places = [
    ...segments.map(({ from, to }) => rectBetween(from, to)),
    ...vias.map(({ at }) => rectBetween(at, at)),
  ];
  const joinsMore = places.some((place) => rectGap(place, wider) <= 0 && rectGap(place, rect) > 0);
  return { layer, rect: joinsMore ? rect : wider };
}

/** Of the wires on other metals that run over or under a plate, by the axis that they cross. The longest is first. */
export function shadowsOn(stack: Stack, { layer, rect }: Plate, segments: readonly Segment[]): Record<Axis, Shadow[]> {
  const own = metalNamed(stack, layer);
  const along = (axis: Axis): Shadow[] =>
    segments
      .filter((segment) => segment.layer !== layer && runOverNm(segment, axis, rect) > 2 * segment.widthNm)
      .sort((a, b) => runOverNm(b, axis, rect) - runOverNm(a, axis, rect))
      .map((segment) => {
        const { zBottomNm, thicknessNm } = metalNamed(stack, segment.layer);
        const heightNm = Math.abs(zBottomNm + thicknessNm / 2 - own.zBottomNm - own.thicknessNm / 2);
        return { centreNm: segment.from[ACROSS[axis]], widthNm: segment.widthNm + 2 * heightNm };
      });
  return { x: along('y'), y: along('x') };
}
