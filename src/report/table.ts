/** Text, with a verdict where it has one. The words carry the verdict; the tone only colours them. */
export type Entry = string | { text: string; tone: 'good' | 'bad' };

export interface Column<Row> {
  heading: string;
  /** Numbers are aligned to the right. */
  numeric?: boolean;
  /** Left out in a terminal and in the viewer's panel, where lines are short. */
  wide?: boolean;
  /** A column that is undefined in every row is left out. */
  entry: (row: Row) => Entry | undefined;
}

/** Ready to be set as text, Markdown or HTML. */
export interface Table {
  columns: { heading: string; numeric?: boolean; wide?: boolean }[];
  rows: Entry[][];
}

export function tableOf<Row>(rows: readonly Row[], columns: Column<Row>[]): Table {
  const used = columns.filter(({ entry }) => rows.some((row) => entry(row) !== undefined));
  return {
    columns: used.map(({ heading, numeric, wide }) => ({ heading, numeric, wide })),
    rows: rows.map((row) => used.map(({ entry }) => entry(row) ?? '')),
  };
}

export function narrowed({ columns, rows }: Table): Table {
  const keep = (_: unknown, index: number): boolean => !columns[index].wide;
  return { columns: columns.filter(keep), rows: rows.map((row) => row.filter(keep)) };
}

export function entryText(entry: Entry): string {
  return typeof entry === 'string' ? entry : entry.text;
}

export function judged(text: string, good: boolean): Entry {
  return { text, tone: good ? 'good' : 'bad' };
}

/** The words for a value that may be absent. */
export function ifPresent<Value>(value: Value | undefined, format: (value: Value) => string): string | undefined {
  return value === undefined ? undefined : format(value);
}
