import type { Conductors, Tap } from '../layout/conductors.js';
import type { Stack } from '../pdk/pdk.js';
import { CurrentModes } from './current-modes.js';
import { conductionBlocks, currentElements } from './magnetic.js';
import { meshConductors } from './mesh.js';
import { type Block, type Contact, portImpedance, resistorBlock } from './network.js';

export interface SeriesImpedance {
  inductanceH: number[][];
  resistanceOhm: number[][];
}

const MODE_TOLERANCE = 1e-3;
/** Below this, metal behaves as at DC, and the reactance would drown in the rounding of the resistance. */
const LOWEST_HZ = 1e3;

/** A sizer asks again and again with one stack and frequency, and mostly with widths that it has tried before. */
const recentModes = new WeakMap<Stack, { frequencyHz: number; modes: CurrentModes }>();

export function modesAt(stack: Stack, frequencyHz: number): CurrentModes {
  const recent = recentModes.get(stack);
  if (recent?.frequencyHz === frequencyHz) return recent.modes;
  const modes = new CurrentModes(stack, { frequenciesHz: [frequencyHz], tolerance: MODE_TOLERANCE, refinement: 1 });
  recentModes.set(stack, { frequencyHz, modes });
  return modes;
}

/** The ports' inductance and resistance matrices, with skin and proximity effect but no capacitance and no substrate. */
export function seriesImpedance(
  stack: Stack,
  conductors: Conductors,
  ports: readonly { plus: Tap; minus: Tap }[],
  frequencyHz: number,
): SeriesImpedance {
  const solvedHz = Math.max(frequencyHz, LOWEST_HZ);
  const probes = ports.map(({ plus, minus }) => ({ plus, minus: [minus] }));
  const mesh = meshConductors(stack, conductors, probes, { longestBarNm: Infinity, plateCells: 4 });
  const modes = modesAt(stack, solvedHz);
  const blocks = conductionBlocks(mesh, currentElements(mesh.bars, modes), modes);
  blocks.push(...references(mesh.nodes, blocks, mesh.ports));
  const { size, re, im } = portImpedance({ nodes: mesh.nodes, blocks, ports: mesh.ports }, solvedHz);
  const rows = (values: Float64Array, divisor: number): number[][] =>
    ports.map((_, row) => Array.from(values.subarray(row * size, (row + 1) * size), (value) => value / divisor));
  return { inductanceH: rows(im, 2 * Math.PI * solvedHz), resistanceOhm: rows(re, 1) };
}

/** Without capacitance each connected piece floats. One resistor to the reference fixes its voltage and carries nothing. */
function references(nodes: number, blocks: readonly Block[], ports: readonly Contact[]): Block[] {
  const parents = Array.from({ length: nodes }, (_, node) => node);
  const root = (start: number): number => {
    let node = start;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (const branch of blocks.flatMap(({ branches }) => branches)) {
    for (const { node } of branch) parents[root(node)] = root(branch[0].node);
  }
  const open = ports.findIndex((port) => port.some(({ node }) => root(node) !== root(port[0].node)));
  if (open >= 0) throw new Error(`No metal joins the two taps of port ${open + 1}`);
  return parents.flatMap((parent, node) => (parent === node ? [resistorBlock([{ node, weight: 1 }], 1)] : []));
}
