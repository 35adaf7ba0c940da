import { layerKey } from '../../../gds/library.js';
import { counted, fixed, percent, significant } from '../../../report/numbers.js';
import { printable } from '../../../report/printable.js';
import { tableOf } from '../../../report/table.js';
import type { AreaMeasurement } from '../../../verify/area.js';
import { button, type Child, checkbox, element, factsNode, noteNode, swatch, tableNode, titled } from '../dom.js';
import type { StyledLayer } from './layer-styles.js';

interface LayerSwitches {
  hidden: ReadonlySet<number>;
  setHidden: (layers: StyledLayer[], hidden: boolean) => void;
}

const MOST_CELLS_LISTED = 1000;

/** The measurement, or why there is none. */
export type Measured = AreaMeasurement | string;

export function layersPanel(layers: StyledLayer[], result: Measured, { hidden, setHidden }: LayerSwitches): Child[] {
  const area = typeof result === 'string' ? undefined : result;
  const measured = new Map(area?.layers.map((layer) => [layerKey(layer), layer]));
  const decimals = area?.layers.some(({ areaUm2 }) => areaUm2 < 100) ? 3 : 1;
  const rows = layers.map((layer) => ({ ...layer, measured: measured.get(layer.key) }));
  const table = tableNode(
    tableOf(rows, [
      { heading: 'Layer', entry: () => '' },
      { heading: 'Polygons', numeric: true, entry: ({ measured }) => measured?.polygons.toLocaleString('en-US') },
      {
        heading: 'Area, µm²',
        numeric: true,
        entry: ({ measured }) => measured && fixed(measured.areaUm2, decimals),
      },
      { heading: 'Density', numeric: true, entry: ({ measured }) => measured && percent(measured.density, 2) },
    ]),
  );
  const inputs = layers.map((layer, row) => {
    const input = checkbox(!hidden.has(layer.key), (shown) => setHidden([layer], !shown));
    const text = `${layer.numbers} ${layer.name ?? ''}`.trim();
    table.tBodies[0].rows[row].cells[0].append(
      element(
        'label',
        { class: 'switch', title: row < 9 && `Key ${row + 1}` },
        input,
        swatch(layer.colour, layer.fillOpacity === 0),
        text,
      ),
    );
    return input;
  });
  const all = (label: string, shown: boolean): HTMLElement =>
    button(
      label,
      () => {
        for (const input of inputs) input.checked = shown;
        setHidden(layers, !shown);
      },
      { class: 'link' },
    );
  return [
    area && titled('File', fileFacts(area)),
    titled(
      'Layers',
      layers.length > 0 ? table : noteNode('There are no polygons.'),
      element('p', { class: 'links' }, all('Show all', true), all('Hide all', false)),
      noteNode(typeof result === 'string' ? result : 'Areas are of the whole file, with overlaps merged.'),
    ),
  ];
}

function fileFacts({ topCells, bboxUm: [x0, y0, x1, y1], bboxAreaMm2, databaseUnitNm }: AreaMeasurement): HTMLElement {
  return factsNode([
    [
      topCells.length === 1 ? 'Top cell' : 'Top cells',
      topCells.length > 8 ? counted(topCells.length, 'cell') : topCells.join(', '),
    ],
    ['Size', `${significant(x1 - x0, 8)} × ${significant(y1 - y0, 8)} µm = ${significant(bboxAreaMm2)} mm²`],
    ['Lower left', `${significant(x0, 8)}, ${significant(y0, 8)} µm`],
    ['Database unit', `${databaseUnitNm} nm`],
  ]);
}

export function cellsPanel(area: Measured, showCell: (name: string | undefined) => void): Child[] {
  if (typeof area === 'string') return [noteNode(area)];
  const cells = area.cells.slice(0, MOST_CELLS_LISTED);
  const table = tableNode(
    tableOf(cells, [
      { heading: 'Cell', entry: () => '' },
      {
        heading: 'Size, µm',
        numeric: true,
        entry: ({ widthUm, heightUm }) => `${significant(widthUm, 5)} × ${significant(heightUm, 5)}`,
      },
      { heading: 'Area, µm²', numeric: true, entry: ({ areaUm2 }) => fixed(areaUm2, areaUm2 < 100 ? 3 : 0) },
      { heading: 'Copies', numeric: true, entry: ({ placements }) => placements.toLocaleString('en-US') },
    ]),
  );
  for (const [row, { name }] of cells.entries()) {
    table.tBodies[0].rows[row].cells[0].append(
      button(printable(name), () => showCell(name), { class: 'link', title: 'Show this cell alone' }),
    );
  }
  return [
    element(
      'p',
      { class: 'links' },
      button('Show the whole file', () => showCell(undefined), { class: 'link' }),
    ),
    element('div', { class: 'scrolls' }, table),
    area.cells.length > cells.length &&
      noteNode(`The largest ${cells.length} of ${counted(area.cells.length, 'cell')}.`),
  ];
}
