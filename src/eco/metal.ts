import { GROUND_NET } from '../design/design.js';
import type { WireRole } from '../document/document.js';
import {
  type Point,
  type Rect,
  rectAround,
  rectBetween,
  rectGap,
  rectHeight,
  rectWidth,
  type Side,
  samePoint,
} from '../geometry/shapes.js';
import { wireRects } from '../layout/rects.js';
import { BACK_METAL, metalsBetween, type Pdk } from '../pdk/pdk.js';
import type { Draft, DraftPad, DraftPart, DraftVia, DraftWire, Wiring } from './draft.js';

interface MetalBase {
  net: string;
  layers: string[];
  rect: Rect;
  /** Where other conductors join it, as the solver has it: a centre-line, a point, or the whole of a pad. */
  core: Rect;
  role: WireRole;
}

/** A straight piece of a wire. */
export interface Segment extends MetalBase {
  kind: 'segment';
  owner: DraftWire;
  from: Point;
  to: Point;
}

export interface Landing extends MetalBase {
  kind: 'via';
  owner: DraftVia;
}

export interface Pad extends MetalBase {
  kind: 'pad';
  owner: DraftPad;
  at: Point;
}

/** A part's terminal. Its metal belongs to the part, so its `rect` is a point. */
export interface Pin extends MetalBase {
  kind: 'pin';
  owner: DraftPart;
  name: string;
  at: Point;
  sides: Side[];
  /** The plate in whose middle it lies. A hand wire may end anywhere in that. */
  plate?: Rect;
}

export type Metal = Segment | Landing | Pad | Pin;

export function pointRect(at: Point): Rect {
  return rectBetween(at, at);
}

export function segmentsOf(wire: DraftWire): Segment[] {
  const points = wire.points.filter((point, index) => index === 0 || !samePoint(point, wire.points[index - 1]));
  return wireRects({ ...wire, points }).map((rect, index) => ({
    kind: 'segment',
    owner: wire,
    net: wire.net,
    role: wire.role,
    layers: [wire.layer],
    rect,
    core: rectBetween(points[index], points[index + 1]),
    from: points[index],
    to: points[index + 1],
  }));
}

export function landingOf(pdk: Pdk, via: DraftVia): Landing {
  return {
    kind: 'via',
    owner: via,
    net: via.net,
    role: via.role,
    layers: metalsBetween(pdk, via.bottom, via.top),
    rect: rectAround(via.at, via.widthNm, via.heightNm),
    core: pointRect(via.at),
  };
}

export function isBackVia(metal: Metal): boolean {
  return metal.kind === 'via' && metal.owner.bottom === BACK_METAL;
}

/** A ground pad that several ports name counts once. */
export function padsOf(layer: string, { ports, biasPads }: Draft): Pad[] {
  const padOf = (owner: DraftPad, net: string, at: Point): Pad => {
    const rect = rectAround(at, owner.padNm);
    return { kind: 'pad', owner, net, role: 'frame', layers: [layer], rect, core: rect, at };
  };
  const grounds = ports
    .flatMap((port) => port.grounds.map((at) => padOf(port, GROUND_NET, at)))
    .filter((pad, index, all) => all.findIndex(({ at }) => samePoint(at, pad.at)) === index);
  return [...[...ports, ...biasPads].map((pad) => padOf(pad, pad.net, pad.at)), ...grounds];
}

export function metalOf(pdk: Pdk, { wires, vias }: Wiring): Metal[] {
  return [...wires.flatMap(segmentsOf), ...vias.map((via) => landingOf(pdk, via))];
}

export function shareLayer(a: Metal, b: Metal): boolean {
  return a.layers.some((layer) => b.layers.includes(layer));
}

export function areJoined(a: Metal, b: Metal): boolean {
  return a.net === b.net && rectGap(coreFor(a, b), coreFor(b, a)) <= 0 && shareLayer(a, b);
}

/** The part of `metal` that `other` may join. */
export function coreFor(metal: Metal, other: Metal): Rect {
  return (metal.kind === 'pin' && other.role === 'hand' && metal.plate) || metal.core;
}

export function runsAlongX({ from, to }: Segment): boolean {
  return from.y === to.y;
}

export function lengthOf({ core }: Metal): number {
  return rectWidth(core) + rectHeight(core);
}

/** What two rectangles share; along an axis where they share nothing, the gap between them. */
export function between(a: Rect, b: Rect): Rect {
  return rectBetween(
    { x: Math.max(a.x0, b.x0), y: Math.max(a.y0, b.y0) },
    { x: Math.min(a.x1, b.x1), y: Math.min(a.y1, b.y1) },
  );
}

/** The gaps along x and y, each zero where the two overlap along it. */
export function gapsBetween(a: Rect, b: Rect): [number, number] {
  return [Math.max(0, a.x0 - b.x1, b.x0 - a.x1), Math.max(0, a.y0 - b.y1, b.y0 - a.y1)];
}

/** As a wire runs. */
export function distanceBetween(a: Rect, b: Rect): number {
  const [x, y] = gapsBetween(a, b);
  return x + y;
}

export function describe(metal: Metal): string {
  if (metal.kind === 'pin') return `terminal ${metal.name} of ${metal.owner.name}`;
  if (metal.kind === 'pad') return `${metal.net === GROUND_NET ? 'a ground pad' : 'the pad'} of ${metal.owner.name}`;
  if (isBackVia(metal)) return 'a via to the back metal';
  if (metal.role === 'frame') return metal.net === GROUND_NET ? 'the ground ring' : `the feed on net ${metal.net}`;
  return `${metal.role === 'hand' ? 'the hand' : 'a'} ${metal.kind === 'via' ? 'via' : 'wire'} on net ${metal.net}`;
}
