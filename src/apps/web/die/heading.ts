import { counted, significant } from '../../../report/numbers.js';
import { printable } from '../../../report/printable.js';
import type { Report } from '../../../report/report.js';
import { describeProcess, drcOutcome, goalsOutcome, lvsOutcome, statusOf } from '../../../report/summary.js';
import { type Entry, entryText } from '../../../report/table.js';
import { button, type Child, element } from '../dom.js';

export const STALE_NOTE = 'The design has changed since this die was drawn, and has not been checked as it stands.';

export function staleHeadingOf({ name }: Report): Child[] {
  return [
    element('h1', {}, printable(name)),
    element('span', { class: 'chip caution', title: STALE_NOTE }, 'Not checked'),
  ];
}

/** The die's name and size, and a chip for each verdict that opens the tab with its details. */
export function headingOf(report: Report, open: (tab: string) => void): Child[] {
  const { die, goals, checks, warnings, pdk } = report;
  const chip = (
    text: string,
    detail: Entry,
    tab: string,
    tone = typeof detail === 'string' ? '' : detail.tone,
  ): HTMLElement => button(text, () => open(tab), { class: `chip ${tone}`, title: entryText(detail) });
  const [drc, lvs, goalsMet] = [drcOutcome(checks), lvsOutcome(checks), goalsOutcome(report)];
  const size = `${significant(die.widthMm, 5)} × ${significant(die.heightMm, 5)} mm, ${significant(die.areaMm2)} mm²`;
  const stageWord = report.stage[0].toUpperCase() + report.stage.slice(1);
  const stage = { ok: stageWord, 'failed-checks': 'Do not tape out', 'missed-goals': 'Missed goals' }[report.status];
  return [
    element('h1', {}, printable(report.name)),
    element('span', { class: 'size' }, size),
    chip(stage, statusOf(report), 'Checks', report.status === 'ok' ? '' : 'bad'),
    chip(`DRC ${entryText(drc)}`, drc, 'Checks'),
    chip(`LVS ${entryText(lvs)}`, lvs, 'Checks'),
    goalsMet && chip(`${goals.filter(({ met }) => met).length} of ${goals.length} goals met`, goalsMet, 'Checks'),
    warnings.length > 0 && chip(counted(warnings.length, 'warning'), warnings.join('\n'), 'Checks', 'caution'),
    pdk.assumedFigures > 0 &&
      chip(`${pdk.name}: ${pdk.assumedFigures} assumed`, describeProcess(report), 'Process', 'caution'),
  ];
}
