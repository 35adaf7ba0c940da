import { wiringRules } from '../../devices/wiring-rules.js';
import { shrink } from '../../geometry/booleans.js';
import { closestApproach, endEdges, pointAlong } from '../../geometry/edges.js';
import { groupBy } from '../../geometry/groups.js';
import { type Edge, edgeLength, ringsOf, type Shape } from '../../geometry/polygons.js';
import { type Point, type Polygon, rectCentre } from '../../geometry/shapes.js';
import { stripsOf } from '../../geometry/strips.js';
import { metalNamed, type Pdk } from '../../pdk/pdk.js';
import { type DrawnCoil, type DrawnWinding, isWound, type Lead, type Piece } from '../coils.js';
import type { Fault } from './netlist.js';

const SHORTEST_RUN_WIDTHS = 3;

/** A sound winding is one conductor from lead to lead, with no loop in it and no two turns run together. */
export function coilFaults(coil: DrawnCoil, pdk: Pdk): Fault[] {
  const live = coil.conductors.filter((pieces) => coil.leads.some((lead) => pieces.includes(lead.inner)));
  const fault = (kind: Fault['kind'], text: string, at: Point): Fault => ({ kind, text, at });
  // A second conductor with two leads is another winding, or a wire that passes through: the count of leads tells.
  const loose = live.find((pieces) => coil.leads.filter(({ inner }) => pieces.includes(inner)).length === 1);
  return [
    ...(loose && live.length > 1 ? [fault('open', 'is broken', placeOfBreak(coil, loose, live))] : []),
    ...ringsWithin(live.flat()).map((hole) => fault('short', 'has a bridge between its turns', placeOfBridge(hole))),
    ...coil.loopCuts.map((cut) => fault('short', 'has a via that shorts its turns', rectCentre(cut.bounds))),
    ...coil.windings
      .flatMap((winding) => filledGaps(winding, pdk))
      .map((at) => fault('short', 'has a filled gap between its turns', at)),
  ];
}

function ringsWithin(pieces: Piece[]): Polygon[] {
  return pieces.flatMap(({ shape }) => shape.holes);
}

function leadWidth({ edges }: Lead): number {
  return Math.max(...edges.map(edgeLength));
}

/** Where two ends of wire come nearest. Long edges are left out, or neighbouring turns would win. */
function placeOfBreak({ leads, marker }: DrawnCoil, loose: Piece[], live: Piece[][]): Point {
  const others = live.filter((pieces) => pieces !== loose);
  const longest = 1.5 * Math.max(...leads.map(leadWidth));
  const wireEnds = (pieces: Piece[]): Edge[] =>
    ringsOf(pieces.map(({ shape }) => shape))
      .flatMap((ring) => endEdges(ring, 1))
      .filter((edge) => edgeLength(edge) <= longest);
  return rectCentre(closestApproach(wireEnds(loose), wireEnds(others.flat()))?.box ?? marker.bounds);
}

/** The gap between turns ends at the bridge, in its shortest edge. */
function placeOfBridge(hole: Polygon): Point {
  const [shortest] = endEdges(hole, -1).sort((a, b) => edgeLength(a) - edgeLength(b));
  return shortest ? pointAlong(shortest, 0.5) : hole[0];
}

/** Metal as wide as two turns and a gap. A gap that is filled up to the coil's centre leaves no loop to find. */
function filledGaps({ leads, pieces }: DrawnWinding, pdk: Pdk): Point[] {
  const turns = pieces.filter((piece) => piece.layer === pdk.roles.coil || isWound([piece]));
  return [...groupBy(turns, ({ layer }) => layer)].flatMap(([layer, own]) => {
    const shapes = own.map(({ shape }) => shape);
    const wideMetal = (traceNm: number): Point[] =>
      shrink(shapes, filledGapReachNm(pdk, traceNm)).map((core) => core.outline[0]);
    const leadNm = Math.max(0, ...leads.filter(({ inner }) => inner.layer === layer).map(leadWidth));
    if (leadNm > 0 && wideMetal(leadNm).length === 0) return [];
    // The leads may be narrower than the turns, or on another metal.
    const traceNm = Math.max(leadNm, narrowestRunNm(shapes));
    return traceNm > 0 ? wideMetal(traceNm) : [];
  });
}

/** The least width at which the metal runs straight for some way, or 0 if it never does. */
function narrowestRunNm(shapes: Shape[]): number {
  const widthsNm = shapes
    .flatMap(({ outline }) => stripsOf(outline))
    .filter(({ length, width }) => length >= SHORTEST_RUN_WIDTHS * width)
    .map(({ width }) => width);
  return widthsNm.length > 0 ? Math.min(...widthsNm) : 0;
}

/** Half the width past which metal is taken for two turns. A trace too narrow for a via widens at its landing. */
export function filledGapReachNm(pdk: Pdk, traceNm: number): number {
  return Math.round(Math.max(traceNm, wiringRules(pdk).landingNm) + metalNamed(pdk, pdk.roles.coil).minSpaceNm / 4);
}
