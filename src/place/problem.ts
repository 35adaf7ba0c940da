import type { SearchConfig } from '../floorplan/search-config.js';
import type { Rect, Side } from '../geometry/shapes.js';
import type { Orientation } from '../geometry/transform.js';

// The placer's input and output, all in tracks. Plain data, so a case can be saved and replayed.

export interface InstancePin {
  /** Where its wire reaches the routing grid, relative to the instance. */
  x: number;
  y: number;
  /** The way it faces; both are zero for a pin that can be reached from any side. */
  outX: number;
  outY: number;
  layer: number;
}

/** One way to put an instance down. */
export interface Variant {
  /** The nodes that it blocks, relative to the instance. */
  box: Rect;
  /** In the order of the instance's nets. */
  pins: InstancePin[];
  cost: number;
  /** A part's sketch and orientation, and whether its first two nets are on each other's terminal. */
  sketch: number;
  orientation: Orientation;
  swapped: boolean;
  /** A port's side. */
  side?: Side;
}

export interface Instance {
  name: string;
  /** A port is a row of pads on a side, and a pad one that is pinned. A wire is one straight piece of a wire given by hand. */
  kind: 'part' | 'port' | 'pad' | 'wire';
  /** Indices of nets; ground is 0. */
  nets: number[];
  /** What wire costs at each of its pins. 1 if absent. */
  weights?: number[];
  variants: Variant[];
  /** Free tracks that a coil keeps to other coils; 0 for anything else. */
  coilGap: number;
  /** Free tracks that it keeps to the ring. */
  ringGap: number;
  /** Extra free tracks all round, added where routing was stuck. */
  halo: number;
  fixedX?: number;
  fixedY?: number;
  /** The sign of its y, where that is settled. */
  half?: number;

  /** An unpaired part on one of two mirrored nets. It is wired after the pins that have images. */
  isUnpaired?: boolean;
  /** A through-substrate via. It moves like a part, but keeps the gap that pads do. */
  isVia?: boolean;
  /** The cost of each track away from the axis. */
  axisPull: number;
  /** The instance that mirrors this one, variant for variant, and the instance that this one mirrors. */
  follower?: number;
  leader?: number;
}

export interface PlacementProblem {
  instances: Instance[];
  netCount: number;
  /** The frame, which is the ground ring's centre-line, is then centred on y = 0. */
  symmetric: boolean;
  /** Free tracks between any two instances. */
  gap: number;
  /** The length of wire that a bend or a via is worth. */
  bendTracks: number;
  /** Where there is no ground ring: the free tracks between two rows of pads, and what the frame must take in. */
  padMap?: { gap: number; leastFrame: Rect };
  /** From the frame to the first track inside it that a wire may use. */
  ringTracks: number;
  /** From a port's signal pad to each corner of its side, toward the lower and the higher coordinate. */
  cornerTracks: Record<Side, [number, number]>;
  /** Pairs of coils, and what they pay over the cube of the distance between their centres. */
  couplings: { first: number; second: number; strength: number }[];
  /** The frame stays within these bounds and spans. */
  limits: Rect;
  maxSpanX: number;
  maxSpanY: number;
  /** What the die adds around the frame, on each axis. */
  rimTracks: number;
  maxAspect: number;
  areaWeight: number;
  config: SearchConfig['annealing'];
}

export interface Positions {
  x: number[];
  y: number[];
  variant: number[];
  frame: Rect;
}

export interface Arrangement extends Positions {
  cost: number;
  /** No two instances are too close, and all lie within the frame. */
  legal: boolean;
}

/** Stands for no limit, and survives JSON. */
export const UNLIMITED = 1_000_000;
export const GROUND = 0;
/** A ground strap is wide, so a track of it adds less inductance than one of signal wire. */
export const GROUND_TRACK = 0.6;

export function isPinned(instance: Instance): boolean {
  return instance.kind !== 'port' && instance.fixedX !== undefined;
}

/** The side of a square with the area that a typical part takes, gaps included. */
export function typicalSizeTracks({ instances, gap }: PlacementProblem): number {
  const parts = instances.filter((instance) => instance.kind === 'part');
  return (
    Math.sqrt(
      parts.reduce((sum, instance) => sum + instanceAreaTracks(instance, gap), 0) / Math.max(parts.length, 1),
    ) || 4
  );
}

export function instanceAreaTracks({ variants, halo }: Instance, gap: number): number {
  const margin = 1 + gap + 2 * halo;
  return Math.min(...variants.map(({ box }) => (box.x1 - box.x0 + margin) * (box.y1 - box.y0 + margin)));
}
