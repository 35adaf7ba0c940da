// The shape of a part's equivalent circuit, with values of the right order from which the fit starts.
import * as portable from '../../base/portable-math.js';
import type { Device } from '../../devices/device.js';
import { type ComplexMatrix, entry } from '../../numeric/complex-matrix.js';
import { leastSquares } from '../../numeric/least-squares.js';
import { type EquivalentCircuit, shuntAdmittance } from './circuit.js';
import type { NodePair } from './matrices.js';
import { impedancesAcross } from './response.js';

export interface Sample {
  frequencyHz: number;
  admittances: ComplexMatrix;
}

interface Segment {
  nodes: NodePair;
  branch: number;
  /** Of the branch's R and L. */
  share: number;
}

/** Corners, as fractions of the highest fitted frequency. */
const SKIN_CORNERS = [0.015, 0.15, 1.5];
const RELAXATIONS = { oneBranch: 6, several: 4 };
/** No value starts at zero, since its start is also the scale of its changes. */
const LEAST_SHARE = 0.003;
/** Where the inductance hides behind R or C: that of a trace about 0.1 mm long, and that of a via. */
const FILM_H = 5e-11;
const PLATES_H = 2e-13;
/** Halves of one winding couple by about 0.5. */
const LEAKAGE = 1 / 12;

export function firstCircuit(device: Device, samples: Sample[]): EquivalentCircuit {
  const { branches, terminalCount: terminals, structure } = device;
  const { segments, nodes } = segmentsOf(device);
  const [lowest, highest] = [samples[0], samples[samples.length - 1]];
  const [lowOmega, highOmega] = [lowest, highest].map(({ frequencyHz }) => 2 * Math.PI * frequencyHz);
  const [low, high] = [lowest, highest].map(({ admittances }) => impedancesAcross(admittances, branches));
  const platesF = -1 / (lowOmega * low.im[0]);
  const strayH =
    structure === 'film' ? FILM_H : Math.max((high.im[0] + 1 / (highOmega * platesF)) / highOmega, PLATES_H);
  const branchH = (a: number, b: number): number =>
    structure === 'winding' ? (0.9 * entry(low, a, b).im) / lowOmega : strayH;
  const resistancesOhm = segments.map(
    ({ branch, share }) => share * Math.abs(structure === 'plates' ? high.re[0] / 2 : entry(low, branch, branch).re),
  );
  const ground = groundRelaxations(samples, RELAXATIONS[branches.length === 1 ? 'oneBranch' : 'several']);
  const shunts = pairsOf(nodes).map((pair) => {
    const scaled = (capacitanceF: number, relaxingF: (farad: number) => number) => ({
      nodes: pair,
      capacitanceF,
      relaxingF: ground.relaxingF.map(relaxingF),
    });
    if (pair.length === 1) return scaled(ground.capacitanceF / nodes, (farad) => farad / nodes);
    const isPlates = structure === 'plates' && pair[0] === terminals && pair[1] === branches[0][1];
    if (isPlates) return scaled(platesF, () => Math.max(-low.re[0] / low.im[0], LEAST_SHARE ** 2) * platesF);
    const betweenF = ground.capacitanceF / nodes / 2;
    return scaled(betweenF, () => 10 * LEAST_SHARE * betweenF);
  });
  return {
    terminals,
    nodes,
    segments: segments.map((segment) => segment.nodes),
    resistancesOhm,
    inductancesH: segments.map((a) =>
      segments.map((b) => {
        const leakage = a.branch === b.branch && a.share < 1 ? (a === b ? LEAKAGE : -LEAKAGE) : 0;
        return (a.share * b.share + leakage) * branchH(a.branch, b.branch);
      }),
    ),
    skin: (structure === 'film' ? [] : SKIN_CORNERS).map((corner) => {
      const stagesOhm = resistancesOhm.map((ohm) => ohm * Math.sqrt(corner));
      const inductancesH = stagesOhm.map((ohm, row) =>
        stagesOhm.map((_, column) => (row === column ? ohm / (corner * highOmega) : 0)),
      );
      return { resistancesOhm: stagesOhm, inductancesH };
    }),
    relaxationsS: ground.relaxationsS,
    shunts,
  };
}

/** One shunt, fitted to all the terminals tied together. That finds the substrate's time constants, which all share. */
function groundRelaxations(
  samples: Sample[],
  count: number,
): { capacitanceF: number; relaxingF: number[]; relaxationsS: number[] } {
  const sum = (parts: Float64Array): number => parts.reduce((total, part) => total + part);
  const points = samples.map(({ frequencyHz, admittances: { re, im } }) => ({
    omega: 2 * Math.PI * frequencyHz,
    re: sum(re),
    im: sum(im),
  }));
  const [low, high] = [points[0], points[points.length - 1]];
  const unitF = Math.abs(high.im) / high.omega;
  const startsS = Array.from(
    { length: count },
    (_, at) => portable.pow(low.omega / high.omega, at / (count - 1)) / low.omega,
  );
  const shuntOf = (x: number[]) => ({
    capacitanceF: unitF * x[0],
    relaxingF: startsS.map((_, at) => unitF * x[1 + at]),
    relaxationsS: startsS.map((seconds, at) => seconds * portable.exp(x[1 + count + at])),
  });
  const each = (capacitance: number, relaxing: number, logSeconds: number): number[] => [
    capacitance,
    ...startsS.map(() => relaxing),
    ...startsS.map(() => logSeconds),
  ];
  const residuals = (x: number[]): number[] => {
    const shunt = shuntOf(x);
    return points.flatMap(({ omega, re, im }) => {
      const found = shuntAdmittance(shunt, shunt.relaxationsS, omega);
      return [found.re - re, found.im - im].map((miss) => miss / portable.hypot(re, im));
    });
  };
  const bounds = { lower: each(LEAST_SHARE, LEAST_SHARE, -3), upper: each(Infinity, Infinity, 3) };
  return shuntOf(leastSquares({ residuals, ...bounds }, each(1, 0.1, 0)).x);
}

/**
 * Capacitance that is spread along a branch acts like a negative one between its ends. A node at the middle gives the
 * same with positive elements. A transformer's tap serves as that node, and plates are a capacitor from that node on.
 */
function segmentsOf({ branches, terminalCount, structure }: Device): { segments: Segment[]; nodes: number } {
  let nodes = terminalCount;
  const segments = branches.flatMap(([plus, minus], branch): Segment[] => {
    if (branches.length > 2 && branches.some((other) => other[0] === minus || other[1] === plus))
      return [{ nodes: [plus, minus], branch, share: 1 }];
    const middle = nodes++;
    if (structure === 'plates') return [{ nodes: [plus, middle], branch, share: 1 }];
    return [
      { nodes: [plus, middle], branch, share: 0.5 },
      { nodes: [middle, minus], branch, share: 0.5 },
    ];
  });
  return { segments, nodes };
}

/** Each node with ground, and with each node before it. */
function pairsOf(nodes: number): NodePair[] {
  return Array.from({ length: nodes }, (_, node): NodePair[] => [
    [node],
    ...Array.from({ length: node }, (_, other): NodePair => [node, other]),
  ]).flat();
}
