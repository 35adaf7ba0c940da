import type { Point, Rect } from '../geometry/shapes.js';
import { type Placement, placePoint, placeRect } from '../geometry/transform.js';

/** A centre-line with mitred corners, whose segments run at multiples of 45°. Only parts have diagonals. */
export interface Wire {
  layer: string;
  widthNm: number;
  points: Point[];
  /** Metal drawn past the first and the last point. Absent means flush. */
  extensionsNm?: [number, number];
}

/** A rectangle in which current may flow both ways: a capacitor plate, a pad or a contact. */
export interface Plate {
  layer: string;
  rect: Rect;
}

/** Cuts from one metal up to another. The landing is drawn on both, and on every metal between. */
export interface ViaStack {
  bottom: string;
  top: string;
  at: Point;
  landing: Rect;
  cuts: { layer: string; rect: Rect }[];
}

/** A place on a conductor: on a wire's centre-line, in a plate, or at a via stack's centre. */
export interface Tap {
  layer: string;
  at: Point;
}

/** The thin dielectric between two plates. Its value, from the PDK's figures, is the whole plate-to-plate capacitance. */
export interface PlateCapacitance {
  top: Tap;
  bottom: Tap;
  capacitanceF: number;
}

/** A film between two contacts. Its centre-line runs from one contact's edge to the other's. */
export interface FilmResistance {
  from: Tap;
  to: Tap;
  body: Wire;
  resistanceOhm: number;
}

/**
 * The one description from which both the polygons and the solver's mesh come.
 * On one layer, conductors join where centre-lines meet or cross, and where a centre-line, a via stack's centre or a
 * tap lies in a plate (edges included). A wire may run on through a plate of its layer; there the plate is the metal.
 */
export interface Conductors {
  wires: Wire[];
  plates: Plate[];
  vias: ViaStack[];
  capacitances: PlateCapacitance[];
  resistances: FilmResistance[];
}

export function conductorsOf(some: Partial<Conductors>): Conductors {
  return { wires: [], plates: [], vias: [], capacitances: [], resistances: [], ...some };
}

export function joinConductors(sets: readonly Conductors[]): Conductors {
  return {
    wires: sets.flatMap((set) => set.wires),
    plates: sets.flatMap((set) => set.plates),
    vias: sets.flatMap((set) => set.vias),
    capacitances: sets.flatMap((set) => set.capacitances),
    resistances: sets.flatMap((set) => set.resistances),
  };
}

export function placeTap(placement: Placement, { layer, at }: Tap): Tap {
  return { layer, at: placePoint(placement, at) };
}

export function placeConductors(placement: Placement, conductors: Conductors): Conductors {
  const placeWire = (wire: Wire): Wire => ({ ...wire, points: wire.points.map((p) => placePoint(placement, p)) });
  const placePlate = ({ layer, rect }: Plate): Plate => ({ layer, rect: placeRect(placement, rect) });
  return {
    wires: conductors.wires.map(placeWire),
    plates: conductors.plates.map(placePlate),
    vias: conductors.vias.map((via) => ({
      ...via,
      at: placePoint(placement, via.at),
      landing: placeRect(placement, via.landing),
      cuts: via.cuts.map(placePlate),
    })),
    capacitances: conductors.capacitances.map(({ top, bottom, capacitanceF }) => ({
      top: placeTap(placement, top),
      bottom: placeTap(placement, bottom),
      capacitanceF,
    })),
    resistances: conductors.resistances.map(({ from, to, body, resistanceOhm }) => ({
      from: placeTap(placement, from),
      to: placeTap(placement, to),
      body: placeWire(body),
      resistanceOhm,
    })),
  };
}
