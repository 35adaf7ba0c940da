import type { Shape } from '../../geometry/polygons.js';
import type { Point } from '../../geometry/shapes.js';
import type { Tap } from '../../layout/conductors.js';
import type { PartValue } from '../../layout/layout.js';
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

/** A part as the polygons show it. A coil with three pins is a common inductor. */
export interface Device {
  kind: 'capacitor' | 'resistor' | 'coil';
  /** The marker or the film, in which its name stands. */
  shape: Shape;
  at: Point;
  pins: Pin[];
  /** Which of three pins is the join, when its layer tells. */
  joinPin?: number;
  /** Measured from the polygons; for a coil, what the build recorded under its name. */
  value?: PartValue;
  coil?: DrawnCoil;
  /** A coil's, from its polygons. */
  inductance?: PartValue;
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
}
