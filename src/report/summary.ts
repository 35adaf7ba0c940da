import type { UnmeasuredPart, Verdict } from '../verify/verdict.js';
import { describeFinishing } from './finishing.js';
import { describeGoalPoint, formatMargin } from './goal-text.js';
import { counted, formatFrequency, percent, significant } from './numbers.js';
import type { Report } from './report.js';
import { type Entry, judged } from './table.js';

export type Fact = [label: string, value: Entry];

const NAMES_SHOWN = 4;

/** The one line to read before using the files. */
export function statusOf(report: Report): Entry {
  if (report.status === 'failed-checks') return judged('FAILED CHECKS: do not tape out', false);
  const { unmeasured } = report.checks.lvs ?? {};
  const but = unmeasured ? `; ${unmeasuredNames(unmeasured)} not measured` : '';
  if (report.status === 'missed-goals')
    return judged(`MISSED GOALS: the best layout found, checked clean${but}`, false);
  if (report.stage === 'draft') return judged(`Draft: drawn and checked, not extracted${but}`, true);
  if (report.stage === 'tuned') return judged(`Tuned: checked clean, goals met in simulation${but}`, true);
  return judged(`Extracted: checked clean, not tuned${but}`, true);
}

export function drcOutcome({ violations, uncheckedRules }: Verdict): Entry {
  if (violations.length > 0) return judged(counted(violations.length, 'violation'), false);
  return uncheckedRules ? `no violation, but ${uncheckedRules.join(' and ')} not checked` : judged('clean', true);
}

/** It says "matches" only when every part was measured. */
export function lvsOutcome({ lvs }: Verdict): Entry {
  if (!lvs) return 'not run';
  const faults = lvs.mismatches.filter(({ kind }) => kind !== 'unmeasured').length;
  const mismatches = counted(faults, 'mismatch', 'mismatches');
  if (!lvs.unmeasured) return judged(lvs.match ? 'matches' : mismatches, lvs.match);
  const unmeasured = `${unmeasuredNames(lvs.unmeasured)} not measured`;
  if (lvs.match) return `connections agree, ${unmeasured}`;
  return judged(`${faults > 0 ? mismatches : 'not confirmed'}, ${unmeasured}`, false);
}

function unmeasuredNames(parts: UnmeasuredPart[]): string {
  const names = [...new Set(parts.map(({ name }) => name))];
  return names.length > NAMES_SHOWN ? counted(names.length, 'part') : names.join(', ');
}

export function goalsOutcome({ goals, stage }: Report): Entry | undefined {
  if (goals.length === 0) return undefined;
  const missed = goals.filter(({ met }) => !met);
  const worst = goals.reduce((a, b) => (b.marginDb < a.marginDb ? b : a));
  const where = `${formatMargin(worst)} (${describeGoalPoint(worst)})`;
  if (missed.length === 0) return judged(`all ${goals.length} met, the closest by ${where}`, true);
  const enforced = stage === 'tuned' ? '' : '; not enforced without tuning';
  return judged(`${missed.length} of ${goals.length} missed, the worst by ${where}${enforced}`, false);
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
    [
      'Not needed',
      area.spareMm2
        ? `about ${significant(area.spareMm2)} mm², ${percent(area.spareMm2 / die.areaMm2)} of the die`
        : undefined,
    ],
    ['Utilisation', `${percent(area.utilisation)} of the die is under parts`],
    ['Wafer', die.grossPerWafer === undefined ? undefined : counted(die.grossPerWafer, 'gross die')],
  ]);
}

export function summaryFacts(report: Report): Fact[] {
  return present([
    ['Status', statusOf(report)],
    ...areaFacts(report),
    ['Finishing', report.finishing && describeFinishing(report.finishing)],
    ['DRC', drcOutcome(report.checks)],
    ['LVS', lvsOutcome(report.checks)],
    ['Goals', goalsOutcome(report)],
    ['S-parameters', describeSimulation(report)],
    ['Ring and fill', (report.extraction && report.finishing?.effect) || undefined],
    ['Process', describeProcess(report)],
  ]);
}

function present(facts: [string, Entry | undefined][]): Fact[] {
  return facts.filter((fact): fact is Fact => fact[1] !== undefined);
}
