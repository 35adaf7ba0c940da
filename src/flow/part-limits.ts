import { capacitanceRangeF } from '../cells/capacitor.js';
import { reachH } from '../cells/coil-search.js';
import { problemOf } from '../cells/estimate.js';
import { resistanceRangeOhm } from '../cells/resistor.js';
import { centreFrequencyHz, type Design } from '../design/design.js';
import type { Pdk } from '../pdk/pdk.js';

/** Coil ranges come from closed forms, so tuning keeps clear of their ends. */
const COIL_MARGIN = 1.3;

/** The values that each part's cell can draw. */
export function partLimits(design: Design, pdk: Pdk): (name: string) => { min: number; max: number } {
  const frequencyHz = centreFrequencyHz(design);
  const known = new Map<string, [number, number]>();
  const rangeOf = ({ type, dimensions, cell }: Design['components'][number]): [number, number] => {
    if (cell !== undefined) return [0, Infinity];
    if (type === 'capacitor') return capacitanceRangeF(pdk, dimensions);
    if (type === 'resistor') return resistanceRangeOhm(pdk, dimensions);
    const [leastH, mostH] = reachH(problemOf(pdk, { type, frequencyHz, dimensions }));
    return type === 'inductor' ? [leastH * COIL_MARGIN, mostH / COIL_MARGIN] : [0, mostH / COIL_MARGIN];
  };
  return (name) => {
    const part = design.components.find((candidate) => candidate.name === name);
    if (!part) throw new Error(`The design has no part ${name}`);
    const key = JSON.stringify([part.type, part.dimensions, part.cell]);
    const [min, max] = known.get(key) ?? rangeOf(part);
    known.set(key, [min, max]);
    return { min, max };
  };
}
