import { printable } from '../../report/printable.js';
import type { Section } from '../../report/sections.js';
import type { Fact } from '../../report/summary.js';
import { type Entry, narrowed, type Table } from '../../report/table.js';

export type Child = Node | string | undefined | false;
type Attributes = Record<string, string | number | boolean | undefined>;

/** The only way the page makes HTML. Strings become text nodes, so a user's text is never parsed as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? '' : `${value}`);
  }
  fill(node, ...children);
  return node;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== undefined && child !== false));
}

export function button(label: Child, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const node = element('button', { type: 'button', ...attributes }, label);
  node.addEventListener('click', onClick);
  return node;
}

export function checkbox(checked: boolean, onChange: (checked: boolean) => void): HTMLInputElement {
  const input = element('input', { type: 'checkbox', checked });
  input.addEventListener('change', () => onChange(input.checked));
  return input;
}

export function swatch(colour: string, hollow = false): HTMLElement {
  const node = element('span', { class: hollow ? 'swatch hollow' : 'swatch' });
  node.style.color = colour;
  return node;
}

function entryNode(entry: Entry): Child {
  return typeof entry === 'string' ? printable(entry) : element('span', { class: entry.tone }, printable(entry.text));
}

export function tableNode({ columns, rows }: Table): HTMLTableElement {
  const align = (column: number): Attributes => ({ class: columns[column].numeric && 'numeric' });
  const body = element('tbody');
  for (const row of rows) {
    body.append(element('tr', {}, ...row.map((entry, column) => element('td', align(column), entryNode(entry)))));
  }
  const headings = columns.map(({ heading }, column) => element('th', { scope: 'col', ...align(column) }, heading));
  return element('table', {}, element('thead', {}, element('tr', {}, ...headings)), body);
}

export function sectionNode({ title, note, table }: Section): Child {
  if (table.rows.length === 0) return undefined;
  return titled(title, element('div', { class: 'scrolls' }, tableNode(narrowed(table))), note && noteNode(note));
}

export function titled(title: string, ...children: Child[]): HTMLElement {
  return element('section', {}, element('h2', {}, title), ...children);
}

export function noteNode(text: string): HTMLElement {
  return element('p', { class: 'note' }, text);
}

export function factsNode(facts: Fact[]): HTMLElement {
  return element(
    'dl',
    {},
    ...facts.flatMap(([label, value]) => [element('dt', {}, label), element('dd', {}, entryNode(value))]),
  );
}

export function download(name: string, data: string | Uint8Array): void {
  const url = URL.createObjectURL(new Blob([data as BlobPart], { type: 'application/octet-stream' }));
  element('a', { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export function chooseFile(use: (file: File) => void): void {
  const input = element('input', { type: 'file' });
  input.addEventListener('change', () => input.files?.[0] && use(input.files[0]));
  input.click();
}

/** Runs `draw` at most once a frame, however often the result is called. */
export function oncePerFrame(draw: () => void): () => void {
  let pending = false;
  return () => {
    if (pending) return;
    pending = true;
    requestAnimationFrame(() => {
      pending = false;
      draw();
    });
  };
}
