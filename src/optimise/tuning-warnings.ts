import { formatQuantity } from '../base/format.js';
import { goalReports } from '../circuit/goals.js';
import type { Design } from '../design/design.js';
import type { Network } from '../rf/network.js';
import { impliedGoals } from './intent.js';
import type { Objective } from './objective.js';

/** What tuning gave up, though no goal of the user's says so. */
export function tuningWarnings(design: Design, objective: Objective, network: Network): string[] {
  return [...guardWarnings(design, objective, network), ...balanceWarnings(design, objective, network)];
}

function balanceWarnings(design: Design, { score, guardsBalance }: Objective, network: Network): string[] {
  const missed = goalReports({ ...design, goals: impliedGoals(design) }, network).filter(({ met }) => !met);
  if (missed.length === 0 || score(network).goalMiss > 0) return [];
  const names = [...new Set(missed.map(({ parameter }) => parameter))];
  const subject = design.symmetry.length > 0 ? 'mirrored ports' : 'balanced ports';
  const remedy = guardsBalance ? '' : ' Balance comes second to area here; in a fixed die it comes first.';
  const goal = `{ imbalance: [${names[0].replace('/', ', ')}], … }`;
  return [
    `The ${subject} differ by more than the implied goal on ${names.join(' and ')} allows.${remedy} A goal ${goal} takes its place.`,
  ];
}

function guardWarnings(design: Design, { guards }: Objective, network: Network): string[] {
  return goalReports({ ...design, goals: guards }, network)
    .filter((guard) => !guard.met)
    .map(
      ({ parameter, valueDb, frequencyHz }) =>
        `${parameter} is ${valueDb.toFixed(1)} dB at ${formatQuantity(frequencyHz, 'Hz', 3)}, well short of the schematic. Give it a goal if it matters.`,
    );
}
