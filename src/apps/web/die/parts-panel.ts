import { formatPartValue } from '../../../design/part-value.js';
import { fixed } from '../../../report/numbers.js';
import { coilsSection, tuningSection } from '../../../report/sections.js';
import { ifPresent, type Table, tableOf } from '../../../report/table.js';
import { type Child, element, sectionNode, tableNode } from '../dom.js';
import type { DieData } from '../page-data.js';
import { membersOf, netsOf } from './cards.js';
import type { Selection } from './die-index.js';

export interface RowActions {
  select: (selection: Selection) => void;
  hover: (selection: Selection | undefined) => void;
  zoom: (selection: Selection) => void;
}

export function partsPanel({ report }: DieData, actions: RowActions): Child[] {
  const table = tableOf(report.components, [
    { heading: 'Part', entry: ({ name }) => name },
    { heading: 'Target', numeric: true, entry: (part) => formatPartValue(part.target, part) },
    { heading: 'Achieved', numeric: true, entry: (part) => formatPartValue(part.achieved, part) },
    { heading: 'Q', numeric: true, entry: ({ q }) => ifPresent(q, (value) => fixed(value, 1)) },
    { heading: 'mm²', numeric: true, entry: ({ footprint }) => fixed(footprint.areaUm2 / 1e6, 4) },
  ]);
  const names = report.components.map(({ name }) => name);
  return [
    selectable(table, 'part', names, actions),
    sectionNode(tuningSection(report)),
    sectionNode(coilsSection(report)),
  ];
}

export function netsPanel(data: DieData, actions: RowActions): Child[] {
  const nets = netsOf(data);
  const table = tableOf(
    nets.map((net) => ({ net, ...membersOf(data, net) })),
    [
      { heading: 'Net', entry: ({ net }) => net },
      { heading: 'Port', entry: ({ ports }) => ports.join(', ') },
      { heading: 'Parts', entry: ({ parts }) => parts.join(', ') },
    ],
  );
  return [selectable(table, 'net', nets, actions)];
}

/** Marks the row of the selection, if the panel has one, and scrolls to it. */
export function markSelectedRow(panel: Element, selection: Selection | undefined): void {
  for (const row of panel.querySelectorAll<HTMLElement>('tr[data-kind]')) {
    const selected = row.dataset.kind === selection?.kind && row.dataset.name === selection?.name;
    row.setAttribute('aria-selected', `${selected}`);
    if (!selected) continue;
    row.scrollIntoView({ block: 'nearest' });
    for (const stop of panel.querySelectorAll<HTMLElement>('tr[tabindex="0"]')) stop.tabIndex = -1;
    row.tabIndex = 0;
  }
}

/** One stop for the Tab key, which selects nothing. The arrows select the next row and Space this one, and Enter or a double click zooms. */
function selectable(table: Table, kind: Selection['kind'], names: string[], actions: RowActions): HTMLElement {
  const node = tableNode(table);
  node.className = `selectable ${kind}s`;
  node.setAttribute('role', 'grid');
  const rows = [...node.tBodies[0].rows];
  for (const [index, row] of rows.entries()) {
    const selection = { kind, name: names[index] };
    Object.assign(row.dataset, selection);
    row.tabIndex = index === 0 ? 0 : -1;
    row.addEventListener('click', () => actions.select(selection));
    row.addEventListener('dblclick', () => actions.zoom(selection));
    row.addEventListener('pointerenter', () => actions.hover(selection));
    row.addEventListener('keydown', (event) => {
      const next = {
        ArrowUp: index - 1,
        ArrowDown: index + 1,
        Home: 0,
        End: rows.length - 1,
        Enter: index,
        ' ': index,
      }[event.key];
      if (event.key === 'Enter') actions.zoom(selection);
      if (next === undefined) return;
      event.preventDefault();
      rows[next]?.focus();
      rows[next]?.click();
    });
  }
  node.addEventListener('pointerleave', () => actions.hover(undefined));
  return element('section', { class: 'scrolls' }, node);
}
