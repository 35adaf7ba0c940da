import type { Complex } from '../numeric/complex.js';
import { type LineFigure, lineFigures } from './conditions.js';
import type { DualBandDivider } from './divider.js';
import {
  commonTee,
  evenInputImpedance,
  oddOutputAdmittance,
  parallelToSeries,
  type ResistorAndCapacitor,
  sectionsOf,
} from './modes.js';

/** One band's row of the paper's Tables 1 and 2, and the two sides of its matching conditions. */
export interface PaperRow extends Record<LineFigure, number> {
  frequencyHz: number;
  commonEvenH: number;
  commonOddH: number;
  /** The arms of the common inductor's T-network. */
  teeH: { a: number; b: number; c: number };
  parallelLoad: ResistorAndCapacitor;
  seriesLoad: ResistorAndCapacitor;
  /** (4), which (6) sets to 2·Z0. */
  evenInputOhm: Complex;
  /** (7), which (8) sets to 1/Z0. */
  oddOutputSiemens: Complex;
}

export function paperRows({ bandsHz, values, impedanceOhm }: DualBandDivider): PaperRow[] {
  const selfH = (values.Lcom_even + values.Lcom_odd) / 2;
  const teeH = commonTee(selfH, (values.Lcom_even - values.Lcom_odd) / 2, selfH);
  return bandsHz.map((frequencyHz) => {
    const omega = 2 * Math.PI * frequencyHz;
    const sections = sectionsOf(values, omega);
    return {
      frequencyHz,
      ...lineFigures(values, omega),
      commonEvenH: sections.commonEvenH,
      commonOddH: sections.commonOddH,
      teeH,
      parallelLoad: sections.load,
      seriesLoad: parallelToSeries(sections.load, omega),
      evenInputOhm: evenInputImpedance(sections, omega, impedanceOhm),
      oddOutputSiemens: oddOutputAdmittance(sections, omega),
    };
  });
}
