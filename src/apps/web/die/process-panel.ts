import { describeProcess } from '../../../report/summary.js';
import { tableOf } from '../../../report/table.js';
import { type Child, element, noteNode, tableNode, titled } from '../dom.js';
import type { DieData } from '../page-data.js';
import { ASSUMED_MARK, crossSection } from './cross-section.js';

export function processPanel({ pdk, report }: DieData): Child[] {
  const figures = tableNode(
    tableOf(pdk.figures, [
      { heading: 'Figure', entry: ({ path }) => path },
      { heading: 'Value', numeric: true, entry: ({ text }) => text },
      { heading: 'Source', entry: ({ source }) => source },
    ]),
  );
  for (const [index, { source }] of pdk.figures.entries()) {
    figures.tBodies[0].rows[index].cells[2].classList.toggle('caution', source === 'assumed');
  }
  return [
    titled(
      'Cross-section',
      crossSection(pdk),
      noteNode(`${ASSUMED_MARK} marks an assumed figure. Heights are in µm above the substrate, not to scale.`),
      element('p', {}, `${describeProcess(report)}.`),
      noteNode(pdk.description),
    ),
    titled('Figures', element('div', { class: 'scrolls' }, figures)),
  ];
}
