import { printable } from './printable.js';
import type { Report } from './report.js';
import { reportSections, type Section } from './sections.js';
import { summaryFacts } from './summary.js';
import { type Entry, entryText, judged, narrowed, type Table } from './table.js';

interface TextOptions {
  /** Whether to use ANSI colours. */
  colour: boolean;
}

const ANSI = { bold: 1, faint: 2, bad: 31, good: 32 };

/** The report for a terminal. The summary comes last, where it is still on the screen when the build ends. */
export function reportText(report: Report, options: TextOptions = { colour: false }): string {
  const facts: Entry[][] = [
    ...summaryFacts(report),
    ...report.warnings.map((warning) => ['Warning', judged(warning, false)]),
  ];
  const summary = [styled(printable(report.name), 'bold', options), ...alignedLines(facts, [], options)];
  return `${sectionsText(reportSections(report), options)}\n\n${summary.join('\n')}\n`;
}

export function sectionsText(sections: Section[], options: TextOptions): string {
  const blocks = sections.map(({ title, note, table }) => [
    styled(printable(title), 'bold', options),
    ...(note ? [`  ${styled(printable(note), 'faint', options)}`] : []),
    ...tableLines(narrowed(table), options),
  ]);
  return blocks.map((lines) => lines.join('\n')).join('\n\n');
}

/** A table's headings and rows in aligned columns, indented by two spaces. */
export function tableLines({ columns, rows }: Table, options: TextOptions): string[] {
  const numeric = columns.map((column) => column.numeric ?? false);
  const [headings, ...body] = alignedLines([columns.map(({ heading }) => heading), ...rows], numeric, options);
  return [styled(headings, 'faint', options), ...body];
}

function alignedLines(rows: Entry[][], numeric: boolean[], options: TextOptions): string[] {
  const texts = rows.map((row) => row.map((entry) => printable(entryText(entry))));
  const widths = texts[0].map((_, column) => texts.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  return rows.map((row, line) => {
    const cells = row.map((entry, column) => {
      const text = texts[line][column];
      const padding = ' '.repeat(widths[column] - text.length);
      const shown = typeof entry === 'string' ? text : styled(text, entry.tone, options);
      return numeric[column] ? padding + shown : shown + padding;
    });
    return `  ${cells.join('  ')}`.trimEnd();
  });
}

function styled(text: string, style: keyof typeof ANSI, { colour }: TextOptions): string {
  return colour ? `\u001b[${ANSI[style]}m${text}\u001b[0m` : text;
}
