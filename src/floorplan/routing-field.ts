import { GROUND_NET } from '../design/design.js';
import { grow, manhattan, OUTWARD, type Point, type Rect, SIDES, type Side, samePoint } from '../geometry/shapes.js';
import { orientSide, placePoint, placeRect, translation } from '../geometry/transform.js';
import { isCoil } from '../layout/layout.js';
import { wireRects } from '../layout/rects.js';
import { handWireEnds, ringTracks } from './bodies.js';
import type { Brief } from './brief.js';
import { openingHalfNm, ringRectNm, signalStart } from './ground-ring.js';
import { EDGE_OF, nodeNm, type Site } from './site.js';
import { blockedNodes, escapeNode, LOW, layerIndex, reservedRect, TOP } from './tracks.js';

/** A way from a pin onto the routing grid. */
export interface Exit {
  node: number;
  alongY: boolean;
  /** In tracks. */
  length: number;
  /** From the pin to the node, in the die. A pin between two tracks jogs to the nearer. */
  points: Point[];
  /** The node on the farther track, which such a pin also keeps clear; else −1. */
  shadow: number;
  /** Whether it starts with a via down from the ring. */
  underRing?: boolean;
}

export interface Pin {
  net: string;
  /** The part, port or hand wire that it belongs to. */
  owner: string;
  at: Point;
  layer: number;
  exits: Exit[];
  /** The node nearest to it. */
  near: Point;
  onCoil?: boolean;
  /** The pin on this net of a part that is in parallel with this one. */
  parallelTo?: Pin;
  /** A port's ways onto its own ground. */
  groundExits?: Exit[];
  /** Both ends of a hand wire share a number. */
  handWire?: number;
}

/** Two layers of nodes inside the ground ring. A node's number is (layer × height + row) × width + column. */
export interface RoutingField {
  /** The nodes' range, in tracks. */
  range: Rect;
  width: number;
  height: number;
  blocked: Uint8Array;
  /** The extra cost of running close to a coil. */
  toll: Float32Array;
  pins: Pin[];
  /** Ways onto the ring and its bridges. */
  ringExits: Exit[];
}

const TOLL_BESIDE_COIL = 0.3;

export function nodeAt({ range, width, height }: RoutingField, layer: number, { x, y }: Point): number {
  if (x < range.x0 || x > range.x1 || y < range.y0 || y > range.y1) return -1;
  return (layer * height + y - range.y0) * width + x - range.x0;
}

export function trackOf({ range, width, height }: RoutingField, node: number): Point {
  return { x: (node % width) + range.x0, y: (Math.floor(node / width) % height) + range.y0 };
}

export function layerOf({ width, height }: RoutingField, node: number): number {
  return node < width * height ? LOW : TOP;
}

