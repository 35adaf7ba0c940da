import { decibels } from '../rf/parameters.js';
import type { BandFigures } from './divider.js';
import { type Modes, threePort } from './modes.js';

/** A divider counts as matched when ideal parts give every reflection and the isolation below this. */
export const MATCHED_DB = -30;

export function bandFigures(frequencyHz: number, modes: Modes): BandFigures {
  const { S11, S21, S22, S23 } = threePort(modes);
  return { frequencyHz, S11: decibels(S11), S21: decibels(S21), S22: decibels(S22), S23: decibels(S23) };
}

/** The worst reflection or isolation in any band. */
export function worstMatchDb(bands: BandFigures[]): number {
  return Math.max(...bands.flatMap(({ S11, S22, S23 }) => [S11, S22, S23]));
}
