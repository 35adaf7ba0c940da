import { formatPlace } from '../../../base/format.js';
import { type Rect, rectCentre } from '../../../geometry/shapes.js';
import { performanceSections } from '../../../report/goal-sections.js';
import { printable } from '../../../report/printable.js';
import { type Fault, faultsOf } from '../../../report/scene.js';
import { drcOutcome, lvsOutcome, statusOf } from '../../../report/summary.js';
import { button, type Child, element, factsNode, noteNode, sectionNode, titled } from '../dom.js';
import type { DieData } from '../page-data.js';

const MOST_FAULTS_LISTED = 500;

export function checksPanel({ report }: DieData, zoomTo: (box: Rect) => void): Child[] {
  const faults = faultsOf(report.checks);
  const outcomes = factsNode([
    ['Status', statusOf(report)],
    ['DRC', drcOutcome(report.checks)],
    ['LVS', lvsOutcome(report.checks)],
  ]);
  return [
    titled('Checks', outcomes, noteNode('DRC and LVS read the polygons back from the GDSII.')),
    faults.length > 0 &&
      titled(
        'Faults',
        element(
          'ol',
          { class: 'faults' },
          ...faults.slice(0, MOST_FAULTS_LISTED).map((fault) => faultItem(fault, zoomTo)),
        ),
        faults.length > MOST_FAULTS_LISTED && noteNode(`The first ${MOST_FAULTS_LISTED} of ${faults.length}.`),
      ),
    report.warnings.length > 0 &&
      titled('Warnings', element('ul', {}, ...report.warnings.map((text) => element('li', {}, text)))),
    ...performanceSections(report).map(sectionNode),
  ];
}

function faultItem({ check, rule, message, box }: Fault, zoomTo: (box: Rect) => void): HTMLElement {
  const heading = printable(`${check} ${rule}`);
  const link = box && button(`${heading} at ${formatPlace(rectCentre(box))}`, () => zoomTo(box), { class: 'link' });
  return element('li', {}, link ?? element('b', {}, heading), element('div', {}, printable(message)));
}
