import type { Rect } from '../../geometry/shapes.js';
import type { Tap } from '../../layout/conductors.js';
import type { MetalLayer, Slab, Stack } from '../../pdk/pdk.js';
import type { Contact } from '../solve/network.js';
import type { Footprint, Mitred } from './footprint.js';
import type { PlateGrid } from './plate-grid.js';

/** Current enters at `plus` and leaves at the `minus` taps, which the probe joins. */
export interface Port {
  plus: Tap;
  minus: Tap[];
  /** With no `minus`: the return is a distant ground, which only capacitance and the substrate reach. */
  isSingleEnded?: boolean;
}

export interface Bar extends Footprint, Partial<Pick<Mitred, 'startSlant' | 'endSlant'>> {
  layer: string;
  from: Contact;
  to: Contact;
  dcResistanceOhm: number;
  /** Inductance that its current saves by cutting the corner at a junction. */
  savedH?: number;
  inPlate: boolean;
}

/** The cuts of one via layer in a stack, as one upright box. */
export interface Post extends Slab {
  rect: Rect;
  branch: Contact;
  resistanceOhm: number;
  /** One of the four plated walls of a hole through the substrate. */
  isWall?: boolean;
}

/** The conductors as branches between numbered nodes. */
export interface Mesh {
  stack: Stack;
  nodes: number;
  bars: Bar[];
  posts: Post[];
  shorts: Contact[];
  grids: PlateGrid[];
  ports: Contact[];
  /** The back metal, if a via or a port reaches it. One of the shorts holds it at the charges' zero of potential. */
  backMetal?: Contact;
  /** Metal drawn past a node: a wire's extension, or a via's landing. */
  deadEndsUm: Map<Contact, number>;
  contactAt(tap: Tap): Contact;
}

export function metalResistanceOhm(
  { conductivitySPerM, thicknessNm }: MetalLayer,
  { length, width }: Footprint,
): number {
  return length / width / (conductivitySPerM * thicknessNm * 1e-9);
}
