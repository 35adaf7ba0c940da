import { formatQuantity } from '../base/format.js';
import { valueNumbers } from '../gds/annotations.js';
import type { Drawing, PartValue } from '../layout/layout.js';

/** `counted(1, 'part')` is `1 part`, and `counted(2, 'part')` is `2 parts`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;
}

/** With a true minus sign, and no sign on a value that rounds to zero. */
export function fixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '–' : `${value < 0 ? '−' : ''}∞`;
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) > 0 ? `−${digits}` : digits;
}

export function signed(value: number, decimals: number): string {
  const text = fixed(value, decimals);
  return Number(text) > 0 ? `+${text}` : text;
}

export function significant(value: number, digits = 4): string {
  return `${Number(value.toPrecision(digits))}`.replace(/^-/, '−');
}

export function percent(fraction: number, decimals = 1): string {
  return `${fixed(100 * fraction, decimals)} %`;
}

/** It says 100 % only of exactly that. */
export function percentOfLimit(fraction: number, leastDecimals: number): string {
  let decimals = leastDecimals;
  while (decimals < 12 && fraction !== 1 && Number((100 * fraction).toFixed(decimals)) === 100) decimals++;
  return percent(fraction, decimals);
}

export function formatFrequency(frequencyHz: number): string {
  return formatQuantity(frequencyHz, 'Hz', 5);
}

/** How far a value is from a reference, in percent. */
export function formatChange(value: PartValue, reference: PartValue, decimals: number): string {
  const references = valueNumbers(reference);
  const changes = valueNumbers(value).map((mode, index) => signed(100 * (mode / references[index] - 1), decimals));
  return `${changes.join(' / ')} %`;
}

/** `{ traceUm: 20, turns: 2.5 }` gives `['trace', '20 µm']` and `['turns', '2.5']`. */
export function dimensionEntries({ kind, dimensions }: Pick<Drawing, 'kind' | 'dimensions'>): [string, string][] {
  const { kindNumber: _, ...sizes } = dimensions;
  const entries = Object.entries(sizes).map(([key, value]): [string, string] => [
    key.replace(/Um$/, '').replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`),
    significant(value, 7) + (key.endsWith('Um') ? ' µm' : ''),
  ]);
  return kind ? [['kind', kind], ...entries] : entries;
}

export function describeDimensions(part: Pick<Drawing, 'kind' | 'dimensions'>): string {
  return dimensionEntries(part)
    .map((entry) => entry.join(' '))
    .join(', ');
}
