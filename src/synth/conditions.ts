import type { Range } from '../devices/device.js';
import { magnitude } from '../numeric/complex.js';
import type { Catalogue } from './catalogue.js';
import { ladderModes } from './ladder.js';
import {
  type DividerValues,
  line1,
  line1Cosine,
  line2,
  line2Cosine,
  type Modes,
  VALUE_UNITS,
  type ValueName,
} from './modes.js';

/** The lines' lengths in degrees and their impedances in Ω, in the upper band. */
export type LineFigure = 'theta1' | 'theta2' | 'Z01' | 'Z02';
export type FixedFigures = Partial<Record<ValueName | LineFigure, number>>;

export interface LengthLimits {
  theta1Deg: number;
  theta2Deg: number;
}

export interface DividerProblem {
  /** The two bands in rad/s, lower first. */
  omegas: number[];
  portOhm: number;
  fixed: FixedFigures;
  limits: LengthLimits;
  catalogue: Catalogue;
}

/** What one mm² of parts may cost in loss. It is low, so area only decides between solutions of much the same loss. */
const DB_PER_MM2 = 0.03;
/** The common inductor's area costs this much more: its field turns the even mode into odd in whatever lies near. */
const DB_PER_COMMON_MM2 = 0.15;
/** What the odd mode's |Γ|² with real coils may cost in loss. It measures how sharp, and so how fragile, the load is. */
const DB_PER_ODD_MISMATCH = 3;
/** What a part may cost in loss when it is a factor of e outside its comfortable range. */
const DB_FOR_NO_ROOM = 0.5;
/** Wiring adds to every part, and tuning must be able to take that much away again. */
const WIRING = { seriesH: 0.3e-9, oddH: 0.15e-9, shuntH: 0.1e-9, evenH: 0.5e-9, strayF: 0.08e-12, leadOhm: 0.15 };
const ROOM_TIMES_WIRING = 3;
/** Keeps a solution within its limits once its values are rounded. */
const INSIDE = 3e-4;

export function drawableRange(name: ValueName, catalogue: Catalogue): Range {
  if (name === 'Lcom_even') return catalogue.evenH;
  if (name === 'Lcom_odd') return { min: 0.05 * catalogue.evenH.min, max: catalogue.evenH.max };
  return { H: catalogue.inductanceH, F: catalogue.capacitanceF, Ω: catalogue.resistanceOhm }[VALUE_UNITS[name]];
}

export function lineFigures(values: DividerValues, omega: number): Record<LineFigure, number> {
  const [first, second] = [line1(values, omega), line2(values, omega)];
  const [theta1, theta2] = [first, second].map((line) => (line.lengthRad * 180) / Math.PI);
  return { Z01: first.impedanceOhm, theta1, Z02: second.impedanceOhm, theta2 };
}

/** Zero when (6) holds in both bands, and (8) as well if `withOdd`. */
export function matchResiduals({ omegas, portOhm }: DividerProblem, values: DividerValues, withOdd: boolean): number[] {
  const residuals: number[] = [];
  for (const omega of omegas) {
    const { evenInput, oddOutput } = ladderModes(values, omega, portOhm);
    residuals.push(evenInput.re, evenInput.im);
    // No reactance can make up for a resistor that was fixed at another value than 2·Z0.
    const unavoidable = (values.Rm / 2 - portOhm) / (values.Rm / 2 + portOhm);
    if (withOdd) residuals.push(oddOutput.re - unavoidable, oddOutput.im);
  }
  return residuals;
}

/** Zero when the lines keep (10) and (12), and have the figures that the user fixed. */
export function lineResiduals({ omegas, fixed, limits }: DividerProblem, values: DividerValues): number[] {
  const omega = omegas[1];
  const lengthResidual = (cosine: number, limitDeg: number, fixedDeg?: number): number =>
    fixedDeg === undefined ? Math.max(cosDeg(limitDeg) + INSIDE - cosine, 0) : cosDeg(fixedDeg) - cosine;
  const impedanceResidual = (line: typeof line1, fixedOhm?: number): number => {
    const residual = fixedOhm === undefined ? 0 : Math.log(line(values, omega).impedanceOhm / fixedOhm);
    return Number.isFinite(residual) ? residual : 3;
  };
  return [
    lengthResidual(line1Cosine(values, omega), limits.theta1Deg, fixed.theta1),
    lengthResidual(line2Cosine(values, omega), limits.theta2Deg, fixed.theta2),
    // The cosine of θ1 comes back up past the section's first cut-off.
    Math.max(omega ** 2 * values.Lx * Math.max(values.Cx1, values.Cx2 / 2) - 1, 0),
    impedanceResidual(line1, fixed.Z01),
    impedanceResidual(line2, fixed.Z02),
  ];
}

/** Zero when the common inductor's odd/even ratio can be drawn. */
export function ratioResidual({ catalogue, fixed }: DividerProblem, { Lcom_even, Lcom_odd }: DividerValues): number {
  if (fixed.Lcom_even !== undefined && fixed.Lcom_odd !== undefined) return 0;
  return outside(Lcom_odd / Lcom_even, catalogue.oddEvenRatio(Lcom_even));
}

