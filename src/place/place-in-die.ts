import { deviceOf } from '../design/devices-of.js';
import { swapEnds } from '../devices/device.js';
import { type FloorplanContext, snapPoint } from '../floorplan/context.js';
import { type DiePart, type DiePort, EDGE_OF, nodeNm, type PlacedDie } from '../floorplan/placed-die.js';
import { OUTWARD, type Point, type Rect, rectBetween, SIDES, snap, snapUp } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import { shortestFeedNm } from '../padframe/ground-ring.js';
import { placedRow } from './pad-instances.js';
import type { Arrangement, PlacementProblem } from './problem.js';

export function placeInDie(
  context: FloorplanContext,
  problem: PlacementProblem,
  arrangement: Arrangement,
  cells: Cell[],
): PlacedDie {
  const { design, rules, pdk, rimNm } = context;
  const frame = { ...arrangement.frame };
  const die = dieAround(context, frame);
  const originNm = context.originNm ?? {
    x: snap((die.x1 - (frame.x0 + frame.x1) * rules.pitchNm) / 2, pdk.gridNm),
    y: snap((die.y1 - (frame.y0 + frame.y1) * rules.pitchNm) / 2, pdk.gridNm),
  };
  const variantOf = (instance: number) => problem.instances[instance].variants[arrangement.variant[instance]];
  const sides = (context.padMap ? [] : design.ports).map(
    (_, port) => variantOf(design.components.length + port).side ?? 'west',
  );

  const feedsNm = { east: 0, north: 0, west: 0, south: 0 };
  for (const side of SIDES) {
    const edge = EDGE_OF[side];
    const sign = OUTWARD[side].x + OUTWARD[side].y;
    const ringNm = (OUTWARD[side].x === 0 ? originNm.y : originNm.x) + frame[edge] * rules.pitchNm;
    const roomNm = sign * (die[edge] - ringNm) - rimNm;
    const mirrorsUsedSide = problem.symmetric && OUTWARD[side].x === 0 && sides.some((used) => OUTWARD[used].x === 0);
    if (roomNm >= shortestFeedNm(context)) feedsNm[side] = roomNm;
    else if (sides.includes(side) || mirrorsUsedSide)
      frame[edge] += sign * Math.max(0, Math.floor(roomNm / rules.pitchNm));
  }

  const positionNm = (instance: number, pinned?: Point): Point => {
    const leader = problem.instances[instance].leader;
    if (leader !== undefined) {
      const image = positionNm(leader, pinOf(leader));
      return { x: image.x, y: 2 * originNm.y - image.y };
    }
    return pinned
      ? snapPoint(pdk, pinned)
      : nodeNm(context, originNm, { x: arrangement.x[instance], y: arrangement.y[instance] });
  };
  const pinOf = (instance: number): Point | undefined => {
    const atNm = design.ports[instance - design.components.length]?.atNm;
    return atNm === undefined ? design.components[instance]?.at : { x: atNm, y: atNm };
  };
  const parts = design.components.map((part, instance): DiePart => {
    const { orientation, swapped } = variantOf(instance);
    return {
      cell: cells[instance],
      placement: { ...orientation, origin: positionNm(instance, part.at) },
      nets: swapped ? swapEnds(deviceOf(design, part), part.nets) : part.nets,
    };
  });
  const ports = sides.map((side, port): DiePort => {
    const instance = design.components.length + port;
    const along = positionNm(instance, pinOf(instance));
    const ring = nodeNm(context, originNm, { x: frame[EDGE_OF[side]], y: frame[EDGE_OF[side]] });
    return {
      side,
      onRing: OUTWARD[side].x === 0 ? { x: along.x, y: ring.y } : { x: ring.x, y: along.y },
      feedNm: feedsNm[side],
    };
  });
  const rows = (context.padMap ?? []).map((row, index) => {
    const instance = design.components.length + index;
    const node = { x: arrangement.x[instance], y: arrangement.y[instance] };
    return placedRow(context, row, originNm, node, variantOf(instance));
  });
  const [low, high] = [
    { x: frame.x0, y: frame.y0 },
    { x: frame.x1, y: frame.y1 },
  ].map((corner) => nodeNm(context, originNm, corner));
  return { die, originNm, frameNm: rectBetween(low, high), parts, ports, rows };
}

function dieAround({ die, rimNm, rules, originNm, design }: FloorplanContext, frame: Rect): Rect {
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
