import { formatQuantity } from '../base/format.js';
import { goalReports } from '../circuit/goals.js';
import type { Network } from '../rf/network.js';
import { BALANCE_LIMITS } from './intent.js';
import { isUnbalanced, type Objective } from './objective.js';

/** What tuning gave up, though no goal of the user's says so. */
export function tuningWarnings(objective: Objective, network: Network): string[] {
  return [...guardWarnings(objective, network), ...balanceWarnings(objective, network)];
}

function balanceWarnings({ strains, score, guardsBalance }: Objective, network: Network): string[] {
  if (!isUnbalanced(strains(network)) || score(network).goalMiss > 0) return [];
  const remedy = guardsBalance ? '' : ' Balance comes second to area here; in a fixed die it comes first.';
  return [
    `The mirrored ports differ by more than ${BALANCE_LIMITS.amplitudeDb} dB or ${BALANCE_LIMITS.phaseDeg}°.${remedy}`,
  ];
}

function guardWarnings({ guards }: Objective, network: Network): string[] {
  return goalReports({ goals: guards }, network)
    .filter((guard) => !guard.met)
    .map(
      ({ parameter, valueDb, frequencyHz }) =>
        `${parameter} is ${valueDb.toFixed(1)} dB at ${formatQuantity(frequencyHz, 'Hz', 3)}, well short of the schematic. Give it a goal if it matters.`,
    );
}
