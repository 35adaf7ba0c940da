import { InputError, UnmetError } from '../base/errors.js';
import { listed } from '../design/component.js';
import { type Component, GROUND_NET, type Port } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { allowedSwaps, type Sketch, swapEnds } from '../devices/device.js';
import { keepOut } from '../devices/wiring-rules.js';
import {
  type FloorplanContext,
  hasPins,
  hasPortOffTrack,
  padTracks,
  ringTracks,
  snapPoint,
} from '../floorplan/context.js';
import { straddlesAxis } from '../floorplan/symmetry.js';
import { blockedNodes, escapeNode, layerIndex, TOP } from '../floorplan/tracks.js';
import { OUTWARD, type Point, rectHeight, rectWidth, SIDES, type Side } from '../geometry/shapes.js';
import {
  mirrorOrientation,
  ORIENTATIONS,
  type Orientation,
  orientSide,
  placePoint,
  placeRect,
  translation,
} from '../geometry/transform.js';
import { wireRects } from '../layout/rects.js';
import { padInstances } from './pad-instances.js';
import type { Instance, InstancePin, Variant } from './problem.js';

const UPRIGHT: Orientation = { mirrored: false, quarterTurns: 0 };

/** Instances are the parts, then the ports or rows of pads, then the pieces of hand wires, each in the design's order. */
export function makeInstances(context: FloorplanContext, sketches: Sketch[][]): Instance[] {
  const { design, padMap } = context;
  const instances = [
    ...design.components.map((part, index) => partInstance(context, part, sketches[index])),
    ...(padMap
      ? padInstances(context, padMap, design.components.length)
      : design.ports.map((port) => portInstance(context, port))),
    ...wireInstances(context),
  ];
  for (const pair of design.symmetry) {
    if (!padMap || design.components.some(({ name }) => name === pair[0])) linkPair(context, instances, sketches, pair);
  }
  return instances;
}

/** The node nearest a point of the die, and the point's offset from it. */
function nodeAndOffset({ originNm = { x: 0, y: 0 }, rules, pdk }: FloorplanContext, at: Point): [Point, Point] {
  const { x, y } = snapPoint(pdk, at);
  const node = { x: Math.round((x - originNm.x) / rules.pitchNm), y: Math.round((y - originNm.y) / rules.pitchNm) };
  return [node, { x: x - originNm.x - node.x * rules.pitchNm, y: y - originNm.y - node.y * rules.pitchNm }];
}

function partVariant(
  context: FloorplanContext,
  sketches: Sketch[],
  sketch: number,
  orientation: Orientation,
  swapped: boolean,
  offsetNm: Point,
): Variant {
  const { rules } = context;
  const { cell, extraCost } = sketches[sketch];
  const placement = { ...orientation, origin: offsetNm };
  const box = blockedNodes(rules, placeRect(placement, keepOut(rules, cell)));
  const pins = cell.terminals.map(({ at, layer, sides }): InstancePin => {
    const from = placePoint(placement, at);
    if (sides.length > 1) {
      return {
        x: Math.round(from.x / rules.pitchNm),
        y: Math.round(from.y / rules.pitchNm),
        outX: 0,
        outY: 0,
        layer: layerIndex(rules, layer),
      };
    }
    const side = orientSide(orientation, sides[0]);
    return {
      ...escapeNode(rules, box, from, side),
      outX: OUTWARD[side].x,
      outY: OUTWARD[side].y,
      layer: layerIndex(rules, layer),
    };
  });
  const cost = Math.round(extraCost * context.config.annealing.coilLengthPerSize * (rectWidth(box) + 1));
  return {
    box,
    pins: swapped ? swapEnds(deviceOf(context.design, cell), pins) : pins,
    cost,
    sketch,
    orientation,
    swapped,
  };
}

