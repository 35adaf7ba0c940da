import { contentKey, memo } from '../../base/memo.js';
import { wiringRules } from '../../devices/wiring-rules.js';
import { seriesImpedance } from '../../em/inductance.js';
import { shapeContains } from '../../geometry/polygons.js';
import { manhattan, type Point, rectCentre } from '../../geometry/shapes.js';
import { ORIENTATIONS, placePoint } from '../../geometry/transform.js';
import { type Conductors, joinConductors, placeConductors, type Tap, type Wire } from '../../layout/conductors.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { DrawnCoil, Lead } from '../coils.js';
import { coilLines } from './coil-lines.js';

const rememberMatrix = memo<number[][]>(2000);

/**
 * What the field solver makes of the windings that the polygons show: the inductance matrix of currents that enter by
 * each lead, and leave by the last lead of the same conductor. Undefined when the polygons cannot be followed.
 */
export function leadInductancesH(coil: DrawnCoil, pdk: Pdk, frequencyHz: number): number[][] | undefined {
  const windings = separateWindings(coil);
  const lines = windings.map((winding) => coilLines(winding, pdk));
  if (!lines.every((it) => it !== undefined)) return undefined;
  const { key, turned } = standardOrientation(lines);
  const matrix = rememberMatrix(`${contentKey(pdk)} ${frequencyHz} ${key}`, () => solve(turned, pdk, frequencyHz));
  const isBelow = ({ inner }: Lead): number => Number(inner.layer !== pdk.roles.coil);
  const driven = windings.flatMap(({ leads }) => leads.toSorted((a, b) => isBelow(a) - isBelow(b)).slice(0, -1));
  return coil.leads.map((a) => coil.leads.map((b) => matrix[driven.indexOf(a)]?.[driven.indexOf(b)] ?? 0));
}

function separateWindings(coil: DrawnCoil): DrawnCoil[] {
  const windings = coil.conductors
    .map((pieces) => ({
      ...coil,
      conductors: [pieces],
      leads: coil.leads.filter(({ inner }) => pieces.includes(inner)),
      cuts: coil.cuts.filter(({ rect }) => pieces.some(({ shape }) => shapeContains(shape, rectCentre(rect)))),
    }))
    .filter(({ leads }) => leads.length > 0);
  return windings.length > 1 ? windings : [coil];
}

/** Moved and turned so that copies of a coil come out alike, and are solved once. */
function standardOrientation(windings: Conductors[]): { key: string; turned: Conductors[] } {
  const trials = ORIENTATIONS.map((orientation) => {
    const { x, y } = placePoint({ ...orientation, origin: { x: 0, y: 0 } }, windings[0].wires[0].points[0]);
    const turned = windings.map((lines) => placeConductors({ ...orientation, origin: { x: -x, y: -y } }, lines));
    return { key: JSON.stringify(turned.map(({ wires }) => wires)), turned };
  });
  return trials.reduce((first, other) => (other.key < first.key ? other : first));
}

function solve(windings: Conductors[], pdk: Pdk, frequencyHz: number): number[][] {
  // A cell's value counts its leads up to the terminals, which lie half a space beyond the marker.
  const leadNm = wiringRules(pdk).spaceNm / 2;
  const outward = (wire: Wire): Wire => ({ ...wire, points: lengthened(wire.points, leadNm) });
  const reversed = (wire: Wire): Wire => ({ ...wire, points: wire.points.toReversed() });
  const whole = windings.map((lines) => {
    const hasVia = lines.vias.length > 0;
    const wires = hasVia ? lines.wires.map(outward) : [reversed(outward(reversed(outward(lines.wires[0]))))];
    const taps = (hasVia ? wires : [wires[0], reversed(wires[0])]).map(
      ({ layer, points: [at] }): Tap => ({ layer, at }),
    );
    return {
      conductors: { ...lines, wires },
      ports: taps.slice(0, -1).map((plus) => ({ plus, minus: taps[taps.length - 1] })),
    };
  });
  const conductors = joinConductors(whole.map((it) => it.conductors));
  return seriesImpedance(
    pdk,
    conductors,
    whole.flatMap(({ ports }) => ports),
    frequencyHz,
  ).inductanceH;
}

function lengthened([first, ...rest]: Point[], lengthNm: number): Point[] {
  const share = lengthNm / manhattan(first, rest[0]);
  const start = (axis: 'x' | 'y'): number => Math.round(first[axis] + share * (first[axis] - rest[0][axis]));
  return [{ x: start('x'), y: start('y') }, ...rest];
}
