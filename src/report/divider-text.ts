import { formatQuantity } from '../base/format.js';
import { meaningOfValue, unitOfValue } from '../synth/design-text.js';
import type { BandFigures, Divider, DualBandDivider } from '../synth/divider.js';
import { describeLimits } from '../synth/synthesise.js';
import { type PaperRow, paperRows } from '../synth/tables.js';
import { formatLevel } from './goal-text.js';
import { fixed, formatFrequency } from './numbers.js';
import type { Section } from './sections.js';
import { type Column, tableOf } from './table.js';

const BAND: Column<{ frequencyHz: number }> = {
  heading: 'Band',
  numeric: true,
  entry: ({ frequencyHz }) => formatFrequency(frequencyHz),
};

export function valuesSection({ values, partsAreaMm2 }: Divider): Section {
  return {
    title: 'Values',
    note: `The parts take about ${fixed(partsAreaMm2, 2)} mm², without wiring, spacing or pads.`,
    table: tableOf(Object.entries(values), [
      { heading: 'Name', entry: ([name]) => name },
      { heading: 'Value', numeric: true, entry: ([name, value]) => formatQuantity(value, unitOfValue(name), 5) },
      { heading: 'Role', entry: ([name]) => meaningOfValue(name) },
    ]),
  };
}

/** The paper's two tables for this solution, and its response. */
export function analysisSections(divider: Divider): Section[] {
  return [...(divider.kind === 'dual-band' ? paperSections(divider) : []), responseSection(divider)];
}

function paperSections(divider: DualBandDivider): Section[] {
  const rows = paperRows(divider);
  const figure = (heading: string, decimals: number, read: (row: PaperRow) => number): Column<PaperRow> => ({
    heading,
    numeric: true,
    entry: (row) => fixed(read(row), decimals),
  });
  return [
    {
      title: 'Table 1: the lines',
      note: `Solved within ${describeLimits(divider.limits)} in the upper band.`,
      table: tableOf(rows, [
        BAND,
        figure('Z01, Ω', 2, (row) => row.Z01),
        figure('θ1, °', 1, (row) => row.theta1),
        figure('Z02, Ω', 2, (row) => row.Z02),
        figure('θ2, °', 1, (row) => row.theta2),
      ]),
    },
    {
      title: 'Table 2: the common inductor and the load',
      note: 'Half of the load, as a parallel pair (Rp, Cp) and as a series pair (Rs, Cs). A negative C is inductive.',
      table: tableOf(rows, [
        BAND,
        figure('Lcom even, nH', 3, (row) => row.commonEvenH * 1e9),
        figure('Lcom odd, nH', 3, (row) => row.commonOddH * 1e9),
        figure('Rp, Ω', 1, (row) => row.parallelLoad.resistanceOhm),
        figure('Cp, pF', 3, (row) => row.parallelLoad.capacitanceF * 1e12),
        figure('Rs, Ω', 1, (row) => row.seriesLoad.resistanceOhm),
        figure('Cs, pF', 3, (row) => row.seriesLoad.capacitanceF * 1e12),
      ]),
    },
  ];
}

function responseSection({ ideal, withLoss }: Divider): Section {
  const rows = [
    ...ideal.map((band) => ({ ...band, coils: 'ideal' })),
    ...withLoss.map((band) => ({ ...band, coils: 'estimated metal loss' })),
  ];
  const level = (heading: string, key: keyof BandFigures): Column<BandFigures> => ({
    heading,
    numeric: true,
    entry: (row) => formatLevel(row[key]),
  });
  return {
    title: 'Response',
    note: 'In dB, simulated without wiring. Q is estimated, and the values are not retuned for it.',
    table: tableOf(rows, [
      { heading: 'Coils', entry: ({ coils }) => coils },
      BAND,
      level('S11', 'S11'),
      level('S21, S31', 'S21'),
      level('S22, S33', 'S22'),
      level('S23', 'S23'),
    ]),
  };
}
