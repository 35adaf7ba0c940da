import { type Rect, rectBetween } from '../../../geometry/shapes.js';

const NM_PER_UNIT: Readonly<Record<string, number>> = { nm: 1, um: 1e3, mm: 1e6 };
const LENGTH = /([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)[\s)\]]*([num]m)?/g;
const FARTHEST_NM = 2 ** 32;

/** A point or a box, as typed or as copied from a message or from KLayout. Lengths are in µm, or in the last unit given. */
export function parsePlace(written: string): Rect | undefined {
  const text = written.toLowerCase().replace(/[µμ]/g, 'u').replaceAll('−', '-');
  const lengths = [...text.matchAll(LENGTH)];
  const isPlain = /^(at)?[\sxy=:,;()[\]]*$/.test(text.replace(LENGTH, '').trim());
  if (!isPlain || /\d\.\d*\./.test(text) || (lengths.length !== 2 && lengths.length !== 4)) return undefined;
  // In "12,5 30,5" the commas may be decimal marks, or may part the corners of a box.
  if (lengths.length === 4 && !/[.([]|(,.*){3}/.test(text) && /\d,\d/.test(text)) return undefined;
  const common = lengths.at(-1)?.[2] ?? 'um';
  const values = lengths.map(([, number, unit = common]) => Number(number) * NM_PER_UNIT[unit]);
  const [x, y, otherX = x, otherY = y] = values;
  return values.every((nm) => Math.abs(nm) <= FARTHEST_NM)
    ? rectBetween({ x, y }, { x: otherX, y: otherY })
    : undefined;
}
