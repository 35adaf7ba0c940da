import { contentKey, memo } from '../../base/memo.js';
import { modesOf } from '../../devices/coil/coil-search.js';
import { wiringRules } from '../../devices/wiring-rules.js';
import { seriesImpedance } from '../../em/inductance.js';
import { manhattan, type Point } from '../../geometry/shapes.js';
import { ORIENTATIONS, placePoint } from '../../geometry/transform.js';
import { type Conductors, placeConductors, type Tap, type Wire } from '../../layout/conductors.js';
import type { PartValue } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { DrawnCoil } from '../coils.js';
import { coilLines } from './coil-lines.js';

const rememberValue = memo<PartValue>(2000);

/** What the field solver makes of the coil that the polygons show. Undefined when they cannot be followed. */
export function drawnInductance(coil: DrawnCoil, pdk: Pdk, frequencyHz: number): PartValue | undefined {
  const lines = coilLines(coil, pdk);
  if (!lines) return undefined;
  const { key, conductors } = standardOrientation(lines);
  return rememberValue(`${contentKey(pdk)} ${frequencyHz} ${key}`, () => solve(conductors, pdk, frequencyHz));
}

/** Moved and turned so that copies of a coil come out alike, and are solved once. */
function standardOrientation(lines: Conductors): { key: string; conductors: Conductors } {
  const turned = ORIENTATIONS.map((orientation) => {
    const { x, y } = placePoint({ ...orientation, origin: { x: 0, y: 0 } }, lines.wires[0].points[0]);
    const conductors = placeConductors({ ...orientation, origin: { x: -x, y: -y } }, lines);
    return { key: JSON.stringify(conductors.wires), conductors };
  });
  return turned.reduce((first, other) => (other.key < first.key ? other : first));
}

function solve(lines: Conductors, pdk: Pdk, frequencyHz: number): PartValue {
  // A cell's value counts its leads up to the terminals, which lie half a space beyond the marker.
  const leadNm = wiringRules(pdk).spaceNm / 2;
  const outward = (wire: Wire): Wire => ({ ...wire, points: lengthened(wire.points, leadNm) });
  const reversed = (wire: Wire): Wire => ({ ...wire, points: wire.points.toReversed() });
  const hasVia = lines.vias.length > 0;
  const wires = hasVia ? lines.wires.map(outward) : [outward(reversed(outward(lines.wires[0])))];
  const taps = (hasVia ? wires : [wires[0], reversed(wires[0])]).map(({ layer, points: [at] }): Tap => ({ layer, at }));
  const ports = taps.slice(0, -1).map((plus) => ({ plus, minus: taps[taps.length - 1] }));
  const [even, odd] = modesOf(seriesImpedance(pdk, { ...lines, wires }, ports, frequencyHz).inductanceH);
  return odd === undefined ? even : { even, odd };
}

function lengthened([first, ...rest]: Point[], lengthNm: number): Point[] {
  const share = lengthNm / manhattan(first, rest[0]);
  const start = (axis: 'x' | 'y'): number => Math.round(first[axis] + share * (first[axis] - rest[0][axis]));
  return [{ x: start('x'), y: start('y') }, ...rest];
}
