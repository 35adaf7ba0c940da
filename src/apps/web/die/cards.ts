import { formatQuantity } from '../../../base/format.js';
import { formatPartValue } from '../../../design/part-value.js';
import { padsOf } from '../../../layout/layout.js';
import { dimensionEntries, fixed, formatChange, significant } from '../../../report/numbers.js';
import { printable } from '../../../report/printable.js';
import type { ComponentReport, Report } from '../../../report/report.js';
import type { Fact } from '../../../report/summary.js';
import { button, type Child, element, factsNode } from '../dom.js';
import type { DieData } from '../page-data.js';
import type { Selection } from './die-index.js';

type Select = (selection: Selection | undefined) => void;

/** What the page says of a part or a net. With `select`, its neighbours are links. `shape` replaces its dimensions. */
export function cardContent(data: DieData, { kind, name }: Selection, select?: Select, shape?: Child): Child[] {
  const links = (label: string, linked: Selection['kind'], names: string[]): Child =>
    names.length > 0 &&
    element(
      'p',
      { class: 'links' },
      element('span', { class: 'note' }, label),
      ...[...new Set(names)].map((other) =>
        select
          ? button(other, () => select({ kind: linked, name: other }), { class: 'link' })
          : element('span', {}, other),
      ),
    );
  if (kind === 'net') {
    const { parts, ports } = membersOf(data, name);
    return [
      title(name, 'net'),
      ports.length > 0 && factsNode([['Port', ports.join(', ')]]),
      links('Parts', 'part', parts),
    ];
  }
  const part = data.report.components.find((component) => component.name === name);
  if (!part) return [];
  return [
    title(name, part.type.replace('-', ' ')),
    element(
      'div',
      { class: 'columns' },
      factsNode(valueFacts(part, data.report)),
      shape ?? factsNode(shapeFacts(part)),
    ),
    links('Nets', 'net', part.nets),
  ];
}

export function netsOf({ layout }: DieData): string[] {
  const named = [...padsOf(layout), ...layout.wiring].map(({ net }) => net);
  return [...new Set([...layout.parts.flatMap(({ nets }) => nets), ...named])];
}

export function membersOf({ layout }: DieData, net: string): { parts: string[]; ports: string[] } {
  return {
    parts: layout.parts.filter(({ nets }) => nets.includes(net)).map(({ name }) => name),
    ports: padsOf(layout)
      .filter((port) => port.net === net)
      .map(({ name }) => name),
  };
}

function title(name: string, kind: string): HTMLElement {
  return element('h3', {}, printable(name), element('span', { class: 'note' }, kind));
}

function valueFacts(part: ComponentReport, { stage }: Report): Fact[] {
  const { nominal, target, achieved, q, extracted } = part;
  const facts: Fact[] = [];
  if (stage === 'tuned' && nominal !== undefined) facts.push(['Nominal', formatPartValue(nominal, part)]);
  facts.push(
    ['Target', formatPartValue(target, part)],
    ['Achieved', formatPartValue(achieved, part)],
    ['Error', formatChange(achieved, target, 2)],
  );
  if (q !== undefined) facts.push(['Q', fixed(q, 1)]);
  if (extracted?.selfResonanceHz) facts.push(['Self-resonance', formatQuantity(extracted.selfResonanceHz, 'Hz', 3)]);
  return facts;
}

function shapeFacts({ kind, dimensions, footprint, atUm }: ComponentReport): Fact[] {
  return [
    ...dimensionEntries({ kind, dimensions }).map(
      ([label, text]): Fact => [label[0].toUpperCase() + label.slice(1), text],
    ),
    ['Area', `${significant(footprint.areaUm2 / 1e6, 3)} mm²`],
    ['Centre', `${atUm.map((value) => significant(value, 8)).join(', ')} µm`],
  ];
}
