import type { Point, Polygon, Rect, Side } from '../geometry/shapes.js';
import type { Placement } from '../geometry/transform.js';
import { type Conductors, joinConductors, placeConductors, type Tap } from './conductors.js';
import type { Finish } from './finish.js';

export type PartType = 'inductor' | 'capacitor' | 'resistor' | 'common-inductor' | 'transformer';

/** L + M and L − M of a common inductor, in H. */
export interface EvenOdd {
  even: number;
  odd: number;
}

/** A transformer's two inductances, in H, and their coupling coefficient. */
export interface CoupledValue {
  primary: number;
  secondary: number;
  k: number;
}

/** In H, F or Ω. */
export type PartValue = number | EvenOdd | CoupledValue;

/** What a device's own keys say of a part, such as its shape. */
export type PartOptions = Record<string, string | boolean>;

/** What a registry finds a device by. */
export interface PartKind {
  type: PartType;
  options?: PartOptions;
}

export interface LayerRect {
  layer: string;
  rect: Rect;
}

/** A shape of a mask. */
export interface MaskShape extends LayerRect {
  /** Of a wire with diagonals, whose bounds `rect` then is. */
  polygon?: Polygon;
}

export interface Terminal extends Tap {
  /** A and B, C and D for a second winding, and G or H for a join or a tap. A capacitor's A is its top plate. */
  name: string;
  /** The sides from which a wire may arrive. */
  sides: Side[];
}

/** Shapes with named terminals, in their own coordinates. */
export interface Drawing {
  conductors: Conductors;
  /** Shapes that the conductors do not imply: markers, and the film under a resistor's contacts. */
  shapes: LayerRect[];
  terminals: Terminal[];
  bounds: Rect;
  /** Inside the marker, or on the film. */
  nameAt: Point;
  /** The parameters that were drawn, for the reader. Lengths have names that end in `Um`. */
  dimensions: Record<string, number>;
  /** Its name in the process's table of such parts, if there is one. */
  kind?: string;
}

/** A drawn part. */
export interface Cell extends Drawing, PartKind {
  /** Computed from the snapped geometry. */
  achieved: PartValue;
  /** A coil's Im Z / Re Z at the working frequency; the even mode's for a common inductor. `withQ` sets it. */
  q?: number;
  /** ωL/R of a coil's conductors alone. Tuning scales a coil's series branch by it; it is never shown. */
  seriesQ?: number;
  /** L11 − L22 of a common inductor. */
  skewH?: number;
}

export interface PlacedPart {
  name: string;
  cell: Cell;
  placement: Placement;
  /** The net on each of the cell's terminals, in their order. */
  nets: string[];
  /** The design's value; absent when the part is given by its dimensions alone. */
  nominal?: PartValue;
  /** The value that the cell was sized for: the nominal one, or the tuned one. */
  target?: PartValue;
}

export interface PlacedPad {
  name: string;
  net: string;
  signal: Tap;
  /** Plates and their openings, in die coordinates: its own, then a port's ground pads that no earlier port has. */
  conductors: Conductors;
  openings: LayerRect[];
}

/** The port lies between the signal pad and all of its ground pads, which the probe or the board joins. */
export interface PlacedPort extends PlacedPad {
  /** The nearest, for a pad that lies on no side. */
  side: Side;
  grounds: Tap[];
}

export interface NetWiring {
  net: string;
  conductors: Conductors;
}

/** A finished die, with its origin at the lower left. Plain data, so it can be sent to a worker or saved. */
export interface Layout {
  name: string;
  die: Rect;
  /** The bounds of the parts. */
  core: Rect;
  parts: PlacedPart[];
  ports: PlacedPort[];
  /** Pads that are no ports, and are left open. */
  biasPads?: PlacedPad[];
  wiring: NetWiring[];
  /** Metal that spells the design's name and belongs to no net. */
  lettering: LayerRect[];
  /** Absent until the die is signed off, and on a process that asks for no finishing. */
  finish?: Finish;
}

/** The ports, then the bias pads. */
export function padsOf({ ports, biasPads = [] }: Pick<Layout, 'ports' | 'biasPads'>): PlacedPad[] {
  return [...ports, ...biasPads];
}

/** Every conductor of the circuit, in die coordinates. */
export function dieConductors(layout: Layout): Conductors {
  return joinConductors([
    ...layout.parts.map((part) => placeConductors(part.placement, part.cell.conductors)),
    ...padsOf(layout).map((pad) => pad.conductors),
    ...layout.wiring.map((wiring) => wiring.conductors),
  ]);
}
