import type { StandardSet } from '../finish/deembed.js';
import type { Panel } from '../finish/panel.js';
import { type Rect, rectArea } from '../geometry/shapes.js';
import { significant } from './numbers.js';
import { printable } from './printable.js';
import { tableOf } from './table.js';
import { tableLines } from './terminal.js';

/** [x0, y0, x1, y1] */
type BoxUm = [number, number, number, number];

interface PanelReport {
  topCell: string;
  stepUm: [number, number];
  areaMm2: number;
  scribeUm: number;
  cutsUm: { x: number[]; y: number[] };
  dies: { cell: string; file?: string; row: number; column: number; outlineUm: BoxUm; slotUm: BoxUm }[];
  standards: { ports: string[]; referencePlaneUm: number; thruUm: number }[];
}

const microns = (lengthNm: number): number => lengthNm / 1000;
const boxUm = ({ x0, y0, x1, y1 }: Rect): BoxUm => [microns(x0), microns(y0), microns(x1), microns(y1)];

export function panelReport({ library, dies, size, scribeNm, cutsNm }: Panel, sets: StandardSet[]): PanelReport {
  return {
    topCell: library.name,
    stepUm: [microns(size.x1), microns(size.y1)],
    areaMm2: rectArea(size) / 1e12,
    scribeUm: microns(scribeNm),
    cutsUm: { x: cutsNm.x.map(microns), y: cutsNm.y.map(microns) },
    dies: dies.map(({ outline, slot, ...die }) => ({ ...die, outlineUm: boxUm(outline), slotUm: boxUm(slot) })),
    standards: sets.map(({ ports, referenceNm, thruNm }) => ({
      ports,
      referencePlaneUm: microns(referenceNm),
      thruUm: microns(thruNm),
    })),
  };
}

export function panelText(report: PanelReport, options: { colour: boolean }): string {
  const list = (values: number[], joint: string): string => values.map((value) => significant(value, 9)).join(joint);
  const sizeOf = ([x0, y0, x1, y1]: BoxUm): string => list([x1 - x0, y1 - y0], ' × ');
  const table = tableOf(report.dies, [
    { heading: 'Cell', entry: ({ cell }) => cell },
    { heading: 'Row', numeric: true, entry: ({ row }) => `${row}` },
    { heading: 'Column', numeric: true, entry: ({ column }) => `${column}` },
    { heading: 'Lower left, µm', numeric: true, entry: ({ outlineUm }) => list(outlineUm.slice(0, 2), ', ') },
    { heading: 'Outline, µm', numeric: true, entry: ({ outlineUm }) => sizeOf(outlineUm) },
    { heading: 'Between lanes, µm', numeric: true, entry: ({ slotUm }) => sizeOf(slotUm) },
  ]);
  return [
    ...tableLines(table, options),
    '',
    `Step: ${list(report.stepUm, ' × ')} µm, ${significant(report.areaMm2)} mm², with lanes of ${report.scribeUm} µm`,
    `Cuts at x = ${list(report.cutsUm.x, ', ')} µm and y = ${list(report.cutsUm.y, ', ')} µm`,
    ...report.standards.map(({ ports, referencePlaneUm, thruUm }) =>
      printable(
        `Standards for ${ports.join(', ')}: reference planes ${referencePlaneUm} µm in from the pad centres, and a thru of ${thruUm} µm between them`,
      ),
    ),
  ].join('\n');
}
