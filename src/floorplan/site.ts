import { OUTWARD, type Point, type Rect, SIDES, type Side, snap, snapUp } from '../geometry/shapes.js';
import type { Placement } from '../geometry/transform.js';
import type { Cell } from '../layout/layout.js';
import { type Brief, snapPoint } from './brief.js';
import type { Arrangement, PlacementProblem } from './problem.js';
import { swapEnds } from './symmetry.js';

export interface SitedPart {
  cell: Cell;
  placement: Placement;
  /** In the order of the cell's terminals. */
  nets: string[];
}

export interface SitedPort {
  side: Side;
  /** Where its feed crosses the ring's centre-line. */
  onRing: Point;
  /** From there out to the signal pad's centre; 0 when the pads sit in the ring. */
  feedNm: number;
}

/** An arrangement set into its die, in nanometres. */
export interface Site {
  die: Rect;
  originNm: Point;
  /** The ring's centre-line, in tracks. */
  frame: Rect;
  parts: SitedPart[];
  ports: SitedPort[];
}

/** A shorter coplanar line would be all discontinuity, so the ring moves out to the pads instead. */
const SHORTEST_FEED_PER_PAD = 1.5;

export const EDGE_OF: Readonly<Record<Side, keyof Rect>> = { west: 'x0', south: 'y0', east: 'x1', north: 'y1' };

export function nodeNm({ rules }: Brief, originNm: Point, { x, y }: Point): Point {
  return { x: originNm.x + x * rules.pitchNm, y: originNm.y + y * rules.pitchNm };
}

export function siteArrangement(
  brief: Brief,
  problem: PlacementProblem,
  arrangement: Arrangement,
  cells: Cell[],
): Site {
  const { design, rules, pdk, rimNm } = brief;
  const frame = { ...arrangement.frame };
  const die = dieAround(brief, frame);
  const originNm = brief.originNm ?? {
    x: snap((die.x1 - (frame.x0 + frame.x1) * rules.pitchNm) / 2, pdk.gridNm),
    y: snap((die.y1 - (frame.y0 + frame.y1) * rules.pitchNm) / 2, pdk.gridNm),
  };
  const formOf = (body: number) => problem.bodies[body].forms[arrangement.form[body]];
  const sides = design.ports.map((_, port) => formOf(design.components.length + port).side ?? 'west');

  const feedsNm = { east: 0, north: 0, west: 0, south: 0 };
  for (const side of SIDES) {
    const edge = EDGE_OF[side];
    const sign = OUTWARD[side].x + OUTWARD[side].y;
    const ringNm = (OUTWARD[side].x === 0 ? originNm.y : originNm.x) + frame[edge] * rules.pitchNm;
    const roomNm = sign * (die[edge] - ringNm) - rimNm;
    const mirrorsUsedSide = problem.symmetric && OUTWARD[side].x === 0 && sides.some((used) => OUTWARD[used].x === 0);
    if (roomNm >= SHORTEST_FEED_PER_PAD * brief.pads.sizeNm) feedsNm[side] = roomNm;
    else if (sides.includes(side) || mirrorsUsedSide)
      frame[edge] += sign * Math.max(0, Math.floor(roomNm / rules.pitchNm));
  }

  const positionNm = (body: number, pinned?: Point): Point => {
    const leader = problem.bodies[body].leader;
    if (leader !== undefined) {
      const image = positionNm(leader, pinOf(leader));
      return { x: image.x, y: 2 * originNm.y - image.y };
    }
    return pinned
      ? snapPoint(pdk, pinned)
      : nodeNm(brief, originNm, { x: arrangement.x[body], y: arrangement.y[body] });
  };
  const pinOf = (body: number): Point | undefined => {
    const atNm = design.ports[body - design.components.length]?.atNm;
    return atNm === undefined ? design.components[body]?.at : { x: atNm, y: atNm };
  };
  const parts = design.components.map((part, body): SitedPart => {
    const { orientation, swapped } = formOf(body);
    return {
      cell: cells[body],
      placement: { ...orientation, origin: positionNm(body, part.at) },
      nets: swapped ? swapEnds(part.nets) : part.nets,
    };
  });
  const ports = sides.map((side, port): SitedPort => {
    const body = design.components.length + port;
    const along = positionNm(body, pinOf(body));
    const ring = nodeNm(brief, originNm, { x: frame[EDGE_OF[side]], y: frame[EDGE_OF[side]] });
    return {
      side,
      onRing: OUTWARD[side].x === 0 ? { x: along.x, y: ring.y } : { x: ring.x, y: along.y },
      feedNm: feedsNm[side],
    };
  });
  return { die, originNm, frame, parts, ports };
}

function dieAround({ die, rimNm, rules, originNm, design }: Brief, frame: Rect): Rect {
  // Sizes are whole microns, as a dicing order would state them.
  const roundUp = (lengthNm: number): number => snapUp(snapUp(lengthNm, 1000), rules.stepNm);
  const tightNm = (low: number, high: number, fromNm?: number): number =>
    roundUp(fromNm === undefined ? (high - low) * rules.pitchNm + 2 * rimNm : fromNm + high * rules.pitchNm + rimNm);
  let widthNm = die.widthNm ?? tightNm(frame.x0, frame.x1, originNm?.x);
  let heightNm = die.heightNm ?? tightNm(frame.y0, frame.y1, originNm?.y);
  if (die.maxAspect !== undefined) {
    if (die.widthNm === undefined) widthNm = Math.max(widthNm, roundUp(heightNm / die.maxAspect));
    if (die.heightNm === undefined && !(originNm && design.symmetry.length > 0))
      heightNm = Math.max(heightNm, roundUp(widthNm / die.maxAspect));
  }
  return { x0: 0, y0: 0, x1: widthNm, y1: heightNm };
}
