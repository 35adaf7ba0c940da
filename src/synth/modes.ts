// The even- and odd-mode analysis of the dual-band divider. Equation numbers are those of Pakasiri and Wang,
// IEEE Access 2020, doi 10.1109/ACCESS.2020.2995405.
import { add, type Complex, complex, divide, multiply, reciprocal, scale, subtract } from '../numeric/complex.js';

/** In H, F and Ω, named as in the paper and in the design file. */
export const VALUE_UNITS = {
  Lx: 'H',
  Cx1: 'F',
  Cx2: 'F',
  LR: 'H',
  CR: 'F',
  Lcom_even: 'H',
  Lcom_odd: 'H',
  Rm: 'Ω',
  Cm1: 'F',
  Cm2: 'F',
  Lm: 'H',
} as const;

export type ValueName = keyof typeof VALUE_UNITS;
export type DividerValues = Record<ValueName, number>;
export const VALUE_NAMES = Object.keys(VALUE_UNITS) as ValueName[];

/** A lumped section as the transmission line that it stands for. Both are NaN in a stop band. */
export interface Line {
  impedanceOhm: number;
  lengthRad: number;
}

/** Half of the complex load, between one output and the plane of symmetry. A negative capacitance is inductive. */
export interface ResistorAndCapacitor {
  resistanceOhm: number;
  capacitanceF: number;
}

/** What the paper's Tables 1 and 2 give at one frequency. */
interface Sections {
  line1: Line;
  line2: Line;
  commonEvenH: number;
  commonOddH: number;
  load: ResistorAndCapacitor;
}

/** The S-parameters of the two half circuits. */
export interface Modes {
  evenInput: Complex;
  evenOutput: Complex;
  evenThrough: Complex;
  oddOutput: Complex;
}

/** (2): a common inductor's T-network. The shunt arm b carries both currents or none: even = a + 2b, odd = a. */
export function commonTee(z11: number, z12: number, z22: number): { a: number; b: number; c: number } {
  return { a: z11 - z12, b: z12, c: z22 - z12 };
}

/** The argument of the arc cosine in (11a), which (12) bounds. */
export function line1Cosine({ Lx, Cx1, Cx2 }: DividerValues, omega: number): number {
  return 1 - omega ** 2 * Lx * (Cx2 + 2 * Cx1) + omega ** 4 * Cx1 * Cx2 * Lx ** 2;
}

/** The argument of the arc cosine in (9a), which (10) bounds. */
export function line2Cosine({ LR, CR }: DividerValues, omega: number): number {
  return 1 - omega ** 2 * LR * CR;
}

/** (11) */
export function line1(values: DividerValues, omega: number): Line {
  return lineOf(line1Cosine(values, omega), omega * values.Lx * (2 - omega ** 2 * values.Cx2 * values.Lx));
}

/** (9) */
export function line2(values: DividerValues, omega: number): Line {
  return lineOf(line2Cosine(values, omega), omega * values.LR);
}

function lineOf(cosine: number, reactanceOhm: number): Line {
  const lengthRad = Math.acos(cosine);
  return { lengthRad, impedanceOhm: reactanceOhm / Math.sin(lengthRad) };
}

/** (3), with (3b) corrected: Rm in parallel with Cm1, which is in series with the tank of Lm and Cm2. */
export function parallelLoad({ Rm, Cm1, Cm2, Lm }: DividerValues, omega: number): ResistorAndCapacitor {
  const capacitanceF = (2 * Cm1 * (1 - omega ** 2 * Lm * Cm2)) / (1 - omega ** 2 * Lm * (Cm1 + Cm2));
  return { resistanceOhm: Rm / 2, capacitanceF };
}

export function parallelToSeries(
  { resistanceOhm, capacitanceF }: ResistorAndCapacitor,
  omega: number,
): ResistorAndCapacitor {
  const impedance = reciprocal(complex(1 / resistanceOhm, omega * capacitanceF));
  return { resistanceOhm: impedance.re, capacitanceF: -1 / (omega * impedance.im) };
}

export function sectionsOf(values: DividerValues, omega: number): Sections {
  return {
    line1: line1(values, omega),
    line2: line2(values, omega),
    commonEvenH: values.Lcom_even,
    commonOddH: values.Lcom_odd,
    load: parallelLoad(values, omega),
  };
}

/** (5), then (4): the impedance into port 1's half of the even-mode circuit. (6) asks for 2·Z0. */
export function evenInputImpedance({ line1, line2, commonEvenH }: Sections, omega: number, portOhm: number): Complex {
  return throughLine(line1, besideCoil(throughLine(line2, complex(portOhm)), omega * commonEvenH));
}

/** (7): the admittance into port 2 in the odd mode, where port 1 is a short circuit. (8) asks for 1/Z0. */
export function oddOutputAdmittance({ line1, line2, commonOddH, load }: Sections, omega: number): Complex {
  const arm = throughLine(line2, besideCoil(throughLine(line1, complex(0)), omega * commonOddH));
  return add(reciprocal(arm), complex(1 / load.resistanceOhm, omega * load.capacitanceF));
}

function throughLine({ impedanceOhm, lengthRad }: Line, load: Complex): Complex {
  const [cos, sin] = [Math.cos(lengthRad), Math.sin(lengthRad)];
  return divide(
    complex(load.re * cos, load.im * cos + impedanceOhm * sin),
    complex(cos - (load.im * sin) / impedanceOhm, (load.re * sin) / impedanceOhm),
  );
}

function besideCoil(impedance: Complex, reactanceOhm: number): Complex {
  return divide(multiply(impedance, complex(0, reactanceOhm)), add(impedance, complex(0, reactanceOhm)));
}

export function reflection(impedance: Complex, referenceOhm: number): Complex {
  return divide(subtract(impedance, complex(referenceOhm)), add(impedance, complex(referenceOhm)));
}

/** The three-port from its half circuits. S33 equals S22, and S31 equals S21. */
export function threePort(modes: Modes): Record<'S11' | 'S21' | 'S22' | 'S23', Complex> {
  return {
    S11: modes.evenInput,
    S21: scale(modes.evenThrough, Math.SQRT1_2),
    S22: scale(add(modes.evenOutput, modes.oddOutput), 0.5),
    S23: scale(subtract(modes.evenOutput, modes.oddOutput), 0.5),
  };
}
