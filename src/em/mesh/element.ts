import type { Section } from '../green/section.js';
import type { Footprint, Mitred } from './footprint.js';

/** A straight piece of conductor, whose current or charge is uniform along it and a sum of modes across it. */
export interface Element extends Mitred {
  section: Section;
}

/** Every element is made here, with the same fields in the same order, which keeps the inner loops fast. */
export function elementOf(footprint: Footprint & Partial<Mitred>, section: Section): Element {
  const { x, y, alongX, alongY, length, width, startSlant = 0, endSlant = 0 } = footprint;
  return { x, y, alongX, alongY, length, width, startSlant, endSlant, section };
}

export function countModes(elements: readonly Element[]): number {
  return elements.reduce((sum, { section }) => sum + section.modes, 0);
}
