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

/** Half of a branch. */
interface Segment {
  nodes: NodePair;
  branch: number;
}

interface Topology {
  segments: Segment[];
  /** From where two branches meet to their terminal. */
  leads: NodePair[];
  /** So many nodes have capacitance. The leads' own come after them. */
  shunted: number;
}

/** Corners, as fractions of the highest fitted frequency. */
const SKIN_CORNERS = [0.015, 0.15, 1.5];
const RELAXATIONS = { oneBranch: 8, several: 4 };
/** No value starts at zero, since its start is also the scale of its changes. */
const LEAST_SHARE = 0.003;
/** Where the inductance hides behind R or C: that of a trace about 0.1 mm long, and that of a via. */
const FILM_H = 5e-11;
const PLATES_H = 2e-13;
/** A tap's resistance, against that of the winding before it. */
const LEAD_SHARE = 0.1;
/** Halves of one winding couple by about 0.5. */
const LEAKAGE = 1 / 12;

/** The samples ascend in frequency. */
export function firstCircuit(device: Device, samples: Sample[]): EquivalentCircuit {
  const { branches, terminalCount: terminals, structure } = device;
  const { segments, leads, shunted } = topologyOf(device);
  const [lowest, highest] = [samples[0], samples[samples.length - 1]];
  const [lowOmega, highOmega] = [lowest, highest].map(({ frequencyHz }) => 2 * Math.PI * frequencyHz);
  const [low, high] = [lowest, highest].map(({ admittances }) => impedancesAcross(admittances, branches));
  const platesF = -1 / (lowOmega * low.im[0]);
  const strayH =
    structure === 'film' ? FILM_H : Math.max((high.im[0] + 1 / (highOmega * platesF)) / highOmega, PLATES_H);
  const branchH = (a: number, b: number): number =>
    structure === 'winding' ? (0.9 * entry(low, a, b).im) / lowOmega : strayH;
  const resistancesOhm = segments.map(
    ({ branch }) => 0.5 * Math.abs(structure === 'plates' ? high.re[0] / 2 : entry(low, branch, branch).re),
  );
  const ground = groundRelaxations(samples, RELAXATIONS[branches.length === 1 ? 'oneBranch' : 'several']);
  const shunts = pairsOf(shunted).map((pair) => {
    const scaled = (capacitanceF: number, relaxingF: (farad: number) => number) => ({
      nodes: pair,
      capacitanceF,
      relaxingF: ground.relaxingF.map(relaxingF),
    });
    if (pair.length === 1) return scaled(ground.capacitanceF / shunted, (farad) => farad / shunted);
    const isPlates = structure === 'plates' && pair[1] === terminals;
    if (isPlates) return scaled(platesF, () => Math.max(-low.re[0] / low.im[0], LEAST_SHARE ** 2) * platesF);
    const betweenF = ground.capacitanceF / shunted / 2;
    // Between the middles alone, several branches have enough of these, and the fit is much quicker.
    if (branches.length > 2 && Math.min(...(pair as readonly number[])) < terminals)
      return { nodes: pair, capacitanceF: betweenF, relaxingF: [] };
    return scaled(betweenF, () => 10 * LEAST_SHARE * betweenF);
  });
  return {
    terminals,
    nodes: shunted + leads.length,
    segments: segments.map((segment) => segment.nodes),
    resistancesOhm,
    inductancesH: segments.map((a) =>
      segments.map((b) => {
        const leakage = a.branch === b.branch ? (a === b ? LEAKAGE : -LEAKAGE) : 0;
        return (0.25 + leakage) * branchH(a.branch, b.branch);
      }),
    ),
    skin: (structure === 'film' ? [] : SKIN_CORNERS).map((corner) => {
      const stagesOhm = resistancesOhm.map((ohm) => ohm * Math.sqrt(corner));
      const inductancesH = stagesOhm.map((ohm, row) =>
        stagesOhm.map((_, column) => (row === column ? ohm / (corner * highOmega) : 0)),
      );
      return { resistancesOhm: stagesOhm, inductancesH };
    }),
    leads: leads.map((nodes) => ({ nodes, resistanceOhm: LEAD_SHARE * resistancesOhm[0] })),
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
 * same with positive elements. Plates are a capacitor between two such nodes,
 * as each plate has its own drop from its terminal to the rim, where the field to ground leaves.
 */
function topologyOf({ branches, terminalCount, structure }: Device): Topology {
  const shared = branches.flat().filter((terminal, at, all) => all.indexOf(terminal) < at);
  const shunted = terminalCount + branches.length * (structure === 'plates' ? 2 : 1);
  const leads = shared.map((terminal, at): NodePair => [shunted + at, terminal]);
  let next = terminalCount;
  const segments = branches.flatMap((ends, branch): Segment[] => {
    const [plus, minus] = ends.map((end) => (shared.includes(end) ? shunted + shared.indexOf(end) : end));
    const middle = next++;
    return [
      { nodes: [plus, middle], branch },
      { nodes: [structure === 'plates' ? next++ : middle, minus], branch },
    ];
  });
  return { segments, leads, shunted };
}

/** Each node with ground, and with each node before it. */
function pairsOf(nodes: number): NodePair[] {
  return Array.from({ length: nodes }, (_, node): NodePair[] => [
    [node],
    ...Array.from({ length: node }, (_, other): NodePair => [node, other]),
  ]).flat();
}