export function routingField(brief: Brief, site: Site): RoutingField {
  const { rules, design } = brief;
  const range = grow(site.frame, -ringTracks(brief));
  const [width, height] = [range.x1 - range.x0 + 1, range.y1 - range.y0 + 1];
  const nodes = 2 * width * height;
  const field: RoutingField = {
    range,
    width,
    height,
    blocked: new Uint8Array(nodes),
    toll: new Float32Array(nodes),
    pins: [],
    ringExits: [],
  };
  const fromOrigin = translation({ x: -site.originNm.x, y: -site.originNm.y });
  const boxOf = (rect: Rect): Rect => blockedNodes(rules, placeRect(fromOrigin, rect));
  const paint = (values: Uint8Array | Float32Array, box: Rect, layers: number[], value: number): void => {
    for (const layer of layers) {
      for (let y = Math.max(box.y0, range.y0); y <= Math.min(box.y1, range.y1); y++) {
        for (let x = Math.max(box.x0, range.x0); x <= Math.min(box.x1, range.x1); x++)
          values[nodeAt(field, layer, { x, y })] = value;
      }
    }
  };
  const nearest = ({ x, y }: Point): Point => ({
    x: Math.round((x - site.originNm.x) / rules.pitchNm),
    y: Math.round((y - site.originNm.y) / rules.pitchNm),
  });
  const exitOf = (at: Point, layer: number, box: Rect, side: Side): Exit => {
    const track = escapeNode(rules, box, placePoint(fromOrigin, at), side);
    const end = nodeNm(brief, site.originNm, track);
    const alongY = OUTWARD[side].x === 0;
    const turn = alongY ? { x: at.x, y: end.y } : { x: end.x, y: at.y };
    const farther = { x: track.x + Math.sign(turn.x - end.x), y: track.y + Math.sign(turn.y - end.y) };
    const straight = samePoint(turn, end);
    return {
      node: nodeAt(field, layer, track),
      alongY: alongY === straight,
      length: manhattan(end, at) / rules.pitchNm,
      points: straight ? [at, end] : [at, turn, end],
      shadow: straight ? -1 : nodeAt(field, layer, farther),
    };
  };

  site.parts.forEach(({ cell, placement, nets }, index) => {
    const box = boxOf(placeRect(placement, reservedRect(rules, cell, brief.growth)));
    if (isCoil(cell.type)) paint(field.toll, grow(box, 1), [LOW, TOP], TOLL_BESIDE_COIL);
    paint(field.blocked, box, [LOW, TOP], 1);
    cell.terminals.forEach((terminal, slot) => {
      const at = placePoint(placement, terminal.at);
      const layer = layerIndex(rules, terminal.layer);
      const exits = terminal.sides.map((side) => exitOf(at, layer, box, orientSide(placement, side)));
      field.pins.push({
        net: nets[slot],
        owner: design.components[index].name,
        at,
        layer,
        exits,
        near: nearest(at),
        onCoil: isCoil(cell.type),
      });
    });
  });
  brief.handWires.forEach(({ net, wire }, handWire) => {
    const layer = layerIndex(rules, wire.layer);
    const boxes = wireRects({ ...wire, widthNm: Math.max(wire.widthNm, rules.wireNm) }).map(boxOf);
    for (const box of boxes) paint(field.blocked, box, [layer], 1);
    handWireEnds(wire.points).forEach(({ at, side }, end) => {
      const exits = [exitOf(at, layer, boxes[end === 0 ? 0 : boxes.length - 1], side)];
      field.pins.push({ net, owner: `the wire on ${net}`, at, layer, exits, near: nearest(at), handWire });
    });
  });

  // Seen from outside, the field is left through the box that is everything beyond one of its sides.
  const beyond = (side: Side): Rect => {
    const edge = range[EDGE_OF[side]] + OUTWARD[side].x + OUTWARD[side].y;
    return { x0: edge, x1: edge, y0: edge, y1: edge };
  };
  const inward = (side: Side): Side => SIDES[(SIDES.indexOf(side) + 2) % 4];
  const ring = ringRectNm(brief, site);
  const halfNm = openingHalfNm(brief);
  for (const side of SIDES) {
    const level = OUTWARD[side].x === 0;
    const padsInRing = site.ports.some((port) => port.side === side && port.feedNm === 0);
    const openingsNm = site.ports
      .filter((port) => port.side === side)
      .map(({ onRing }) => (level ? onRing.x : onRing.y));
    for (let track = level ? range.x0 : range.y0; track <= (level ? range.x1 : range.y1); track++) {
      const alongNm = (level ? site.originNm.x : site.originNm.y) + track * rules.pitchNm;
      const at = level ? { x: alongNm, y: ring[EDGE_OF[side]] } : { x: ring[EDGE_OF[side]], y: alongNm };
      const toPortNm = Math.min(...openingsNm.map((openingNm) => Math.abs(openingNm - alongNm)));
      const clearNm = rules.wireNm / 2 + rules.spaceNm;
      if (toPortNm >= brief.pads.pitchNm - brief.pads.sizeNm / 2 && toPortNm >= halfNm + rules.landingNm + clearNm) {
        field.ringExits.push(exitOf(at, TOP, beyond(side), inward(side)));
        // Vias stay out from under the pads, where a probe would press on them.
        const pastPads = toPortNm >= brief.pads.pitchNm + (padsInRing ? 1 : -1) * (brief.pads.sizeNm / 2) + clearNm;
        const under = exitOf(at, LOW, beyond(side), inward(side));
        if (pastPads) field.ringExits.push({ ...under, length: under.length + 1, underRing: true });
      } else if (toPortNm <= halfNm - clearNm) field.ringExits.push(exitOf(at, LOW, beyond(side), inward(side)));
    }
  }

  const floating = site.parts.flatMap(({ nets }, index) =>
    nets.length === 2 && !nets.includes(GROUND_NET) ? [design.components[index].name] : [],
  );
  const ends = floating.map((owner) => field.pins.filter((pin) => pin.owner === owner));
  for (const pins of ends) {
    const others = ends.find(
      (other) => other !== pins && other.every(({ net }) => pins.some((pin) => pin.net === net)),
    );
    for (const pin of pins) pin.parallelTo = others?.find(({ net }) => net === pin.net);
  }

  const isOpen = (exit: Exit): boolean => exit.node >= 0 && field.blocked[exit.node] === 0;
  for (const pin of field.pins) pin.exits = pin.exits.filter(isOpen);
  field.ringExits = field.ringExits.filter(isOpen);
  site.ports.forEach((port, index) => {
    const at = signalStart(brief, port);
    const { name, net } = design.ports[index];
    const exits = [exitOf(at, TOP, beyond(port.side), inward(port.side))].filter(isOpen);
    const isBeside = ({ points }: Exit): boolean =>
      manhattan(points[0], port.onRing) <= brief.pads.pitchNm + brief.pads.sizeNm + rules.wireNm;
    field.pins.push({
      net,
      owner: name,
      at,
      layer: TOP,
      exits,
      near: exits[0] ? trackOf(field, exits[0].node) : nearest(at),
      groundExits: field.ringExits.filter(isBeside),
    });
  });
  return field;
}
