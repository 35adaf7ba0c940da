// The tuner's port model of an extracted die: it gives the response for other values with no field solution.
import { judgedNetwork } from '../../../circuit/embedding.js';
import { goalFrequencies, sweepFrequencies } from '../../../circuit/frequencies.js';
import { type GoalResult, goalReports } from '../../../circuit/goals.js';
import { devicesOf } from '../../../design/devices-of.js';
import { figureAt, mapFigures, type PartModel } from '../../../devices/device.js';
import type { SavedDesign } from '../../../document/saved.js';
import { extractDie } from '../../../em/extract-die.js';
import type { ComplexMatrix } from '../../../numeric/complex-matrix.js';
import { drawnModel, makeSurrogate, tuningPorts } from '../../../optimise/surrogate.js';
import type { Network } from '../../../rf/network.js';
import type { SavedDie } from './die-edits.js';

/** Plain data, which a worker can post. */
export type PortImpedances = { frequencyHz: number; z: ComplexMatrix }[];

export interface PortModel {
  die: SavedDie;
  impedances: PortImpedances;
}

export function portImpedances({ saved, layout, pdk }: SavedDie): PortImpedances {
  const sweepHz = sweepFrequencies(saved);
  const ports = tuningPorts(layout, devicesOf(saved));
  const options = { mounting: saved.package?.mounting };
  const impedanceAt = extractDie(pdk, layout, ports, Math.max(...goalFrequencies(saved)), options).reduced(sweepHz);
  return sweepHz.map((frequencyHz) => ({ frequencyHz, z: impedanceAt(frequencyHz) }));
}

/**
 * The response of `die`, as goals see it, if its parts were drawn for the values of `wanted`. Undefined if these are the
 * model's own values, or if the model is of another circuit.
 */
export function estimate(
  model: PortModel,
  die: SavedDie,
  wanted: SavedDesign,
): { network: Network; goals: GoalResult[] } | undefined {
  const circuitOf = ({ layout }: SavedDie): string =>
    JSON.stringify(layout.parts.map(({ name, cell, nets }) => [name, cell.type, nets]));
  if (circuitOf(model.die) !== circuitOf(die)) return undefined;
  const changes = new Map<string, PartModel>();
  for (const [index, { name, cell }] of die.layout.parts.entries()) {
    const [from, to] = [die.saved, wanted].map(({ layout }) => layout.parts[index].drawn ?? cell.achieved);
    const value = mapFigures(cell.achieved, (figure, at) => figure * (figureAt(to, at) / figureAt(from, at)));
    const modelled = drawnModel(model.die.layout.parts[index]);
    if (JSON.stringify(value) !== JSON.stringify(modelled.value)) changes.set(name, { ...modelled, value });
  }
  if (changes.size === 0) return undefined;
  const { saved, layout } = model.die;
  const bare = makeSurrogate(saved, layout, model.impedances).predict(changes);
  return { network: judgedNetwork(saved, bare), goals: goalReports(saved, bare) };
}
