const PREFIXES = ['f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T'];
const INDEX_OF_UNITY = 5;

/** `formatQuantity(2.1e-9, 'H')` is `2.1 nH`. */
export function formatQuantity(value: number, unit: string, digits = 4): string {
  if (value === 0 || !Number.isFinite(value)) return `${value} ${unit}`;
  const rounded = Number(value.toPrecision(digits));
  const thousands = Math.floor(Math.log10(Math.abs(rounded)) / 3 + 1e-12);
  const index = Math.min(Math.max(thousands + INDEX_OF_UNITY, 0), PREFIXES.length - 1);
  const mantissa = Number((rounded / 1000 ** (index - INDEX_OF_UNITY)).toPrecision(digits));
  return `${mantissa} ${PREFIXES[index]}${unit}`;
}

/** The fewest significant digits, from `least` on, at which a figure does not round to the same as its limit. */
export function digitsApart(value: number, limit: number, least: number): number {
  let digits = least;
  while (digits < 15 && value !== limit && value.toPrecision(digits) === limit.toPrecision(digits)) digits++;
  return digits;
}

export function formatLength(lengthNm: number): string {
  return `${Math.round(lengthNm) / 1000} µm`;
}

export function formatPlace({ x, y }: { x: number; y: number }): string {
  return `(${Math.round(x) / 1000}, ${Math.round(y) / 1000}) µm`;
}
