import { goalFrequencies, mergeFrequencies } from '../circuit/frequencies.js';
import { peaksOfGoals } from '../circuit/worst-points.js';
import type { Design } from '../design/design.js';
import { holdsAt } from '../design/specification.js';
import { bareSchematicAt } from './intent.js';

/** No gap in a band is wider than this share of its frequency, unless that would take more than `mostSteps`. */
const GAP = { share: 0.1, leastSteps: 2, mostSteps: 5, slack: 1.3 };
/** A peak of the schematic nearer than this share of a step to another sample adds nothing. */
const PEAK_CLEARANCE = 0.2;

/**
 * The few frequencies that stand for the goals while tuning, each of which costs a field solution: the goals' points
 * and edges, the schematic's ripple peaks, and the middles of wide gaps.
 */
export function tuningFrequencies(design: Design): number[] {
  const bands = design.goals.filter((goal) => goal.band);
  const stepOf = ({ frequenciesHz: [fromHz, toHz] }: (typeof bands)[number]): number => {
    const steps = Math.ceil((toHz - fromHz) / (GAP.share * toHz));
    return (toHz - fromHz) / Math.min(Math.max(steps, GAP.leastSteps), GAP.mostSteps);
  };
  const samplesHz = goalFrequencies(design);
  for (const peakHz of peaksOfGoals(design, (hz) => bareSchematicAt(design, [hz]).s[0]).flat()) {
    const clearanceHz = PEAK_CLEARANCE * Math.min(...bands.filter((band) => holdsAt(band, peakHz)).map(stepOf));
    if (samplesHz.every((hz) => Math.abs(hz - peakHz) > clearanceHz)) samplesHz.push(peakHz);
  }
  for (const band of bands) {
    const insideHz = samplesHz.filter((hz) => holdsAt(band, hz)).sort((a, b) => a - b);
    for (const [index, toHz] of insideHz.slice(1).entries()) {
      const gapHz = toHz - insideHz[index];
      const steps = Math.ceil(gapHz / (GAP.slack * stepOf(band)));
      for (let step = 1; step < steps; step++) samplesHz.push(Math.round(toHz - (step * gapHz) / steps));
    }
  }
  return mergeFrequencies([], samplesHz);
}
