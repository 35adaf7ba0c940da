import { formatQuantity } from '../base/format.js';
import { groupBy } from '../geometry/groups.js';
import type { Dielectric, Figure, Layer, Pdk, Slab } from '../pdk/pdk.js';
import { printable } from './printable.js';
import { tableLines } from './terminal.js';

/** The stack from the top down, then every figure under where it comes from. */
export function pdkText(pdk: Pdk): string {
  const heightOf = (layer: Layer): number => ('zBottomNm' in layer ? layer.zBottomNm : Number.MIN_SAFE_INTEGER);
  const layers = [...pdk.layers].sort((a, b) => heightOf(b) - heightOf(a));
  const layerHeadings = ['layer', 'GDS', 'z (µm)', 'thickness', 'material', 'width', 'space', 'role'];
  const slabHeadings = ['dielectric', 'z (µm)', 'thickness', 'εr', 'loss'];
  return [
    printable([pdk.name, pdk.description].filter(Boolean).join(': ')),
    aligned([layerHeadings, ...layers.map((layer) => layerRow(layer, pdk))]),
    aligned([slabHeadings, ...pdk.dielectrics.map(dielectricRow).reverse(), ...backRows(pdk)]),
    ...figureLists(pdk.figures),
    ...(pdk.sources ? [`Sources:\n${aligned([['name', 'document'], ...Object.entries(pdk.sources)])}`] : []),
  ].join('\n\n');
}

function microns(lengthNm: number): string {
  return String(lengthNm / 1000);
}

function slabCells({ zBottomNm, thicknessNm }: Slab): string[] {
  return [microns(zBottomNm), microns(thicknessNm)];
}

function layerRow(layer: Layer, { roles, straps = {}, version }: Pdk): string[] {
  const played = Object.entries({ ...roles })
    .filter(([role, name]) => name === layer.name || straps[role as keyof typeof straps]?.includes(layer.name))
    .map(([role]) => (role === 'underpass' && version ? 'crossing' : role));
  const width =
    'sizeNm' in layer
      ? `${layer.kind === 'via' && layer.isOpening ? '' : '= '}${microns(layer.sizeNm)}`
      : 'minWidthNm' in layer && layer.minWidthNm && microns(layer.minWidthNm);
  return [
    layer.name,
    `${layer.gds.layer}/${layer.gds.datatype}`,
    ...('zBottomNm' in layer ? slabCells(layer) : ['', '']),
    materialOf(layer),
    width || '',
    'minSpaceNm' in layer && layer.minSpaceNm ? microns(layer.minSpaceNm) : '',
    'above' in layer
      ? `${layer.kind === 'via' ? [layer.below, layer.stopsOn ?? []].flat().join(' or ') : 'the back'} to ${layer.above}`
      : played.join(', '),
  ];
}

function materialOf(layer: Layer): string {
  if (layer.kind === 'metal') return formatQuantity(layer.conductivitySPerM, 'S/m', 3);
  if ('resistancePerCutOhm' in layer) return formatQuantity(layer.resistancePerCutOhm, 'Ω/cut', 3);
  return layer.kind === 'film' ? formatQuantity(layer.sheetOhmPerSquare, 'Ω/sq') : layer.kind;
}

function dielectricRow(slab: Dielectric): string[] {
  const losses = [
    slab.lossTangent > 0 && `tan δ ${slab.lossTangent}`,
    slab.conductivitySPerM > 0 && `${Number((100 / slab.conductivitySPerM).toPrecision(4))} Ω·cm`,
    slab.isConformal && 'conformal',
  ];
  return [slab.name, ...slabCells(slab), String(slab.permittivity), losses.filter(Boolean).join(', ')];
}

function backRows({ backMetal, dielectrics: [lowest] }: Pdk): string[][] {
  if (!backMetal) return [];
  const slab = { zBottomNm: lowest.zBottomNm - backMetal.thicknessNm, thicknessNm: backMetal.thicknessNm };
  return [['back metal', ...slabCells(slab), '', formatQuantity(backMetal.conductivitySPerM, 'S/m', 3)]];
}

function figureLists(figures: Figure[]): string[] {
  const headings: Record<Figure['source'], string> = {
    foundry: "are the foundry's",
    published: 'are published',
    assumed: "are still assumed; replace them with your foundry's before a tape-out",
  };
  const lists = Object.entries(headings).flatMap(([source, heading]) => {
    const listed = figures.filter((figure) => figure.source === source);
    const sections = groupBy(listed, ({ path }) => path.slice(0, Math.max(0, path.lastIndexOf('.'))));
    const rows = [...sections].map(([section, members]) => [
      section || '(top level)',
      members
        .map(({ path, text, reference }) => `${path.split('.').at(-1)} ${text}${reference ? ` (${reference})` : ''}`)
        .join(', '),
    ]);
    return listed.length === 0 ? [] : [`${listed.length} of ${figures.length} figures ${heading}:\n${aligned(rows)}`];
  });
  return figures.some(({ source }) => source === 'assumed') ? lists : [...lists, 'No figure is assumed.'];
}

function aligned([headings, ...rows]: string[][]): string {
  return tableLines({ columns: headings.map((heading) => ({ heading })), rows }, { colour: false }).join('\n');
}
