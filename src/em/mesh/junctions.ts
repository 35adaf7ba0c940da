// Turns that cannot be mitred: into the stem of a T, and from one metal to another.
import { groupBy } from '../../geometry/groups.js';
import type { Point } from '../../geometry/shapes.js';
import type { ViaStack } from '../../layout/conductors.js';
import { metalsBetween, type Stack } from '../../pdk/pdk.js';
import { MU0_H_PER_UM, UM_PER_NM } from '../constants.js';
import { type Segment, segmentLengthNm } from './centre-lines.js';

/** What a mitre saves at a lone right angle, in units of μ0 times the width. */
const MITRE_SAVING = 0.076;
const STRAIGHT_COSINE = -0.999;

interface Arm {
  segment: Segment;
  at: Point;
  outward: Point;
}

function cosineBetween(a: Arm, b: Arm): number {
  return a.outward.x * b.outward.x + a.outward.y * b.outward.y;
}

/** A short stub leaves the current no room to cut the corner. */
function savingH(a: Arm, b: Arm): number {
  const [first, second] = [a, b].map(({ segment }) => segment.widthNm);
  const widthNm = Math.min((2 * first * second) / (first + second), segmentLengthNm(a.segment));
  return MITRE_SAVING * MU0_H_PER_UM * widthNm * UM_PER_NM * Math.min(1 + cosineBetween(a, b), 1);
}

/** Bars run to each other's centre-lines there, while the current cuts the corner. This is the inductance that it saves. */
export function junctionSavingsH(
  stack: Stack,
  segments: readonly Segment[],
  vias: readonly ViaStack[],
): Map<Segment, number> {
  const keyOf = (layer: string, { x, y }: Point): string => `${layer} ${x} ${y}`;
  const joinedAs = new Map(
    vias.flatMap(({ bottom, top, at }) =>
      metalsBetween(stack, bottom, top).map((layer) => [keyOf(layer, at), keyOf(top, at)]),
    ),
  );
  const arms = segments.flatMap((segment) => {
    const { from, to } = segment;
    const [x, y] = [to.x - from.x, to.y - from.y].map((nm) => nm / segmentLengthNm(segment));
    return [
      { segment, at: from, outward: { x, y } },
      { segment, at: to, outward: { x: -x, y: -y } },
    ];
  });
  const junctions = groupBy(
    arms,
    ({ segment, at }) => joinedAs.get(keyOf(segment.layer, at)) ?? keyOf(segment.layer, at),
  );
  const savings = new Map<Segment, number>();
  const save = ({ segment }: Arm, henries: number): unknown =>
    savings.set(segment, (savings.get(segment) ?? 0) + henries);
  for (const meeting of junctions.values()) {
    for (const arm of meeting) {
      const others = meeting.filter((other) => other !== arm);
      const beside = others.filter(({ segment }) => segment.layer === arm.segment.layer);
      if (beside.length === 1 || others.some((other) => cosineBetween(arm, other) > -STRAIGHT_COSINE)) continue;
      if (others.length === 1) save(arm, savingH(arm, others[0]) / 2);
      if (others.length === 2 && cosineBetween(others[0], others[1]) < STRAIGHT_COSINE)
        save(arm, (savingH(arm, others[0]) + savingH(arm, others[1])) / 2);
    }
  }
  return savings;
}
