import { wiringRules } from '../../devices/wiring-rules.js';
import { shrink } from '../../geometry/booleans.js';
import { closestApproach, endEdges, pointAlong } from '../../geometry/edges.js';
import { type Edge, edgeLength, ringsOf } from '../../geometry/polygons.js';
import { type Point, type Polygon, rectCentre } from '../../geometry/shapes.js';
import { metalNamed, type Pdk } from '../../pdk/pdk.js';
import { type DrawnCoil, type Lead, MOST_LEADS, type Piece } from '../coils.js';
import type { Fault } from './netlist.js';

/** A sound winding is one conductor from lead to lead, with no loop in it and no two turns run together. */
export function coilFaults(coil: DrawnCoil, pdk: Pdk): Fault[] {
  const live = coil.conductors.filter((pieces) => coil.leads.some((lead) => pieces.includes(lead.inner)));
  const fault = (kind: Fault['kind'], text: string, at: Point): Fault => ({ kind, text, at });
  // With more than three leads, the second conductor is a wire that passes through, and the count of leads tells.
  const broken = live.length > 1 && coil.leads.length <= MOST_LEADS;
  return [
    ...(broken ? [fault('open', 'is broken', placeOfBreak(coil, live))] : []),
    ...ringsWithin(live.flat()).map((hole) => fault('short', 'has a bridge between its turns', placeOfBridge(hole))),
    ...coil.loopCuts.map((cut) => fault('short', 'has a via that shorts its turns', rectCentre(cut.bounds))),
    ...filledGaps(coil, live.flat(), pdk).map((at) => fault('short', 'has a filled gap between its turns', at)),
  ];
}

function ringsWithin(pieces: Piece[]): Polygon[] {
  return pieces.flatMap(({ shape }) => shape.holes);
}

function leadWidth({ edges }: Lead): number {
  return Math.max(...edges.map(edgeLength));
}

/** Where two ends of wire come nearest. Long edges are left out, or neighbouring turns would win. */
function placeOfBreak({ leads, marker }: DrawnCoil, [first, ...others]: Piece[][]): Point {
  const longest = 1.5 * Math.max(...leads.map(leadWidth));
  const wireEnds = (pieces: Piece[]): Edge[] =>
    ringsOf(pieces.map(({ shape }) => shape))
      .flatMap((ring) => endEdges(ring, 1))
      .filter((edge) => edgeLength(edge) <= longest);
  return rectCentre(closestApproach(wireEnds(first), wireEnds(others.flat()))?.box ?? marker.bounds);
}

/** The gap between turns ends at the bridge, in its shortest edge. */
function placeOfBridge(hole: Polygon): Point {
  const [shortest] = endEdges(hole, -1).sort((a, b) => edgeLength(a) - edgeLength(b));
  return shortest ? pointAlong(shortest, 0.5) : hole[0];
}

/** Metal as wide as two turns and a gap. A gap that is filled up to the coil's centre leaves no loop to find. */
function filledGaps({ leads }: DrawnCoil, pieces: Piece[], pdk: Pdk): Point[] {
  const { coil } = pdk.roles;
  const widths = leads.filter((lead) => lead.inner.layer === coil).map(leadWidth);
  if (widths.length === 0) return [];
  const winding = pieces.filter(({ layer }) => layer === coil).map(({ shape }) => shape);
  return shrink(winding, filledGapReachNm(pdk, Math.max(...widths))).map((core) => core.outline[0]);
}

/** Half the width past which metal is taken for two turns. A trace too narrow for a via widens at its landing. */
export function filledGapReachNm(pdk: Pdk, traceNm: number): number {
  return Math.round(Math.max(traceNm, wiringRules(pdk).landingNm) + metalNamed(pdk, pdk.roles.coil).minSpaceNm / 4);
}
