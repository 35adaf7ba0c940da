// A lumped circuit that is passive whatever its values: no R or C is negative, and each L matrix is positive definite.
import type { Complex } from '../../numeric/complex.js';
import { type ComplexMatrix, zeroMatrix } from '../../numeric/complex-matrix.js';
import { across, forEachTerm, inverse, type NodePair, toNodes } from './matrices.js';

export interface EquivalentCircuit {
  /** The first nodes are the terminals. */
  terminals: number;
  nodes: number;
  /** Each is a resistor, an inductor, and one stage of every `skin` section, in series. */
  segments: NodePair[];
  resistancesOhm: number[];
  inductancesH: number[][];
  /** Foster sections for the skin and proximity effects: coupled inductors, each with a resistor across it. */
  skin: { inductancesH: number[][]; resistancesOhm: number[] }[];
  /** The time constants of the dielectrics' and the substrate's loss. */
  relaxationsS: number[];
  /** A plain capacitor, beside one with a resistor in series for each relaxation. Any may be zero. */
  shunts: { nodes: NodePair; capacitanceF: number; relaxingF: number[] }[];
}

/** The open-circuit impedance matrix of the terminals against ground. */
export function terminalImpedances(circuit: EquivalentCircuit, frequencyHz: number): ComplexMatrix {
  const { terminals, nodes, segments, relaxationsS, shunts } = circuit;
  const omega = 2 * Math.PI * frequencyHz;
  const nodal = toNodes(inverse(segmentImpedances(circuit, omega)), segments, nodes);
  for (const shunt of shunts) {
    const { re, im } = shuntAdmittance(shunt, relaxationsS, omega);
    forEachTerm(shunt.nodes, shunt.nodes, nodes, (at, sign) => {
      nodal.re[at] += sign * re;
      nodal.im[at] += sign * im;
    });
  }
  return across(
    inverse(nodal),
    Array.from({ length: terminals }, (_, terminal) => [terminal]),
  );
}

export function shuntAdmittance(
  { capacitanceF, relaxingF }: { capacitanceF: number; relaxingF: number[] },
  relaxationsS: number[],
  omega: number,
): Complex {
  const siemens = { re: 0, im: omega * capacitanceF };
  for (let at = 0; at < relaxingF.length; at++) {
    const lag = omega * relaxationsS[at];
    const share = (omega * relaxingF[at]) / (1 + lag * lag);
    siemens.re += share * lag;
    siemens.im += share;
  }
  return siemens;
}

function segmentImpedances({ resistancesOhm, inductancesH, skin }: EquivalentCircuit, omega: number): ComplexMatrix {
  const total = reactances(inductancesH, omega);
  const { size } = total;
  for (const [at, ohm] of resistancesOhm.entries()) total.re[at * size + at] = ohm;
  for (const section of skin) {
    const admittances = inverse(reactances(section.inductancesH, omega));
    for (const [at, ohm] of section.resistancesOhm.entries()) admittances.re[at * size + at] += 1 / ohm;
    const { re, im } = inverse(admittances);
    for (let at = 0; at < size * size; at++) {
      total.re[at] += re[at];
      total.im[at] += im[at];
    }
  }
  return total;
}

function reactances(inductancesH: number[][], omega: number): ComplexMatrix {
  const size = inductancesH.length;
  const matrix = zeroMatrix(size);
  for (let at = 0; at < size * size; at++) matrix.im[at] = omega * inductancesH[Math.floor(at / size)][at % size];
  return matrix;
}