function partInstance(context: FloorplanContext, part: Component, sketches: Sketch[]): Instance {
  const { mirror, rules, style } = context;
  const [node, offsetNm] = part.at ? nodeAndOffset(context, part.at) : [undefined, { x: 0, y: 0 }];
  const { strayField } = deviceOf(context.design, part).placement;
  const swaps = swapChoices(context, part);
  const seen = new Set<string>();
  let variants = sketches.flatMap((_, sketch) =>
    swaps.flatMap((swapped) =>
      (part.orientation ? [part.orientation] : ORIENTATIONS)
        .map((orientation) => partVariant(context, sketches, sketch, orientation, swapped, offsetNm))
        .filter(({ box, pins }) => seen.size < seen.add(JSON.stringify([sketch, box, pins])).size),
    ),
  );
  const straddles = !part.at && straddlesAxis(part, mirror);
  if (straddles) variants = preferred(variants, ({ pins: [a, b] }) => a.x === b.x && a.y === -b.y);
  const unpaired =
    !mirror.partnerOf.has(part.name) && part.nets.some((net) => net !== GROUND_NET && mirror.netOf.has(net));
  const { bounds } = sketches[0].cell;
  const gapNm = style.coilGapShare * Math.sqrt(rectWidth(bounds) * rectHeight(bounds));
  const coilGap = strayField ? Math.max(1, Math.round(gapNm / rules.pitchNm) - 1) : 0;
  return {
    name: part.name,
    kind: 'part',
    nets: part.nets.map((net) => context.nets.indexOf(net)),
    weights: context.weights.pins[context.design.components.indexOf(part)],
    variants,
    coilGap,
    ringGap: context.padMap ? 0 : coilGap === 0 ? 1 : coilGap - (style.isTight ? 1 : 0),
    halo: 0,
    fixedX: node?.x,
    fixedY: straddles ? 0 : node?.y,
    half: mirror.halfOf.get(part.name),

    isUnpaired: unpaired && !straddles && part.nets.some((net) => (mirror.netOf.get(net) ?? net) !== net),
    // A unpaired coil off the axis would couple more to one half than to the other.
    axisPull: unpaired && !part.at ? (strayField ? 4 : 0.3) : 0,
  };
}

/** Whether the part may be connected as listed (false) and the other way round (true). Its mirror image must follow. */
function swapChoices({ design, mirror }: FloorplanContext, part: Component): boolean[] {
  const device = deviceOf(design, part);
  const partner = design.components.find(({ name }) => name === mirror.partnerOf.get(part.name));
  const allowed = allowedSwaps(device, part).filter(
    (swapped) => !partner || allowedSwaps(device, partner).includes(swapped !== mirror.reversed.has(part.name)),
  );
  if (allowed.length === 0) {
    const keys = listed(Object.keys(part.fixedNets ?? {}));
    throw new InputError(
      `${part.name} mirrors ${partner?.name}, so their ${keys} nets must mirror each other too`,
      part.source,
    );
  }
  // A grounded part keeps its large bottom plate on ground, where the substrate cannot load the signal.
  const { bottomPlate } = device.placement;
  if (bottomPlate === undefined) return allowed;
  return preferred(
    allowed,
    (swapped) => (swapped ? swapEnds(device, part.nets) : part.nets)[bottomPlate] === GROUND_NET,
  );
}

function preferred<Item>(items: Item[], isBetter: (item: Item) => boolean): Item[] {
  return items.some(isBetter) ? items.filter(isBetter) : items;
}

function portVariant(context: FloorplanContext, side: Side): Variant {
  const { pads, padGapNm, rules } = context;
  // With the gap between instances, this keeps the ground pads of neighbours apart.
  const half =
    Math.ceil((pads.pitchNm + (pads.sizeNm + padGapNm) / 2) / rules.pitchNm) - (hasPortOffTrack(context) ? 0 : 1);
  const { x, y } = OUTWARD[side];
  const inward = padTracks(context);
  // The pads or the bridge may stand out from the ring, into the room for parts.
  const depth = inward > ringTracks(context) ? inward - 1 : 0;
  const [low, high] = x + y > 0 ? [0 - depth, 0] : [0, depth];
  return {
    box: x === 0 ? { x0: -half, x1: half, y0: low, y1: high } : { x0: low, x1: high, y0: -half, y1: half },
    pins: [{ x: 0 - x * inward, y: 0 - y * inward, outX: 0 - x, outY: 0 - y, layer: TOP }],
    cost: 0,
    sketch: 0,
    orientation: UPRIGHT,
    swapped: false,
    side,
  };
}

/** An unpaired port on a net that is its own image. */
function belongsOnAxis({ mirror }: FloorplanContext, { name, net, side }: Port): boolean {
  return !mirror.partnerOf.has(name) && mirror.netOf.get(net) === net && side !== 'north' && side !== 'south';
}

