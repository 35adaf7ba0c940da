import { formatPartValue } from '../design/part-value.js';
import type { PartValue } from '../layout/layout.js';
import type { Diagnosis } from '../optimise/diagnose.js';
import { describeGoal, describeWhere, formatMargin } from './goal-text.js';
import { fixed } from './numbers.js';
import type { ComponentReport, Report } from './report.js';

const MOST_COILS_NAMED = 3;

/** What limits the missed goals, and what to try, a sentence or two for each cause. */
export function adviceOn(diagnosis: Diagnosis, { goals, components }: Pick<Report, 'goals' | 'components'>): string[] {
  const { undrawn, outOfReach, conflict, bounds, isPackageLimited, coilLoss } = diagnosis;
  const named = (row: number): string => `${describeGoal(goals[row])} (${describeWhere(goals[row])})`;
  const valued = (part: string, value: PartValue): string => {
    const component = components.find(({ name }) => name === part) as ComponentReport;
    return `${part} = ${formatPartValue(value, component)}`;
  };
  const advice: string[] = [];
  if (undrawn) {
    const values = undrawn.map(({ part, value }) => valued(part, value)).join(', ') || 'values within 2 % of these';
    advice.push(
      `The port model meets every goal with ${values}, which tuning could not draw on this floorplan. Try stating them, or a larger die.`,
    );
  }
  if (bounds) {
    const parts = bounds.parts
      .map(({ part, bound, value }) => `${valued(part, value)}, against its "${bound}"`)
      .join('; ');
    advice.push(
      `The port model ${bounds.cures ? 'meets every goal' : 'comes much closer'} with ${parts}. Try lifting that.`,
    );
  }
  if (conflict.length > 0)
    advice.push(
      `${conflict.map(named).join(' and ')} fight each other: the port model meets each alone, but no values were found for them together. Try relaxing one, or a circuit with another section.`,
    );
  for (const row of outOfReach)
    advice.push(
      `No values${bounds ? ' within those bounds' : ''} were found for ${named(row)}, even with no other goal. Try relaxing it, or another circuit.`,
    );
  if (isPackageLimited)
    advice.push('Without the package the port model meets every goal. Try shorter bonds, or more of them to ground.');
  for (const { row, allDb, coils } of coilLoss) {
    const shares = coils
      .slice(0, MOST_COILS_NAMED)
      .map(({ part, q, gainDb }) => `${fixed(gainDb, 2)} dB in ${part} (Q ${fixed(q, 0)})`);
    const remedy =
      allDb > -goals[row].marginDb
        ? 'Try a larger die, or "minQ" on those coils.'
        : 'Even lossless coils would not make that up.';
    advice.push(
      `${named(row)} is missed by ${formatMargin(goals[row])}, and the coils' loss costs it ${fixed(allDb, 2)} dB: ${shares.join(', ')}. ${remedy}`,
    );
  }
  if (advice.length === 0)
    advice.push(
      'No one goal, part or bound was found to be the cause. Try relaxing the missed goals, or a larger die.',
    );
  return advice;
}
