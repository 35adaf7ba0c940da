import { padSeatNm } from '../devices/pads.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { type MappedRow, mirrorSide } from '../floorplan/pad-map.js';
import { type DieRow, nodeNm } from '../floorplan/placed-die.js';
import { blockedNodes, escapeNode, TOP } from '../floorplan/tracks.js';
import { OUTWARD, type Point, type Side } from '../geometry/shapes.js';
import { accessSides, layRow, rowBounds } from '../padframe/pad-map.js';
import { type Instance, type InstancePin, type PlacementProblem, UNLIMITED, type Variant } from './problem.js';

/** One instance for each row. `first` is the number that the first of them gets. */
export function padInstances(context: FloorplanContext, rows: MappedRow[], first: number): Instance[] {
  return rows.map((row, index): Instance => {
    const node = pinnedNode(context, row);
    const { image } = row;
    const leads = image === undefined || image > index;
    // A follower's variants are the images of its leader's, one for one.
    const sides = row.pad || row.viaOf ? [undefined] : leads ? row.sides : rows[image].sides.map(mirrorSide);
    const mayReverse = row.pads.filter(({ name }) => name !== undefined).length > 1;
    const orders = mayReverse || (image !== undefined && rows[image].pads.length > 3) ? [false, true] : [false];
    return {
      name: row.name,
      kind: row.pad ? 'pad' : 'port',
      nets: row.pads.map(({ net }) => context.nets.indexOf(net)),
      weights: row.pads.map(
        ({ name }) => context.weights.ports[context.design.ports.findIndex((port) => port.name === name)] ?? 1,
      ),
      variants: sides.flatMap((side) =>
        orders.map((order) => rowVariant(context, row, side, mayReverse && order === leads)),
      ),
      coilGap: 1,
      ringGap: 0,
      halo: 0,
      fixedX: node?.x,
      fixedY: node?.y,
      half: image === undefined ? undefined : context.mirror.halfOf.get(row.name),
      axisPull: row.isOnAxis ? context.config.annealing.portAxisPull : 0,
      ...(image !== undefined && { [leads ? 'follower' : 'leader']: first + image }),
    };
  });
}

/** A row where the placer put its instance. */
export function placedRow(
  context: FloorplanContext,
  row: MappedRow,
  originNm: Point,
  node: Point,
  { side, swapped }: Variant,
): DieRow {
  const { x, y } = nodeNm(context, originNm, node);
  const offsetNm = offsetFromNode(context, row, side);
  return layRow(context, row, { x: x + offsetNm.x, y: y + offsetNm.y }, side, swapped);
}

/** The frame fills each side of the die that is fixed, so that pads lie at its edge, and it takes in the pinned pads. */
export function padMapLimits(
  context: FloorplanContext,
  rows: MappedRow[],
  { limits, maxSpanX, maxSpanY, symmetric }: PlacementProblem,
): NonNullable<PlacementProblem['padMap']> {
  const { originNm, pads, rules, pdk, rimNm, rowGapNm } = context;
  const reachNm = padSeatNm(pdk, pads.sizeNm) / 2 + pdk.dieEdgeNm - rimNm;
  const span = (axis: 'x' | 'y', most: number, lowest: number, highest: number): [number, number] => {
    if (context.hasMicrostripFeeds || (most === UNLIMITED && !originNm)) return [UNLIMITED, -UNLIMITED];
    const half = Math.floor(most / 2);
    if (!originNm) return [-half, symmetric && axis === 'y' ? half : most - half];
    const ends = rows.flatMap(({ pad }) =>
      pad ? Math.ceil((pad[axis] + reachNm - originNm[axis]) / rules.pitchNm) : [],
    );
    return [lowest, most < UNLIMITED ? highest : Math.max(lowest, ...ends)];
  };
  const [x0, x1] = span('x', maxSpanX, limits.x0, limits.x1);
  const [y0, y1] = span('y', maxSpanY, limits.y0, limits.y1);
  // The first free track lies at least half a wire and a space from a pad.
  const spareNm = rowGapNm - rules.laneNm - 2 * rules.spaceNm;
  return { gap: 1 + Math.max(0, Math.ceil(spareNm / rules.pitchNm)), leastFrame: { x0, y0, x1, y1 } };
}

function pinnedPlace({ pad, atNm }: MappedRow): Point | undefined {
  return pad ?? (atNm === undefined ? undefined : { x: atNm, y: atNm });
}

function pinnedNode({ originNm, rules }: FloorplanContext, row: MappedRow): Point | undefined {
  const at = pinnedPlace(row);
  if (!at || !originNm) return undefined;
  return { x: Math.round((at.x - originNm.x) / rules.pitchNm), y: Math.round((at.y - originNm.y) / rules.pitchNm) };
}

/** A pinned pad may lie between tracks; one on a side, only along that side. */
function offsetFromNode(context: FloorplanContext, row: MappedRow, side: Side | undefined): Point {
  const [at, node] = [pinnedPlace(row), pinnedNode(context, row)];
  if (!at || !node || !context.originNm) return { x: 0, y: 0 };
  const { x, y } = nodeNm(context, context.originNm, node);
  const out = side ? OUTWARD[side] : { x: 0, y: 0 };
  return { x: out.x === 0 ? at.x - x : 0, y: out.y === 0 ? at.y - y : 0 };
}

function rowVariant(context: FloorplanContext, row: MappedRow, side: Side | undefined, swapped: boolean): Variant {
  const { rules } = context;
  const laid = layRow(context, row, offsetFromNode(context, row, side), side, swapped);
  const box = blockedNodes(rules, rowBounds(context, laid));
  const [inward, ...others] = accessSides(context, laid);
  const pins = laid.pads.map(({ at }): InstancePin => {
    if (others.length === 0)
      return { ...escapeNode(rules, box, at, inward), outX: OUTWARD[inward].x, outY: OUTWARD[inward].y, layer: TOP };
    return { x: Math.round(at.x / rules.pitchNm), y: Math.round(at.y / rules.pitchNm), outX: 0, outY: 0, layer: TOP };
  });
  return { box, pins, cost: 0, sketch: 0, orientation: { mirrored: false, quarterTurns: 0 }, swapped, side };
}
