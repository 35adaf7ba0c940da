// What a die is held to, and what it is connected to meanwhile.

import type { SourceLocation } from '../base/errors.js';
import type { Mounting } from '../layout/mounting.js';
import type { Complex } from '../numeric/complex.js';
import type { Path, PortPair } from '../rf/mixed-mode.js';
import type { TabulatedNetwork } from '../rf/tabulated.js';

/** What a goal limits, if not the level of its parameter. `over` is the parameter that it is divided by. */
export type Measure =
  /** The highest level in the band less the lowest. */
  | { kind: 'ripple' }
  /** How far the ratio's level is from 0 dB. */
  | { kind: 'amplitude'; over: Path }
  /** How far the angle is from `aimDeg`. */
  | { kind: 'phase'; over?: Path; aimDeg: number; limitDeg: number }
  | { kind: 'delay' | 'delay-ripple'; limitS: number };

/** A limit on an S-parameter: on |S| in dB, unless it has a `measure`. */
export interface Goal extends Path {
  sense: 'below' | 'above';
  /** 0 for an angle or a time, whose limit is in its `measure`. */
  limitDb: number;
  frequenciesHz: number[];
  /** Whether `frequenciesHz` are the two edges of a band, all over which the goal holds. */
  band?: boolean;
  measure?: Measure;
  source?: SourceLocation;
}

export interface TouchstoneFile extends TabulatedNetwork {
  /** As the design gives it, relative to the design file. */
  path: string;
  /** Where it was read from. */
  file: string;
}

/** What lies outside one port. */
export interface PortLoad {
  /** What is connected there, in Ω or as a one-port; the design's impedance if absent. */
  termination?: Complex | TouchstoneFile;
  /** A two-port on the way there. Its port 1 faces the termination, and its port 2 the die. */
  block?: TouchstoneFile;
}

/** Z = Z_die + jω (signal · I + ground · ones). */
export interface Package {
  signalH: number;
  groundH: number;
  /** Solved with the die, so Z_die then includes it. */
  mounting?: Mounting;
  source?: SourceLocation;
}

/** The part of a design that says how its die is judged. */
export interface Specification {
  impedanceOhm: number;
  ports: (PortLoad & { name: string; source?: SourceLocation })[];
  goals: Goal[];
  differential?: PortPair[];
  package?: Package;
}

export function isTouchstone(termination: PortLoad['termination']): termination is TouchstoneFile {
  return termination !== undefined && 'frequenciesHz' in termination;
}

export function touchstoneFilesOf({ termination, block }: PortLoad): TouchstoneFile[] {
  return [termination, block].filter(isTouchstone);
}

export function hasPackage(specification: Pick<Specification, 'ports' | 'package'>): boolean {
  return specification.package !== undefined || specification.ports.some(({ block }) => block);
}

/** The bare die between the same terminations. */
export function withoutPackage<Spec extends Specification>(specification: Spec): Spec {
  const ports = specification.ports.map((port) => ({ ...port, block: undefined }));
  return { ...specification, package: undefined, ports };
}

/** The parameter that a goal's own is divided by, for a goal on imbalance. */
export function divisorOf({ measure }: Pick<Goal, 'measure'>): Path | undefined {
  return measure && 'over' in measure ? measure.over : undefined;
}

/** Whether a goal asks anything of a frequency. */
export function holdsAt({ band, frequenciesHz }: Pick<Goal, 'band' | 'frequenciesHz'>, frequencyHz: number): boolean {
  const reaches = (fromHz: number, toHz: number): boolean =>
    frequencyHz >= fromHz * (1 - 1e-9) && frequencyHz <= toHz * (1 + 1e-9);
  return band ? reaches(frequenciesHz[0], frequenciesHz[1]) : frequenciesHz.some((hz) => reaches(hz, hz));
}
