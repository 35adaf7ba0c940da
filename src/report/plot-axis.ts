export interface Axis {
  label: string;
  /** An end that is absent is the first round figure beyond the data. */
  min?: number;
  max?: number;
}

export interface Scale {
  place(value: number): number;
  holds(value: number): boolean;
  ticks: { at: number; text: string }[];
}

const MOST_INTERVALS = 8;

/** Maps the axis onto the picture, from `start` to `end`, with ticks at round figures. */
export function scaleFor(axis: Axis, data: number[], start: number, end: number): Scale {
  const finite = data.filter(Number.isFinite);
  let low = axis.min ?? finite.reduce((least, value) => Math.min(least, value), finite[0] ?? 0);
  let high = axis.max ?? finite.reduce((most, value) => Math.max(most, value), low);
  if (!(high > low)) {
    const half = Math.abs(low) * 0.1 || 1;
    [low, high] = [low - half, low + half];
  }
  const step = roundStep((high - low) / MOST_INTERVALS);
  if (axis.min === undefined) low = step * Math.floor(low / step - 0.05 * Math.abs(Math.sign(low)));
  if (axis.max === undefined) high = step * Math.ceil(high / step + 0.05 * Math.abs(Math.sign(high)));
  const place = (value: number): number => Number((start + ((value - low) / (high - low)) * (end - start)).toFixed(1));
  const decimals = Math.min(Math.max(0, -Math.floor(Math.log10(step) + 1e-9)), 12);
  const ticks: Scale['ticks'] = [];
  for (let count = Math.ceil(low / step - 1e-9); count <= high / step + 1e-9; count++) {
    ticks.push({ at: place(count * step), text: (count * step + 0).toFixed(decimals).replace('-', '−') });
  }
  return { place, holds: (value) => value >= low && value <= high, ticks };
}

function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((round) => round * decade >= least * (1 - 1e-9)) ?? 10);
}
