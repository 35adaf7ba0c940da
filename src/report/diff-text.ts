import type { GdsDiff } from '../verify/diff/diff.js';
import type { Sides } from '../verify/diff/xor.js';
import { counted, fixed, significant } from './numbers.js';
import { printable } from './printable.js';
import { tableOf } from './table.js';
import { tableLines } from './terminal.js';

const REGIONS_SHOWN = 5;
const TEXTS_SHOWN = 10;
const TEXT_CHARACTERS = 64;

type ChangedLayer = GdsDiff['layers'][number];

export function diffText(diff: GdsDiff, files: Sides<string>, style: { colour: boolean }): string {
  const { layers, texts, textCount } = diff;
  const areas = tableOf(layers, [
    { heading: 'Layer', entry: layerLabel },
    { heading: 'Changed (µm²)', numeric: true, entry: ({ changedUm2 }) => formatUm2(changedUm2) },
    { heading: 'Only in A', numeric: true, entry: ({ onlyInAUm2 }) => formatUm2(onlyInAUm2) },
    { heading: 'Only in B', numeric: true, entry: ({ onlyInBUm2 }) => formatUm2(onlyInBUm2) },
    { heading: 'Regions', numeric: true, entry: ({ regionCount }) => String(regionCount) },
  ]);
  const largest = tableOf(
    layers.flatMap((layer) => layer.regions.slice(0, REGIONS_SHOWN).map((region) => ({ layer, ...region }))),
    [
      { heading: 'Layer', entry: ({ layer }) => layerLabel(layer) },
      { heading: 'Only in', entry: ({ onlyIn }) => onlyIn },
      { heading: 'Area (µm²)', numeric: true, entry: ({ areaUm2 }) => formatUm2(areaUm2) },
      { heading: 'Box (µm)', entry: ({ boxUm: [x0, y0, x1, y1] }) => `(${x0}, ${y0}) to (${x1}, ${y1})` },
    ],
  );
  const labels = tableOf(texts.slice(0, TEXTS_SHOWN), [
    { heading: 'Layer', entry: layerLabel },
    { heading: 'Only in', entry: ({ onlyIn }) => onlyIn },
    { heading: 'At (µm)', entry: ({ atUm: [x, y] }) => `(${x}, ${y})` },
    { heading: 'Text', entry: ({ text }) => shortened(text, TEXT_CHARACTERS) },
  ]);
  const textHeading = `\nTexts that differ, which are on no mask (${labels.rows.length} of ${textCount})`;
  return [
    `A: ${printable(files.a)}\nB: ${printable(files.b)}`,
    ...(diff.same ? [] : ['\nLayers', ...tableLines(areas, style), '\nLargest regions', ...tableLines(largest, style)]),
    ...(textCount === 0 ? [] : [textHeading, ...tableLines(labels, style)]),
    `\n${diffVerdict(diff)}`,
  ].join('\n');
}

export function diffVerdict({ same, layers }: GdsDiff): string {
  return same ? 'No mask differs.' : `${counted(layers.length, 'layer differs', 'layers differ')}.`;
}

export function layerLabel({ layer, datatype, name }: Pick<ChangedLayer, 'layer' | 'datatype' | 'name'>): string {
  return name === undefined ? `${layer}/${datatype}` : `${layer}/${datatype} ${name}`;
}

/** A small area keeps its digits, so that no difference reads as zero. */
export function formatUm2(areaUm2: number): string {
  return areaUm2 < 10 ? significant(areaUm2) : fixed(areaUm2, 2);
}

function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