function portInstance(context: FloorplanContext, port: Port): Instance {
  const { name, net, side, atNm, source } = port;
  if (atNm !== undefined && !side) throw new UnmetError(`port ${name} has a position but no side`, source);
  const [node] = atNm === undefined ? [] : nodeAndOffset(context, { x: atNm, y: atNm });
  const onAxis = belongsOnAxis(context, port);
  // Two such ports on one side cannot both have the axis, so they are only drawn toward it.
  const hasRival = context.design.ports.some(
    (other) => other !== port && belongsOnAxis(context, other) && (other.side ?? side) === (side ?? other.side),
  );
  return {
    name,
    kind: 'port',
    nets: [context.nets.indexOf(net)],
    weights: [context.weights.ports[context.design.ports.indexOf(port)]],
    variants: (side ? [side] : SIDES).map((choice) => portVariant(context, choice)),
    coilGap: 0,
    ringGap: 0,
    halo: 0,
    fixedX: node?.x,
    fixedY: node?.y ?? (onAxis && !hasRival && !hasPins(context.design) ? 0 : undefined),
    half: context.mirror.halfOf.get(name),

    axisPull: onAxis ? context.config.annealing.portAxisPull : 0,
  };
}

function wireInstances(context: FloorplanContext): Instance[] {
  const { rules } = context;
  return context.handWires.flatMap(({ net, wire }) =>
    wireRects({ ...wire, widthNm: Math.max(wire.widthNm, rules.wireNm) }).map((rect, piece, pieces): Instance => {
      const [node, offsetNm] = nodeAndOffset(context, wire.points[piece]);
      const toLocal = translation({ x: offsetNm.x - wire.points[piece].x, y: offsetNm.y - wire.points[piece].y });
      const box = blockedNodes(rules, placeRect(toLocal, rect));
      const ends = handWireEnds(wire.points).filter((_, end) => piece === (end === 0 ? 0 : pieces.length - 1));
      const pins = ends.map(({ at, side }) => ({
        ...escapeNode(rules, box, placePoint(toLocal, at), side),
        outX: OUTWARD[side].x,
        outY: OUTWARD[side].y,
        layer: layerIndex(rules, wire.layer),
      }));
      const variants = [{ box, pins, cost: 0, sketch: 0, orientation: UPRIGHT, swapped: false }];
      const nets = pins.map(() => context.nets.indexOf(net));
      return {
        name: `the wire on ${net}`,
        kind: 'wire',
        nets,
        variants,
        coilGap: 0,
        ringGap: 1,
        halo: 0,
        fixedX: node.x,
        fixedY: node.y,
        axisPull: 0,
      };
    }),
  );
}

/** Each end of a wire, and the way it points. */
export function handWireEnds(points: Point[]): { at: Point; side: Side }[] {
  return [points, points.toReversed()].map(([at, next]) => ({
    at,
    side: at.x > next.x ? 'east' : at.x < next.x ? 'west' : at.y > next.y ? 'north' : 'south',
  }));
}

/** The more constrained of a pair leads, and the other takes the mirror image of each of its variants. */
function linkPair(
  context: FloorplanContext,
  instances: Instance[],
  sketches: Sketch[][],
  names: [string, string],
): void {
  const { components, ports } = context.design;
  const constraints = (index: number): number =>
    (instances[index].fixedX === undefined ? 0 : 1000) - instances[index].variants.length;
  const [leader, follower] = names
    .map((name) => instances.findIndex((instance) => instance.name === name))
    .sort((a, b) => constraints(b) - constraints(a));
  const [lead, follow] = [instances[leader], instances[follower]];
  lead.follower = follower;
  follow.leader = leader;
  if (lead.kind === 'port') {
    const asked = ports[follower - components.length].side;
    const flip = (side: Side = 'west'): Side => orientSide({ mirrored: true, quarterTurns: 0 }, side);
    lead.variants = preferred(lead.variants, ({ side }) => flip(side) === asked);
    follow.variants = lead.variants.map(({ side }) => portVariant(context, flip(side)));
    return;
  }
  const at = components[leader].at;
  const offsetNm = at ? nodeAndOffset(context, at)[1] : { x: 0, y: 0 };
  const reversed = context.mirror.reversed.has(lead.name);
  follow.variants = lead.variants.map(({ sketch, orientation, swapped }) =>
    partVariant(
      context,
      sketches[follower],
      Math.min(sketch, sketches[follower].length - 1),
      mirrorOrientation(orientation),
      swapped !== reversed,
      {
        x: offsetNm.x,
        y: -offsetNm.y,
      },
    ),
  );
  follow.fixedX = lead.fixedX;
}
