import type { SearchConfig } from '../floorplan/search-config.js';
import { LOW, TOP } from '../floorplan/tracks.js';
import type { Point, Rect } from '../geometry/shapes.js';

/** A way from a pin onto the routing grid. */
export interface AccessPoint {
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
  exits: AccessPoint[];
  /** The node nearest to it. */
  near: Point;
  onCoil?: boolean;
  /** How much the goals feel the wire here. 1 if absent. */
  weight?: number;
  /** The pin on this net of a part that is in parallel with this one. */
  parallelTo?: Pin;
  /** A port's ways onto its own ground. */
  groundAccess?: AccessPoint[];
  /** Both ends of a hand wire share a number. */
  handWire?: number;
}

/** Two layers of nodes inside the ground ring. A node's number is (layer × height + row) × width + column. */
export interface RoutingGrid {
  /** The nodes' range, in tracks. */
  range: Rect;
  width: number;
  height: number;
  blocked: Uint8Array;
  /** The extra cost of running close to a coil. */
  extraCost: Float32Array;
  pins: Pin[];
  config: SearchConfig['routing'];
  /** The length of wire that a bend is worth. */
  bendTracks: number;
  /** Whether wires are routed narrower than they are meant to be drawn. */
  isNarrow: boolean;
  /** Ways onto the ring and its bridges, or onto the ground pads. */
  ringAccess: AccessPoint[];
  /** Of a die without a ring; else none. */
  groundPads: Pin[];
  /** The back metal joins them all, and carries the return. */
  hasBackGround: boolean;
}

export function nodeAt({ range, width, height }: RoutingGrid, layer: number, { x, y }: Point): number {
  if (x < range.x0 || x > range.x1 || y < range.y0 || y > range.y1) return -1;
  return (layer * height + y - range.y0) * width + x - range.x0;
}

export function trackOf({ range, width, height }: RoutingGrid, node: number): Point {
  return { x: (node % width) + range.x0, y: (Math.floor(node / width) % height) + range.y0 };
}

export function tracksFromEdge({ range }: RoutingGrid, { x, y }: Point): number {
  return Math.min(x - range.x0, range.x1 - x, y - range.y0, range.y1 - y);
}

export function layerOf({ width, height }: RoutingGrid, node: number): number {
  return node < width * height ? LOW : TOP;
}
