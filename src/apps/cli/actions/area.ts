import { counted, fixed, percent, significant } from '../../../report/numbers.js';
import { printable } from '../../../report/printable.js';
import { tableOf } from '../../../report/table.js';
import { tableLines } from '../../../report/terminal.js';
import { type AreaMeasurement, measureArea } from '../../../verify/area.js';
import { loadPdk } from '../../node/load.js';
import { readLayout } from '../../node/read-files.js';
import { print, printJson, usesColour } from '../output.js';

const CELLS_SHOWN = 10;

export function area(path: string, options: { pdk?: string; json?: boolean }): void {
  const measured = measureArea(readLayout(path), loadPdk(options.pdk));
  if (options.json) printJson(measured);
  else print(areaText(measured));
}

function areaText({ topCells, databaseUnitNm, bboxUm, bboxAreaMm2, layers, cells }: AreaMeasurement): string {
  const [x0, y0, x1, y1] = bboxUm;
  const length = (lengthUm: number): number => Number(lengthUm.toPrecision(12));
  const style = { colour: usesColour() };
  const layerTable = tableOf(layers, [
    { heading: 'Layer', entry: ({ layer, datatype }) => `${layer}/${datatype}` },
    { heading: 'Name', entry: ({ name }) => name },
    { heading: 'Polygons', numeric: true, entry: ({ polygons }) => String(polygons) },
    { heading: 'Area (µm²)', numeric: true, entry: ({ areaUm2 }) => formatArea(areaUm2) },
    { heading: 'Density', numeric: true, entry: ({ density }) => percent(density, 2) },
  ]);
  const cellTable = tableOf(cells.slice(0, CELLS_SHOWN), [
    { heading: 'Cell', entry: ({ name }) => printable(name) },
    { heading: 'Placed', numeric: true, entry: ({ placements }) => String(placements) },
    {
      heading: 'Size (µm)',
      numeric: true,
      entry: ({ widthUm, heightUm }) => `${length(widthUm)} × ${length(heightUm)}`,
    },
    { heading: 'Box (µm²)', numeric: true, entry: ({ areaUm2 }) => formatArea(areaUm2) },
  ]);
  const named = topCells.slice(0, CELLS_SHOWN).map(printable).join(', ') + (topCells.length > CELLS_SHOWN ? ', …' : '');
  const heading = `${counted(topCells.length, 'top cell')}${named && `: ${named}`}. Database unit ${databaseUnitNm} nm.`;
  if (layers.length === 0) return `${heading}\nNothing is drawn.`;
  return [
    heading,
    `Bounding box (${length(x0)}, ${length(y0)}) to (${length(x1)}, ${length(y1)}) µm: ` +
      `${length(x1 - x0)} × ${length(y1 - y0)} µm, ${significant(bboxAreaMm2)} mm²`,
    '\nLayers, with overlaps merged',
    ...tableLines(layerTable, style),
    `\nLargest cells (${cellTable.rows.length} of ${cells.length})`,
    ...tableLines(cellTable, style),
  ].join('\n');
}

function formatArea(areaUm2: number): string {
  return areaUm2 > 0 && areaUm2 < 10 ? significant(areaUm2) : fixed(areaUm2, 2);
}