/** The half circuits with the coils that the process gives. */
export function lossyModes(problem: DividerProblem, values: DividerValues, leadOhm = 0): Modes[] {
  const { omegas, portOhm, catalogue } = problem;
  const { Lx, LR, Lm, Lcom_even, Lcom_odd } = values;
  const sized = [catalogue.coil(Lx), catalogue.coil(LR), catalogue.common(Lcom_even, Lcom_odd), catalogue.coil(Lm)];
  return omegas.map((omega) => {
    // Skin loss: R grows as the root of frequency, and so does Q.
    const gain = Math.sqrt(omega / (2 * Math.PI * catalogue.frequencyHz));
    const q = (coil: number, inductanceH: number): number =>
      1 / (1 / (gain * sized[coil].q) + leadOhm / (omega * inductanceH));
    return ladderModes(values, omega, portOhm, { Lx: q(0, Lx), LR: q(1, LR), Lcom: q(2, Lcom_even), Lm: q(3, Lm) });
  });
}

export function partsAreaMm2(catalogue: Catalogue, values: DividerValues): number {
  const { Lx, LR, Lm, Lcom_even, Lcom_odd, Cx1, Cx2, CR, Cm1, Cm2 } = values;
  const coilsMm2 = 4 * catalogue.coil(Lx).areaMm2 + 2 * catalogue.coil(LR).areaMm2 + catalogue.coil(Lm).areaMm2;
  const capacitanceF = 4 * Cx1 + 2 * Cx2 + 4 * CR + Cm1 + Cm2;
  return coilsMm2 + catalogue.common(Lcom_even, Lcom_odd).areaMm2 + capacitanceF * catalogue.capacitorMm2PerF;
}

/** What the free choices are spent on. The squares add up to a cost in dB of insertion loss. */
export function costResiduals(problem: DividerProblem, values: DividerValues): number[] {
  const commonMm2 = problem.catalogue.common(values.Lcom_even, values.Lcom_odd).areaMm2;
  const residuals = [Math.sqrt(DB_PER_MM2 * partsAreaMm2(problem.catalogue, values) + DB_PER_COMMON_MM2 * commonMm2)];
  for (const { evenThrough, oddOutput } of lossyModes(problem, values, WIRING.leadOhm)) {
    const weight = Math.sqrt(DB_PER_ODD_MISMATCH / 2);
    residuals.push(Math.sqrt(-10 * Math.log10(magnitude(evenThrough))), weight * oddOutput.re, weight * oddOutput.im);
  }
  for (const shortfall of roomShortfalls(problem, values)) residuals.push(Math.sqrt(DB_FOR_NO_ROOM) * shortfall);
  return residuals;
}

/** How far each part is from the range in which it outweighs its wiring and is well below self-resonance. */
function roomShortfalls({ omegas, catalogue }: DividerProblem, values: DividerValues): number[] {
  const resonant = (partner: number): number => 1 / (omegas[1] ** 2 * ROOM_TIMES_WIRING * partner);
  const coil = {
    min: Math.max(catalogue.inductanceH.min + WIRING.seriesH, ROOM_TIMES_WIRING * WIRING.seriesH),
    max: Math.min(catalogue.inductanceH.max / 1.5, resonant(WIRING.strayF)),
  };
  const capacitor = {
    min: ROOM_TIMES_WIRING * WIRING.strayF,
    max: Math.min(catalogue.capacitanceF.max / 1.5, resonant(WIRING.shuntH)),
  };
  const drawnEvenH = Math.max(values.Lcom_even - WIRING.evenH, values.Lcom_even / 2);
  const drawnOddH = Math.max(values.Lcom_odd - WIRING.oddH, values.Lcom_odd / 2);
  const ratio = catalogue.oddEvenRatio(drawnEvenH);
  return [
    ...[values.Lx, values.LR, values.Lm].map((inductanceH) => outside(inductanceH, coil)),
    ...[values.Cx1, values.Cx2, values.CR, values.Cm1, values.Cm2].map((capacitanceF) =>
      outside(capacitanceF, capacitor),
    ),
    outside(values.Lcom_even, {
      min: Math.max(catalogue.evenH.min + WIRING.evenH, ROOM_TIMES_WIRING * WIRING.evenH),
      max: coil.max,
    }),
    outside(values.Lcom_odd, { min: ROOM_TIMES_WIRING * WIRING.oddH, max: Infinity }),
    outside(drawnOddH / drawnEvenH, { min: 1.15 * ratio.min, max: ratio.max / 1.15 }),
  ];
}

function outside(value: number, { min, max }: Range): number {
  if (value < min) return Math.log(min / value);
  return value > max ? Math.log(value / max) : 0;
}

function cosDeg(angleDeg: number): number {
  return Math.cos((angleDeg * Math.PI) / 180);
}
