import { fixed } from './numbers.js';
import { plotSvg } from './plot.js';
import { ifPresent, judged, type Table, tableOf } from './table.js';

/** One tuned die. */
export interface TradeoffPoint {
  style: string;
  widthMm: number;
  heightMm: number;
  areaMm2: number;
  grossPerWafer?: number;
  /** The worst of the transmissions that the goals keep above a level, as a positive figure. */
  lossDb: number;
  /** It meets every goal and passes its checks. */
  passes: boolean;
}

export function tradeoffTable(points: TradeoffPoint[]): Table {
  return tableOf(points, [
    { heading: 'Style', entry: (point) => point.style },
    {
      heading: 'Die (mm)',
      numeric: true,
      entry: (point) => `${fixed(point.widthMm, 2)} × ${fixed(point.heightMm, 2)}`,
    },
    { heading: 'Area (mm²)', numeric: true, entry: (point) => fixed(point.areaMm2, 2) },
    { heading: 'Dies a wafer', numeric: true, entry: (point) => ifPresent(point.grossPerWafer, String) },
    { heading: 'Insertion loss (dB)', numeric: true, entry: (point) => fixed(point.lossDb, 3) },
    { heading: 'Goals', entry: (point) => judged(point.passes ? 'met' : 'missed', point.passes) },
  ]);
}

export function tradeoffSvg(name: string, points: TradeoffPoint[]): string {
  const seriesOf = (passes: boolean) =>
    points
      .filter((point) => point.passes === passes)
      .map(({ areaMm2, lossDb, style }) => ({ x: areaMm2, y: lossDb, label: style }))
      .sort((a, b) => a.x - b.x);
  const series = [
    { name: 'meets its goals', draw: 'both' as const, points: seriesOf(true) },
    { name: 'misses a goal', draw: 'marks' as const, points: seriesOf(false) },
  ].filter((one) => one.points.length > 0);
  return plotSvg({
    title: `${name}: die area against insertion loss`,
    note: 'Each point is a tuned die. Loss is simulated from its layout.',
    rows: [[{ x: { label: 'Die area (mm²)' }, y: { label: 'Worst insertion loss (dB)' }, series }]],
  });
}
