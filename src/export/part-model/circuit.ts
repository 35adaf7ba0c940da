// A lumped circuit that is passive whatever its values: no R or C is negative, and each L matrix is positive definite.
import { add, type Complex, complex, divide, multiply, scale, subtract, weightedSum } from '../../numeric/complex.js';
import { addToEntry, type ComplexMatrix, entry, zeroMatrix } from '../../numeric/complex-matrix.js';
import { addScaled } from '../../numeric/vectors.js';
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
  /** The resistance that two branches share on the way to a tap or a join. */
  leads: { nodes: NodePair; resistanceOhm: number }[];
  /** The time constants of the dielectrics' and the substrate's loss. */
  relaxationsS: number[];
  /** A plain capacitor, beside one with a resistor in series for each relaxation, or for none. Any may be zero. */
  shunts: { nodes: NodePair; capacitanceF: number; relaxingF: number[] }[];
}

/** Currents into the terminals. */
export type Drive = Complex[];

/** The derivative, by one of the circuit's values, of the transfer impedance between two drives. */
export type Slope = (first: number, second: number) => Complex;

export interface SolvedCircuit {
  /** The open-circuit impedance matrix of the terminals against ground. */
  impedances: ComplexMatrix;
  /** In the order of `valuesOf`. */
  slopes(drives: Drive[]): Slope[];
}

export function valuesOf(circuit: EquivalentCircuit): number[] {
  const { resistancesOhm, inductancesH, skin, leads, relaxationsS, shunts } = circuit;
  return [
    ...resistancesOhm,
    ...inductancesH.flat(),
    ...skin.flatMap((section) => [...section.inductancesH.flat(), ...section.resistancesOhm]),
    ...leads.map(({ resistanceOhm }) => resistanceOhm),
    ...relaxationsS,
    ...shunts.flatMap(({ capacitanceF, relaxingF }) => [capacitanceF, ...relaxingF]),
  ];
}

export function solveCircuit(circuit: EquivalentCircuit, frequencyHz: number): SolvedCircuit {
  const { terminals, nodes, segments, resistancesOhm, inductancesH, skin, leads, relaxationsS, shunts } = circuit;
  const omega = 2 * Math.PI * frequencyHz;
  const sections = skin.map((section) => {
    const admittances = inverse(reactances(section.inductancesH, omega));
    for (const [at, ohm] of section.resistancesOhm.entries()) addToEntry(admittances, at, at, complex(1 / ohm));
    return inverse(admittances);
  });
  const series = reactances(inductancesH, omega);
  for (const [at, ohm] of resistancesOhm.entries()) addToEntry(series, at, at, complex(ohm));
  for (const { re, im } of sections) {
    addScaled(series.re, 1, re);
    addScaled(series.im, 1, im);
  }
  const ofSegments = inverse(series);
  const nodal = toNodes(ofSegments, segments, nodes);
  const stamp = (pair: NodePair, { re, im }: Complex): void =>
    forEachTerm(pair, pair, nodes, (at, sign) => {
      nodal.re[at] += sign * re;
      nodal.im[at] += sign * im;
    });
  for (const lead of leads) stamp(lead.nodes, complex(1 / lead.resistanceOhm));
  for (const shunt of shunts) stamp(shunt.nodes, shuntAdmittance(shunt, relaxationsS, omega));
  const ofNodes = inverse(nodal);

  // Tellegen's theorem: a change dZ of an element adds I·I′·dZ, and a change dY adds −V·V′·dY.
  const slopes = (drives: Drive[]): Slope[] => {
    const volts = drives.map((drive) => times(ofNodes, drive));
    const voltsAcross = (pairs: NodePair[]): Complex[][] =>
      volts.map((at) => pairs.map(([plus, minus]) => (minus === undefined ? at[plus] : subtract(at[plus], at[minus]))));
    const product =
      (signals: Complex[][], row: number, column: number, factor: Complex): Slope =>
      (first, second) =>
        multiply(factor, multiply(signals[first][row], signals[second][column]));
    const ofInductors = (through: Complex[][]): Slope[] =>
      segments.flatMap((_, row) => segments.map((_, column) => product(through, row, column, complex(0, omega))));
    const amps = voltsAcross(segments).map((across) => times(ofSegments, across));
    const shuntVolts = voltsAcross(shunts.map((shunt) => shunt.nodes));
    const perFarad = relaxationsS.map((seconds) => divide(complex(0, omega), complex(1, omega * seconds)));
    return [
      ...segments.map((_, at) => product(amps, at, at, complex(1))),
      ...ofInductors(amps),
      ...skin.flatMap(({ resistancesOhm: stagesOhm }, section) => {
        const inResistors = amps.map((through) =>
          times(sections[section], through).map((stageV, at) => scale(stageV, 1 / stagesOhm[at])),
        );
        return [
          ...ofInductors(amps.map((through, drive) => through.map((all, at) => subtract(all, inResistors[drive][at])))),
          ...segments.map((_, at) => product(inResistors, at, at, complex(1))),
        ];
      }),
      ...leads.map((lead) => product(voltsAcross([lead.nodes]), 0, 0, complex(1 / lead.resistanceOhm ** 2))),
      ...perFarad.map((siemens, relaxation): Slope => {
        const ofEach = shunts.map(({ relaxingF }, at) =>
          product(shuntVolts, at, at, scale(multiply(siemens, siemens), relaxingF[relaxation] ?? 0)),
        );
        return (first, second) => ofEach.reduce((sum, slope) => add(sum, slope(first, second)), complex(0));
      }),
      ...shunts.flatMap(({ relaxingF }, at) =>
        [complex(0, omega), ...perFarad.slice(0, relaxingF.length)].map((siemens) =>
          product(shuntVolts, at, at, scale(siemens, -1)),
        ),
      ),
    ];
  };
  const ports = Array.from({ length: terminals }, (_, terminal): NodePair => [terminal]);
  return { impedances: across(ofNodes, ports), slopes };
}

/** A vector that is short is padded with zeros. */
function times(matrix: ComplexMatrix, vector: Complex[]): Complex[] {
  return Array.from({ length: matrix.size }, (_, row) => weightedSum(vector, (column) => entry(matrix, row, column)));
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

function reactances(inductancesH: number[][], omega: number): ComplexMatrix {
  const size = inductancesH.length;
  const matrix = zeroMatrix(size);
  for (let at = 0; at < size * size; at++) matrix.im[at] = omega * inductancesH[Math.floor(at / size)][at % size];
  return matrix;
}
