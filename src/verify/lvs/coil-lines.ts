import { groupBy } from '../../geometry/groups.js';
import { manhattan, type Point, samePoint } from '../../geometry/shapes.js';
import type { Conductors, Tap, Wire } from '../../layout/conductors.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { DrawnCoil } from '../coils.js';
import { windingLines } from './winding-lines.js';

/** A diagonal is drawn up to this many grid steps wider than its wire. */
const WIDENING_STEPS = 1.5;

/**
 * A coil's centre-lines as whole wires, each of which ends at a lead, a via or a fork. Those from the marker's edge come
 * first, coil metal before the rest, and start there. Undefined unless each is of one width.
 */
export function coilLines(coil: DrawnCoil, pdk: Pdk): Conductors | undefined {
  const lines = windingLines(coil, 0);
  if (!lines) return undefined;
  const { wires: segments, vias } = lines.conductors;
  const keyOf = ({ layer, at }: Tap): string => `${layer} ${at.x} ${at.y}`;
  const ends = segments.flatMap((segment) => segment.points.map((at) => ({ layer: segment.layer, at, segment })));
  const meeting = groupBy(ends, keyOf);
  const stops = [
    ...lines.taps,
    ...vias.flatMap(({ bottom, top, at }) => [bottom, top].map((layer) => ({ layer, at }))),
  ];
  const isStop = (tap: Tap): boolean =>
    meeting.get(keyOf(tap))?.length !== 2 || stops.some((stop) => keyOf(stop) === keyOf(tap));
  const unused = new Set(segments);
  const nextFrom = (tap: Tap): Wire | undefined =>
    meeting.get(keyOf(tap))?.find(({ segment }) => unused.has(segment))?.segment;

  const leads = lines.taps.toSorted((a, b) => Number(a.layer !== pdk.roles.coil) - Number(b.layer !== pdk.roles.coil));
  const wires: Wire[] = [];
  for (const start of [...leads, ...ends.filter(isStop)]) {
    const { layer } = start;
    const points = [start.at];
    const widthsNm: number[] = [];
    for (let segment = nextFrom(start); segment; ) {
      unused.delete(segment);
      const at = segment.points.find((point) => !samePoint(point, points[points.length - 1])) as Point;
      points.push(at);
      widthsNm.push(segment.widthNm);
      segment = isStop({ layer, at }) ? undefined : nextFrom({ layer, at });
    }
    const widthNm = Math.min(...widthsNm);
    const isInLanding = !leads.includes(start) && points.every((point) => manhattan(point, start.at) < widthNm / 2);
    if (widthsNm.length === 0 || isInLanding) continue;
    if (Math.max(...widthsNm) > widthNm + WIDENING_STEPS * pdk.gridNm) return undefined;
    wires.push({ layer, widthNm, points });
  }
  return { ...lines.conductors, wires };
}
