import { formatQuantity } from '../base/format.js';
import { goalReports } from '../circuit/goals.js';
import type { Design } from '../design/design.js';
import { figureAt } from '../devices/device.js';
import { valueNumbers } from '../gds/annotations.js';
import type { PlacedPart } from '../layout/layout.js';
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

/** Wiring explains a part that shrinks. One that has grown this much has another job than it had in the schematic. */
const NOTABLE_GROWTH = 3;

export function growthWarnings(parts: Pick<PlacedPart, 'name' | 'nominal' | 'target'>[]): string[] {
  return parts.flatMap(({ name, nominal, target }) => {
    if (nominal === undefined || target === undefined) return [];
    const growth = Math.max(...valueNumbers(target).map((figure, index) => figure / figureAt(nominal, index)));
    return growth > NOTABLE_GROWTH
      ? [`Tuning made ${name} ${growth.toFixed(1)} times as large as stated. Give it a max if that is too far.`]
      : [];
  });
}
