import { contentKey, memo } from '../base/memo.js';
import type { Conductors, Tap } from '../layout/conductors.js';
import type { Stack } from '../pdk/pdk.js';
import { CurrentModes } from './green/current-modes.js';
import type { Mesh } from './mesh/mesh.js';
import { meshConductors } from './mesh/mesher.js';
import { conductionBlocks } from './solve/magnetic.js';
import { type Block, connectedPieces, isWithinOnePiece, portImpedance, resistorBlock } from './solve/network.js';

interface SeriesImpedance {
  inductanceH: number[][];
  resistanceOhm: number[][];
}

const MODE_TOLERANCE = 1e-3;
const NEAR_WIDTHS = 40;
/** Below this, metal behaves as at DC, and the reactance would drown in the rounding of the resistance. */
const LOWEST_HZ = 1e3;

/** A sizer asks again and again with one stack and frequency, and mostly with widths that it has tried before. */
const rememberedModes = memo<CurrentModes>(8);

export function modesAt(stack: Stack, frequencyHz: number): CurrentModes {
  const settings = { frequenciesHz: [frequencyHz], tolerance: MODE_TOLERANCE, refinement: 1, nearWidths: NEAR_WIDTHS };
  return rememberedModes(`${contentKey(stack)} ${frequencyHz}`, () => new CurrentModes(stack, settings));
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
  const mesh = meshConductors(stack, conductors, probes, { longestBarNm: Infinity, plateCells: 4, mitred: false });
  const modes = modesAt(stack, solvedHz);
  const blocks = conductionBlocks(mesh, modes);
  blocks.push(...references(mesh, blocks));
  const { size, re, im } = portImpedance({ nodes: mesh.nodes, blocks, ports: mesh.ports }, solvedHz);
  const rows = (values: Float64Array, divisor: number): number[][] =>
    ports.map((_, row) => Array.from(values.subarray(row * size, (row + 1) * size), (value) => value / divisor));
  return { inductanceH: rows(im, 2 * Math.PI * solvedHz), resistanceOhm: rows(re, 1) };
}

/** Without capacitance each connected piece floats. One resistor to the reference fixes its voltage and carries nothing. */
function references({ nodes, ports, backMetal }: Mesh, blocks: readonly Block[]): Block[] {
  const pieces = connectedPieces(blocks.flatMap(({ branches }) => branches));
  const open = ports.findIndex((port) => !isWithinOnePiece(pieces, port));
  if (open >= 0) throw new Error(`No metal joins the two taps of port ${open + 1}`);
  const grounded = backMetal && pieces.leaderOf(backMetal[0].node);
  const leaders = Array.from({ length: nodes }, (_, node) => node).filter(
    (node) => pieces.leaderOf(node) === node && node !== grounded,
  );
  return leaders.map((node) => resistorBlock([{ node, weight: 1 }], 1));
}
