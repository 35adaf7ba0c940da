import { escapeXml } from '../base/xml.js';
import { legalCellName } from '../gds/cell-names.js';
import type { Verdict } from './verdict.js';

type Box = [number, number, number, number];

interface Marker {
  category: string;
  message: string;
  boxUm?: Box;
}

/** A point or a line is marked by a box of this half-width, so that it can be seen. */
const MARGIN_UM = 1;

/** A KLayout marker database (`.lyrdb`) of the violations and mismatches. */
export function markerDatabase({ violations, lvs }: Verdict, topCell: string): string {
  const markers: Marker[] = [
    ...violations.map(({ rule, layer, message, boxUm }) => ({ category: `${layer} ${rule}`, message, boxUm })),
    ...(lvs?.mismatches ?? []).map(({ kind, message, atUm }) => ({
      category: `LVS ${kind}`,
      message,
      boxUm: atUm && ([...atUm, ...atUm] as Box),
    })),
  ];
  // KLayout reads a colon in an item's cell as the start of a variant's name.
  const cell = /[:\p{Cc}]/u.test(topCell) ? legalCellName(topCell) : escapeXml(topCell);
  const categories = [...new Set(markers.map(({ category }) => category))];
  return [
    '<?xml version="1.0" encoding="utf-8"?>',
    '<report-database>',
    ' <description>ipd check</description>',
    ` <top-cell>${cell}</top-cell>`,
    ' <categories>',
    ...categories.map((name) => `  <category><name>${escapeXml(name)}</name></category>`),
    ' </categories>',
    ` <cells><cell><name>${cell}</name></cell></cells>`,
    ' <items>',
    ...markers.map((marker) => `  ${item(marker, cell)}`),
    ' </items>',
    '</report-database>',
    '',
  ].join('\n');
}

function item({ category, message, boxUm }: Marker, cell: string): string {
  const values = [...(boxUm ? [`box: ${visibleBox(boxUm)}`] : []), `text: ${quoted(message)}`];
  const valueTags = values.map((value) => `<value>${escapeXml(value)}</value>`).join('');
  return `<item><category>${escapeXml(quoted(category))}</category><cell>${cell}</cell><values>${valueTags}</values></item>`;
}

function visibleBox([x0, y0, x1, y1]: Box): string {
  const [dx, dy] = [x0 === x1 ? MARGIN_UM : 0, y0 === y1 ? MARGIN_UM : 0];
  const [west, south, east, north] = [x0 - dx, y0 - dy, x1 + dx, y1 + dy].map((value) => Number(value.toFixed(3)));
  return `(${west},${south};${east},${north})`;
}

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}
