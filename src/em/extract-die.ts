import { dieConductors, type Layout } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { type Extraction, extract, type Port } from './extract.js';

/** The solver's own mesh serves up to here. */
const USUAL_HIGHEST_HZ = 10e9;

/** A whole die, on a mesh that serves up to `neededHz`. */
export function extractDie(pdk: Pdk, layout: Layout, ports: Port[], neededHz: number, coarse = false): Extraction {
  const highestHz = neededHz > USUAL_HIGHEST_HZ ? 1.5 * neededHz : undefined;
  return extract(pdk, dieConductors(layout), ports, { coarse, highestHz });
}
