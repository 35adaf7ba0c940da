import type { Design } from '../design/design.js';
import { divide, magnitude, phaseDeg } from '../numeric/complex.js';
import type { Network } from '../rf/network.js';
import { decibels, parameterAt } from '../rf/parameters.js';
import { judgedNetwork } from './embedding.js';

/** The paths from a port on the axis of symmetry to two ports that mirror each other. Ports count from 0. */
export interface BalancePoint {
  from: number;
  to: [number, number];
  frequencyHz: number;
}

/** The first path's level and phase less the second's. */
export interface Imbalance {
  amplitudeDb: number;
  phaseDeg: number;
}

export interface BalanceResult extends Imbalance {
  from: string;
  to: [string, string];
  frequencyHz: number;
}

export function balancePoints({ ports, symmetry, frequenciesHz }: Design): BalancePoint[] {
  const indexOf = (name: string): number => ports.findIndex((port) => port.name === name);
  const pairs = symmetry
    .map(([first, second]): [number, number] => [indexOf(first), indexOf(second)])
    .filter((pair) => !pair.includes(-1));
  const onAxis = [...ports.keys()].filter((port) => !pairs.flat().includes(port));
  return pairs.flatMap((to) =>
    onAxis.flatMap((from) => frequenciesHz.map((frequencyHz) => ({ from, to, frequencyHz }))),
  );
}

export function imbalanceAt(network: Network, { from, to, frequencyHz }: BalancePoint): Imbalance {
  const [first, second] = to.map((port) => parameterAt(network, port, from, frequencyHz));
  return {
    amplitudeDb: decibels(first) - decibels(second),
    phaseDeg: magnitude(second) === 0 ? 0 : phaseDeg(divide(first, second)),
  };
}

export function balanceReports(design: Design, bare: Network): BalanceResult[] {
  const network = judgedNetwork(design, bare);
  return balancePoints(design).map((point) => ({
    from: design.ports[point.from].name,
    to: [design.ports[point.to[0]].name, design.ports[point.to[1]].name],
    frequencyHz: point.frequencyHz,
    ...imbalanceAt(network, point),
  }));
}
