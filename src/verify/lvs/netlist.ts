import type { Device as PartDevice, Structure } from '../../devices/device.js';
import { DEVICES } from '../../devices/registry.js';
import type { Shape } from '../../geometry/polygons.js';
import type { Point } from '../../geometry/shapes.js';
import type { Tap } from '../../layout/conductors.js';
import type { DrawnCoil, Piece } from '../coils.js';

/** Wiring that vias join. */
export interface DrawnNet {
  pieces: Piece[];
}

export interface Pin extends Tap {
  net: DrawnNet;
}

/** What is wrong inside a part. It completes a sentence that starts with the part's name. */
export interface Fault {
  kind: 'open' | 'short' | 'value';
  text: string;
  at: Point;
}

/** A part as the polygons show it. */
export interface Device {
  kind: Structure;
  /** The marker or the film, in which its name stands. */
  shape: Shape;
  at: Point;
  pins: Pin[];
  /** Which of three pins is the join, when its layer tells. */
  joinPin?: number;
  /** Measured from the polygons; for a coil, what the build recorded under its name. */
  value?: number | number[];
  /** The kind that a film's companions make of it. */
  resistorKind?: string;
  coil?: DrawnCoil;
  /** A coil's inductance matrix from its polygons, for currents that enter by each pin. */
  leadInductancesH?: number[][];
  /** The drawn parts, in parallel or in series, that this one stands for. Its shape is the first's. */
  members?: Device[];
  /** Its members do not all have their first pin toward its own. */
  facesBothWays?: boolean;
  names: string[];
  faults: Fault[];
}

export interface PinLabel extends Tap {
  text: string;
  /** Absent when there is no wiring under the text. */
  net?: DrawnNet;
  /** Whether an opening in the passivation lets a probe reach the metal under the text. */
  exposed: boolean;
}

export interface DrawnNetlist {
  nets: DrawnNet[];
  devices: Device[];
  labels: PinLabel[];
  /** Where wiring meets a through-substrate via. All are on one net, that of the back metal, which is ground. */
  backVias: Pin[];
}

/** The plain device of its structure, by which to name a part that the design lacks. */
export function likeliestDevice({ kind }: Device): PartDevice {
  return DEVICES.all.find(({ structure }) => structure === kind) as PartDevice;
}

export function nounOf(device: Device): string {
  return device.coil ? 'coil' : likeliestDevice(device).type;
}
