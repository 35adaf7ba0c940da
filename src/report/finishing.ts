import { NEARNESS } from '../finish/fill.js';
import type { Finished } from '../finish/finish-die.js';
import { groupBy } from '../geometry/groups.js';
import { cellCount } from '../geometry/rect-array.js';
import { type Rect, rectHeight, rectWidth } from '../geometry/shapes.js';
import { companionName } from '../pdk/finishing.js';
import type { Pdk } from '../pdk/pdk.js';
import { counted, percent, significant } from './numbers.js';
import type { Section } from './sections.js';
import { ifPresent, tableOf } from './table.js';

export interface FinishingReport {
  sealRing: boolean;
  slits: number;
  /** The circuit's own width and height, and the layers for whose density the die is larger. */
  grown?: { fromMm: [number, number]; layers: string[] };
  /** `density` is of drawing and fill, less slits; `windows` is the least and the greatest in any window. */
  fill: { layer: string; fillers: number; density: number; windows?: [number, number] }[];
  /** What the S-parameters take in of the finishing, and what is known of the rest. */
  effect: string;
}

export function finishingReport(
  { layout: { finish }, fill }: Finished,
  pdk: Pdk,
  grown?: { from: Rect; layers: string[] },
): { finishing?: FinishingReport; warnings: string[] } {
  if (!finish) return { warnings: [] };
  const slitLayers = pdk.finishing?.slits.map(({ layer }) => companionName(layer, 'slit')) ?? [];
  const slits = finish.shapes.filter(({ layer }) => slitLayers.includes(layer)).length;
  const crowded = fill.filter(({ nearness }) => nearness !== NEARNESS[0]);
  const bound = pdk.finishing?.fillEffect;
  const isBounded = bound?.process === pdk.name;
  const unbounded = `Dummy fill is not in the S-parameters, and no bound on its effect is known for ${pdk.name}.`;
  const bounded = crowded.length > 0 ? 'Where it keeps its keep-outs its effect is bounded' : 'Its effect is bounded';
  const effects = [
    finish.sealRing.length > 0 && 'The seal ring is modelled, as a floating loop of its best-conducting metal.',
    finish.fill.length > 0 &&
      (isBounded ? `Fill is not modelled. ${bounded} by a simulated comparison: ${bound.statement}` : unbounded),
    slits > 0 && 'Metal with slits is modelled as solid.',
  ];
  const intrusions = [...groupBy(crowded, ({ nearness }) => nearness)].map(
    ([nearness, layers]) => `${layers.map(({ layer }) => layer).join(', ')} ${nearness}`,
  );
  const covers = pdk.finishing?.coilCovers ?? [];
  const isUnderCoils = crowded.some(({ nearness }) => nearness === NEARNESS.at(-1));
  return {
    finishing: {
      sealRing: finish.sealRing.length > 0,
      slits,
      ...(grown && {
        grown: { fromMm: [rectWidth(grown.from) / 1e6, rectHeight(grown.from) / 1e6], layers: grown.layers },
      }),
      fill: fill.map(({ layer, arrays, density, windows }) => ({
        layer,
        fillers: arrays.reduce((sum, array) => sum + cellCount(array), 0),
        density,
        windows,
      })),
      effect: effects.filter(Boolean).join(' '),
    },
    warnings: [
      finish.fill.length > 0 && !isBounded && unbounded,
      crowded.length > 0 &&
        `Where the circuit is crowded, density puts the fill of ${intrusions.join(', and of ')}. ` +
          'The effect of that fill is neither modelled nor bounded. Smaller coils, or parts pinned further apart, avoid it.',
      isUnderCoils &&
        covers.length > 0 &&
        `A coil with fill under it has no ${covers.join(' or ')} where the rules forbid both together.`,
    ].filter((warning) => warning !== false),
  };
}

export function describeFinishing({ sealRing, slits, grown, fill }: FinishingReport): string {
  const filled = fill.filter(({ fillers }) => fillers > 0).length;
  const added = [
    sealRing && 'seal ring',
    filled > 0 && `fill on ${counted(filled, 'layer')}`,
    slits > 0 && counted(slits, 'slit'),
  ];
  const growth = grown
    ? `; the die grew from ${grown.fromMm.map((sideMm) => significant(sideMm, 5)).join(' × ')} mm for the density of ${grown.layers.join(', ')}`
    : '';
  return (added.filter(Boolean).join(', ') || 'markers') + growth;
}

export function fillSection(finishing?: FinishingReport): Section {
  return {
    title: 'Dummy fill',
    note: 'Density is of drawing and fill, less slits.',
    table: tableOf(finishing?.fill ?? [], [
      { heading: 'Layer', entry: ({ layer }) => layer },
      { heading: 'Fillers', numeric: true, entry: ({ fillers }) => `${fillers}` },
      { heading: 'Die', numeric: true, entry: ({ density }) => percent(density) },
      {
        heading: 'Windows',
        numeric: true,
        entry: ({ windows }) => ifPresent(windows, (range) => range.map((it) => percent(it)).join(' to ')),
      },
    ]),
  };
}
