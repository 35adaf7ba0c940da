import { contentKey, memo } from '../base/memo.js';
import { type Component, centreFrequencyHz, type Design } from '../design/design.js';
import { capacitanceRangeF } from '../devices/capacitor.js';
import { reachH } from '../devices/coil/coil-search.js';
import { problemOf } from '../devices/coil/estimate.js';
import { resistanceRangeOhm } from '../devices/resistor.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Range } from './variables.js';

/** Coil ranges come from closed forms, so tuning keeps just clear of their ends. */
const COIL_MARGIN = 1.05;

const rememberReach = memo<[number, number]>(200);

/** The values that a part's cell can draw. */
export function partLimits(design: Design, pdk: Pdk, name: string): Range {
  const part = design.components.find((candidate) => candidate.name === name);
  if (!part) throw new Error(`The design has no part ${name}`);
  const frequencyHz = centreFrequencyHz(design);
  const key = JSON.stringify([contentKey(pdk), frequencyHz, part.type, part.dimensions, part.cell]);
  const [min, max] = rememberReach(key, () => reachOf(pdk, part, frequencyHz));
  return { min, max };
}

function reachOf(pdk: Pdk, { type, dimensions, cell }: Component, frequencyHz: number): [number, number] {
  if (cell !== undefined) return [0, Infinity];
  if (type === 'capacitor') return capacitanceRangeF(pdk, dimensions);
  if (type === 'resistor') return resistanceRangeOhm(pdk, dimensions);
  const [leastH, mostH] = reachH(problemOf(pdk, { type, frequencyHz, dimensions }));
  return [type === 'inductor' ? leastH * COIL_MARGIN : 0, mostH / COIL_MARGIN];
}
