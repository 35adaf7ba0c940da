import type { FixedFigures, LengthLimits } from './conditions.js';
import type { DividerValues } from './modes.js';

export interface DividerRequest {
  /** One band or two, in any order. */
  bandsHz: number[];
  /** 50 Ω if absent. */
  impedanceOhm?: number;
  /** Part values in H, F or Ω, and the lines' lengths (degrees) and impedances in the upper band. */
  fixed?: FixedFigures;
  /** A limit that is given here is kept. One that is absent is the paper's, and is widened if the bands need it. */
  limits?: Partial<LengthLimits>;
}

/** The classic lumped Wilkinson divider: a C-L-C quarter wave in each arm, with the two input capacitors as one. */
export type ClassicValues = Record<'L' | 'Cin' | 'Cout' | 'R', number>;

/** In dB, at one band. */
export interface BandFigures {
  frequencyHz: number;
  S11: number;
  S21: number;
  /** Equal to S33. */
  S22: number;
  S23: number;
}

interface DividerBase {
  /** Ascending. */
  bandsHz: number[];
  impedanceOhm: number;
  ideal: BandFigures[];
  /** With the Q that the process is expected to give each coil, and not retuned. */
  withLoss: BandFigures[];
  /** The parts alone, without wiring, spacing or pads. */
  partsAreaMm2: number;
  /** What the user should know, such as that the limits were widened. */
  notes: string[];
}

export interface ClassicDivider extends DividerBase {
  kind: 'classic';
  values: ClassicValues;
}

export interface DualBandDivider extends DividerBase {
  kind: 'dual-band';
  values: DividerValues;
  fixed: FixedFigures;
  /** Those that the solution was found within. */
  limits: LengthLimits;
}

export type Divider = ClassicDivider | DualBandDivider;
