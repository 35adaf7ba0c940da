import type { Verdict } from '../verify/verdict.js';
import { counted, fixed, formatFrequency, percent, significant } from './numbers.js';
import type { GoalReport, Report } from './report.js';
import { type Entry, judged } from './table.js';

export type Fact = [label: string, value: Entry];

/** The one line to read before using the files. */
export function statusOf(report: Report): Entry {
  if (report.status === 'failed-checks') return judged('FAILED CHECKS: do not tape out', false);
  if (report.status === 'missed-goals') return judged('MISSED GOALS: the best layout found, checked clean', false);
  if (report.stage === 'draft') return judged('Draft: drawn and checked, not extracted', true);
  if (report.stage === 'tuned') return judged('Tuned: checked clean, goals met in simulation', true);
  return judged('Extracted: checked clean, not tuned', true);
}

export function drcOutcome({ violations }: Verdict): Entry {
  return judged(violations.length === 0 ? 'clean' : counted(violations.length, 'violation'), violations.length === 0);
}

export function lvsOutcome({ lvs }: Verdict): Entry {
  if (!lvs) return 'not run';
  return judged(lvs.match ? 'matches' : counted(lvs.mismatches.length, 'mismatch', 'mismatches'), lvs.match);
}

export function goalsOutcome({ goals, stage }: Report): Entry | undefined {
  if (goals.length === 0) return undefined;
  const missed = goals.filter(({ met }) => !met);
  const worst = goals.reduce((a, b) => (b.marginDb < a.marginDb ? b : a));
  const where = `${fixed(Math.abs(worst.marginDb), 2)} dB (${describeGoalPoint(worst)})`;
  if (missed.length === 0) return judged(`all ${goals.length} met, the closest by ${where}`, true);
  const enforced = stage === 'tuned' ? '' : '; not enforced without tuning';
  return judged(`${missed.length} of ${goals.length} missed, the worst by ${where}${enforced}`, false);
}

export function describeGoalPoint({ parameter, frequencyHz }: Pick<GoalReport, 'parameter' | 'frequencyHz'>): string {
  return `${parameter} at ${formatFrequency(frequencyHz)}`;
}

export function describeProcess({ pdk }: Report): string {
  if (pdk.assumedFigures === 0) return `${pdk.name}, none of its ${pdk.figures} figures assumed`;
  return `${pdk.name}, ${pdk.assumedFigures} of its ${pdk.figures} figures assumed: replace them with the foundry's before a tape-out`;
}

export function describeSimulation({ extraction }: Report): string | undefined {
  if (!extraction) return undefined;
  const model = `quasi-static model of ${counted(extraction.unknowns, 'unknown')}`;
  return `simulated, not measured (${model}, valid to ${formatFrequency(Number(extraction.validToHz.toPrecision(3)))})`;
}

export function areaFacts({ die, area, frequenciesHz }: Report): Fact[] {
  const size = `${significant(die.widthMm, 5)} × ${significant(die.heightMm, 5)} mm = ${significant(die.areaMm2)} mm²`;
  const electrical = `${die.areaLambda2.toExponential(3)} λ0² at ${formatFrequency(Math.max(...frequenciesHz))}`;
  return present([
    ['Die', `${size}, ${electrical}`],
    [
      'Budget',
      die.budgetMm2
        ? `${significant(die.budgetMm2)} mm², of which the die takes ${percent(die.areaMm2 / die.budgetMm2)}`
        : undefined,
    ],
    ['Core', `${significant(area.coreMm2)} mm², ${percent(area.coreMm2 / die.areaMm2)} of the die`],
    ['Utilisation', `${percent(area.utilisation)} of the die is under parts`],
    ['Wafer', die.grossPerWafer === undefined ? undefined : counted(die.grossPerWafer, 'gross die')],
  ]);
}

export function summaryFacts(report: Report): Fact[] {
  return present([
    ['Status', statusOf(report)],
    ...areaFacts(report),
    ['DRC', drcOutcome(report.checks)],
    ['LVS', lvsOutcome(report.checks)],
    ['Goals', goalsOutcome(report)],
    ['S-parameters', describeSimulation(report)],
    ['Process', describeProcess(report)],
  ]);
}

function present(facts: [string, Entry | undefined][]): Fact[] {
  return facts.filter((fact): fact is Fact => fact[1] !== undefined);
}
