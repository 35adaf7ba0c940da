import { evenFrequencies, goalFrequencies } from '../circuit/frequencies.js';
import { remembered } from '../circuit/worst-points.js';
import type { Design } from '../design/design.js';
import { devicesOf } from '../design/devices-of.js';
import { extractDie } from '../em/extract-die.js';
import type { Layout } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { makeSurrogate, type Surrogate, tuningPorts } from './surrogate.js';

/** The port model of one die at any ascending frequencies among its goals' points and bands. */
export type SurrogateAt = (frequenciesHz: number[]) => Surrogate;

/** The solver's reduced model is checked at this many steps of each band. */
const BAND_STEPS = 8;

export function extractSurrogateAt(design: Design, pdk: Pdk, layout: Layout): SurrogateAt {
  const neededHz = goalFrequencies(design);
  const inBandsHz = design.goals.flatMap(({ band, frequenciesHz: [fromHz, toHz] }) =>
    band ? evenFrequencies(fromHz, toHz, BAND_STEPS) : [],
  );
  const extraction = extractDie(pdk, layout, tuningPorts(layout, devicesOf(design)), Math.max(...neededHz), {
    mounting: design.package?.mounting,
  });
  const impedanceAt = remembered(extraction.reduced([...neededHz, ...inBandsHz]));
  return (frequenciesHz) =>
    makeSurrogate(
      design,
      layout,
      frequenciesHz.map((frequencyHz) => ({ frequencyHz, z: impedanceAt(frequencyHz) })),
    );
}
