import { printable } from './printable.js';
import type { Section } from './sections.js';
import { type TextOptions, tableLines } from './terminal.js';

/** Titled tables for a terminal, outside a build's report. */
export function sectionsText(sections: Section[], options: TextOptions): string {
  const blocks = sections.map(({ title, note, table }) => [
    printable(title),
    ...(note ? [`  ${printable(note)}`] : []),
    ...tableLines(table, options),
  ]);
  return blocks.map((lines) => lines.join('\n')).join('\n\n');
}
