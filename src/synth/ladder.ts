import { add, type Complex, complex, divide, multiply, reciprocal, scale, subtract } from '../numeric/complex.js';
import type { ClassicValues } from './divider.js';
import { type DividerValues, type Modes, reflection } from './modes.js';

/** ωL/R of each coil; the even mode's for the common inductor. */
type CoilQs = Record<'Lx' | 'LR' | 'Lcom' | 'Lm', number>;

const IDEAL: CoilQs = { Lx: Infinity, LR: Infinity, Lcom: Infinity, Lm: Infinity };

/** The voltage across the ladder and the current along it, away from the end where the walk began. */
interface State {
  voltage: Complex;
  current: Complex;
}

const OPEN: State = { voltage: complex(1), current: complex(0) };
const SHORTED: State = { voltage: complex(0), current: complex(1) };

/**
 * The half circuits, part by part. Unlike the line equations this takes lossy coils, and stays finite where a section
 * is in its stop band, which a search must be able to cross.
 */
export function ladderModes(values: DividerValues, omega: number, portOhm: number, qs: CoilQs = IDEAL): Modes {
  const { Lcom_even, Lcom_odd } = values;
  const commonOhm = (omega * Lcom_even) / qs.Lcom;
  const evenTap = reciprocal(complex(commonOhm, omega * Lcom_even));
  const oddTap = reciprocal(complex(commonOhm, omega * Lcom_odd));
  const load = scale(loadAdmittance(values, omega, qs.Lm), 2);
  return modesOf((start, mode) => walkArm(values, omega, qs, mode === 'even' ? evenTap : oddTap, start), load, portOhm);
}

export function classicModes({ L, Cin, Cout, R }: ClassicValues, omega: number, portOhm: number, q = Infinity): Modes {
  const walk = (start: State): State =>
    section(
      section(start, complex(0, (omega * Cin) / 2), coilImpedance(L, omega, q)),
      complex(0, omega * Cout),
      complex(0),
    );
  return modesOf(walk, complex(2 / R), portOhm);
}

/** `walk` crosses one arm from port 1 to port 2, and `load` is the admittance that the odd mode adds at port 2. */
function modesOf(walk: (start: State, mode: 'even' | 'odd') => State, load: Complex, portOhm: number): Modes {
  const open = walk(OPEN, 'even');
  const shorted = walk(SHORTED, 'even');
  const odd = walk(SHORTED, 'odd');
  // The even half as an ABCD matrix from port 2 to port 1, scaled to Z0 at the one and 2·Z0 at the other.
  const a = scale(open.voltage, Math.SQRT2);
  const b = scale(shorted.voltage, Math.SQRT1_2 / portOhm);
  const c = scale(open.current, Math.SQRT2 * portOhm);
  const d = scale(shorted.current, Math.SQRT1_2);
  const sum = add(add(a, b), add(c, d));
  const oddAdmittance = add(divide(odd.current, odd.voltage), load);
  return {
    evenInput: divide(add(subtract(d, a), subtract(b, c)), sum),
    evenOutput: divide(add(subtract(a, d), subtract(b, c)), sum),
    evenThrough: divide(complex(2), sum),
    oddOutput: reflection(reciprocal(oddAdmittance), portOhm),
  };
}

/** The capacitance across the two outputs that tunes out the arms in the odd mode: half of the Cp that (8b) asks for. */
export function neededLoadF(values: DividerValues, omega: number): number {
  const tap = complex(0, -1 / (omega * values.Lcom_odd));
  const { voltage, current } = walkArm(values, omega, IDEAL, tap, SHORTED);
  return -divide(current, voltage).im / (2 * omega);
}

/** From port 1 to port 2. */
function walkArm(
  { Lx, Cx1, Cx2, LR, CR }: DividerValues,
  omega: number,
  qs: CoilQs,
  tap: Complex,
  start: State,
): State {
  const first = coilImpedance(Lx, omega, qs.Lx);
  let state = section(start, complex(0, omega * Cx1), first);
  state = section(state, complex(0, omega * Cx2), first);
  state = section(state, complex(tap.re, tap.im + omega * (Cx1 + CR)), coilImpedance(LR, omega, qs.LR));
  return section(state, complex(0, omega * CR), complex(0));
}

/** A shunt admittance, then a series impedance. */
function section(state: State, admittance: Complex, impedance: Complex): State {
  const current = add(state.current, multiply(state.voltage, admittance));
  return { current, voltage: add(state.voltage, multiply(current, impedance)) };
}

function loadAdmittance({ Rm, Cm1, Cm2, Lm }: DividerValues, omega: number, q: number): Complex {
  const tank = add(reciprocal(coilImpedance(Lm, omega, q)), complex(0, omega * Cm2));
  const series = complex(0, omega * Cm1);
  return add(complex(1 / Rm), divide(multiply(tank, series), add(tank, series)));
}

function coilImpedance(inductanceH: number, omega: number, q: number): Complex {
  return complex((omega * inductanceH) / q, omega * inductanceH);
}
