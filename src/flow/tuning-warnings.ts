import { formatQuantity } from '../base/format.js';
import { goalReports } from '../circuit/goals.js';
import type { Design } from '../design/design.js';
import { isGuard } from '../optimise/guards.js';
import { BALANCE_LIMITS } from '../optimise/intent.js';
import { MISSED, UNBALANCED } from '../optimise/merit.js';
import { hasFixedDie } from './plan.js';
import type { Round } from './round.js';

/** What tuning gave up, though no goal of the user's says so. The design has its guards. */
export function tuningWarnings(guarded: Design, round: Round): string[] {
  return [...guardWarnings(guarded, round), ...balanceWarnings(guarded, round)];
}

function balanceWarnings(design: Design, { merit }: Round): string[] {
  if (merit < UNBALANCED || merit >= MISSED) return [];
  const remedy = hasFixedDie(design) ? '' : ' Balance comes second to area here; in a fixed die it comes first.';
  return [
    `The mirrored ports differ by more than ${BALANCE_LIMITS.amplitudeDb} dB or ${BALANCE_LIMITS.phaseDeg}°.${remedy}`,
  ];
}

function guardWarnings({ goals }: Design, { network }: Round): string[] {
  return goalReports({ goals: goals.filter(isGuard) }, network)
    .filter((guard) => !guard.met)
    .map(
      ({ parameter, valueDb, frequencyHz }) =>
        `${parameter} is ${valueDb.toFixed(1)} dB at ${formatQuantity(frequencyHz, 'Hz', 3)}, well short of the schematic. Give it a goal if it matters.`,
    );
}
