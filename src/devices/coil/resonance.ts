import { formatQuantity } from '../../base/format.js';
import type { Cell } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import { candidateOf } from './coil-search.js';
import { problemOf, targetsOf } from './estimate.js';
import { shapeOfCell } from './winding.js';

/**
 * Self-resonance over the working frequency. Below 2 a coil's inductance is a third above its value. Closed forms place
 * the resonance only roughly, so they speak up later.
 */
const LEAST_RATIO = { extracted: 2, estimated: 1.5 };

/** For a built-in coil that has not been extracted. */
export function estimatedResonanceWarning(pdk: Pdk, name: string, cell: Cell, workingHz: number): string | undefined {
  const problem = problemOf(pdk, { type: cell.type, options: cell.options, frequencyHz: workingHz, dimensions: {} });
  const { detuning } = candidateOf(problem, shapeOfCell(cell), targetsOf(cell.achieved)[0]);
  return detuningWarning(name, detuning, workingHz);
}

/** `detuning` is the working frequency over the estimated self-resonance, squared. */
export function detuningWarning(name: string, detuning: number, workingHz: number): string | undefined {
  const resonanceHz = workingHz / Math.sqrt(detuning);
  return resonanceHz < LEAST_RATIO.estimated * workingHz
    ? warning(name, `about ${formatQuantity(resonanceHz, 'Hz', 2)}`)
    : undefined;
}

export function extractedResonanceWarning(name: string, resonanceHz: number, workingHz: number): string | undefined {
  return resonanceHz < LEAST_RATIO.extracted * workingHz
    ? warning(name, formatQuantity(resonanceHz, 'Hz', 3))
    : undefined;
}

function warning(name: string, frequency: string): string {
  return `${name} resonates at ${frequency}, too near the working frequency to act as a plain inductor.`;
}
