import { percent, significant } from '../../../report/numbers.js';
import type { Report } from '../../../report/report.js';
import { breakdownSection, layersSection } from '../../../report/sections.js';
import { areaFacts } from '../../../report/summary.js';
import { type Child, element, factsNode, sectionNode, swatch, tableNode, titled } from '../dom.js';
import type { DieData } from '../page-data.js';

export function areaPanel({ report }: DieData): Child[] {
  const uses = Object.keys(report.area.breakdownMm2);
  const { title, table } = breakdownSection(report);
  const breakdown = tableNode(table);
  for (const [index, use] of uses.entries()) breakdown.tBodies[0].rows[index].cells[0].prepend(swatch(`var(--${use})`));
  return [
    titled('Size', factsNode(areaFacts(report))),
    titled(title, ...areaBar(report), breakdown),
    sectionNode(layersSection(report)),
  ];
}

/** The die's shares side by side, on a scale that ends at the budget where there is one. */
function areaBar({ die, area }: Report): HTMLElement[] {
  const fullMm2 = Math.max(die.areaMm2, die.budgetMm2 ?? 0);
  const shares = Object.entries(area.breakdownMm2).map(([use, areaMm2]) => {
    const share = element('span', { title: `${use}: ${percent(areaMm2 / die.areaMm2)}` });
    Object.assign(share.style, { width: `${(100 * areaMm2) / fullMm2}%`, background: `var(--${use})` });
    return share;
  });
  const end = die.budgetMm2 === undefined ? 'smallest die found' : 'budget';
  return [
    element(
      'div',
      { class: 'area-bar', role: 'img', 'aria-label': 'Shares of the die, as in the table below' },
      ...shares,
    ),
    element(
      'p',
      { class: 'note ends' },
      element('span', {}, '0'),
      element('span', {}, `${end}: ${significant(die.budgetMm2 ?? die.areaMm2)} mm²`),
    ),
  ];
}
