// One part alone on the stack, seen from its terminals.
import * as portable from '../../base/portable-math.js';
import type { Device } from '../../devices/device.js';
import { type Extraction, extract } from '../../em/extract.js';
import { Groups } from '../../geometry/groups.js';
import type { Cell } from '../../layout/layout.js';
import { type Complex, magnitude, phaseDeg, subtract } from '../../numeric/complex.js';
import { type ComplexMatrix, entry } from '../../numeric/complex-matrix.js';
import type { Stack } from '../../pdk/pdk.js';
import { across, inverse, type NodePair, toNodes } from './matrices.js';

export interface PartResponse {
  frequenciesHz: number[];
  /** Between the terminals and a distant ground. */
  admittances: ComplexMatrix[];
  /** The lowest of any branch, with the other terminals open. A resistor's is where its phase reaches 45°. */
  resonanceHz?: number;
  validToHz: number;
  validityBasis: string;
}

const SEARCH_POINTS = 120;
const SEARCH_RANGE = 1e4;
const CHECKED_POINTS = [0.15, 0.65];
const REDUCED_TOLERANCE = 2e-3;
const LEAST_STEPS = 150;
/** Of the even step: a simulator needs points near DC. */
const LOW_POINTS = [0.1, 0.2, 0.3, 0.5, 0.7, 1.5];
/** Below this the field model's Green's function of the substrate does not hold. */
const LOWEST_HZ = 1e6;
const PAST_RESONANCE = 1.5;

/** From near DC to past the self-resonance, or to where the field model ends, with the working frequency as a point. */
export function partResponse(stack: Stack, device: Device, cell: Cell, workingHz: number): PartResponse {
  const pairs = portPairs(device);
  const ports = pairs.map(([plus, minus]) => ({
    plus: cell.terminals[plus],
    ...(minus === undefined ? { minus: [], isSingleEnded: true } : { minus: [cell.terminals[minus]] }),
  }));
  const extraction = extract(stack, cell.conductors, ports);
  const { validToHz, validityBasis } = extraction;
  const searchHz = Array.from(
    { length: SEARCH_POINTS },
    (_, at) => 2 * validToHz * portable.pow(SEARCH_RANGE, at / (SEARCH_POINTS - 1) - 1),
  );
  const impedanceAt = checkedModel(extraction, searchHz);
  const resonanceHz = firstChangeHz(searchHz, (hz) => {
    const impedances = impedanceAt(hz);
    return device.branches.some((_, at) => isPastResonance(device, entry(impedances, at, at)));
  });
  const frequenciesHz = gridHz(Math.min(validToHz, PAST_RESONANCE * (resonanceHz ?? Infinity)), workingHz);
  const admittances = frequenciesHz.map((hz) => toNodes(inverse(impedanceAt(hz)), pairs, device.terminalCount));
  return { frequenciesHz, admittances, resonanceHz, validToHz, validityBasis };
}

/** The reduced model settles in S, which hardly sees a port to ground. Where its Z is off, each point is solved in full. */
function checkedModel(extraction: Extraction, ascendingHz: number[]): Extraction['impedanceAt'] {
  const reduced = extraction.reduced(ascendingHz);
  const agreesAt = (frequencyHz: number): boolean => {
    const [full, found] = [extraction.impedanceAt(frequencyHz), reduced(frequencyHz)];
    return Array.from({ length: full.size }, (_, port) => [entry(full, port, port), entry(found, port, port)]).every(
      ([wanted, ohm]) => magnitude(subtract(ohm, wanted)) <= REDUCED_TOLERANCE * magnitude(wanted),
    );
  };
  const isSound = CHECKED_POINTS.every((share) => agreesAt(ascendingHz[Math.floor(share * ascendingHz.length)]));
  return isSound ? reduced : extraction.impedanceAt;
}

/** The impedance matrix between pairs of terminals, with nothing else connected. */
export function impedancesAcross(admittances: ComplexMatrix, pairs: readonly NodePair[]): ComplexMatrix {
  return across(inverse(admittances), pairs);
}

/** A port on each branch and one to ground for each group of them. Ports to ground alone would lose R in 1/ωC. */
function portPairs({ branches, terminalCount }: Device): NodePair[] {
  const groups = new Groups<number>();
  for (const [plus, minus] of branches) groups.join(plus, minus);
  const leaders = new Set(Array.from({ length: terminalCount }, (_, terminal) => groups.leaderOf(terminal)));
  return [...branches, ...[...leaders].map((terminal): NodePair => [terminal])];
}

function isPastResonance({ structure }: Device, impedance: Complex): boolean {
  if (structure === 'film') return Math.abs(phaseDeg(impedance)) > 45;
  return structure === 'winding' ? impedance.im < 0 : impedance.im > 0;
}

function firstChangeHz(ascendingHz: number[], isPast: (frequencyHz: number) => boolean): number | undefined {
  const index = ascendingHz.findIndex(isPast);
  if (index < 0) return undefined;
  let [lowHz, highHz] = [ascendingHz[index - 1] ?? 0, ascendingHz[index]];
  while (highHz - lowHz > 1e-4 * ascendingHz[index]) {
    const middleHz = (lowHz + highHz) / 2;
    if (isPast(middleHz)) highHz = middleHz;
    else lowHz = middleHz;
  }
  return highHz;
}

function gridHz(highestHz: number, workingHz: number): number[] {
  const decade = portable.pow(10, Math.floor(portable.log10(highestHz / LEAST_STEPS)));
  const stepHz = decade * ([5, 2].find((round) => round * decade * LEAST_STEPS <= highestHz) ?? 1);
  const steps = Array.from({ length: Math.floor(highestHz / stepHz) }, (_, at) => at + 1);
  const pointsHz = [...[...LOW_POINTS, ...steps].map((count) => Math.max(count * stepHz, LOWEST_HZ)), workingHz];
  return [...new Set(pointsHz.map((hz) => Number(hz.toPrecision(10))))].sort((a, b) => a - b);
}
