import { printable } from './printable.js';
import type { Report } from './report.js';
import { padsSection, reportSections } from './sections.js';
import { summaryFacts } from './summary.js';
import type { Entry, Table } from './table.js';

export function reportMarkdown(report: Report): string {
  const facts = summaryFacts(report).map(([label, value]) => `- ${label}: ${entryMarkdown(value)}`);
  const warnings = report.warnings.map((warning) => `- Warning: ${escapeMarkdown(warning)}`);
  const sections = [...reportSections(report), padsSection(report)]
    .filter(({ table }) => table.rows.length > 0)
    .flatMap(({ title, note, table }) => [
      `## ${title}`,
      ...(note ? [escapeMarkdown(note)] : []),
      tableMarkdown(table),
    ]);
  return `${[`# ${escapeMarkdown(report.name)}`, [...facts, ...warnings].join('\n'), ...sections].join('\n\n')}\n`;
}

export function tableMarkdown({ columns, rows }: Table): string {
  return [
    columns.map(({ heading }) => escapeMarkdown(heading)),
    columns.map(({ numeric }) => (numeric ? '---:' : '---')),
    ...rows.map((row) => row.map(entryMarkdown)),
  ]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

function entryMarkdown(entry: Entry): string {
  if (typeof entry === 'string') return escapeMarkdown(entry);
  return entry.tone === 'bad' ? `**${escapeMarkdown(entry.text)}**` : escapeMarkdown(entry.text);
}

/** An underscore inside a word is not emphasis, so `out_a` stays as it is. */
export function escapeMarkdown(text: string): string {
  return printable(text)
    .replace(/[\\`*[\]|~#$]|(?<![\p{L}\d])_|_(?![\p{L}\d])|:(?=\/\/)/gu, '\\$&')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}
