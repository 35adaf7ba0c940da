import { contentKey, memo } from '../../base/memo.js';
import type { EvenOdd, PartValue } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { CellRequest } from '../request.js';
import { type Candidate, type CoilProblem, coilProblem, findCandidates } from './coil-search.js';
import { kindOf } from './kinds.js';

/** Gives a 2 nH coil on a 10 µm copper layer about 0.2 mm², where Q starts to level off. */
const DEFAULT_AREA_PRICE_PER_MM2 = 0.06;

export function problemOf(pdk: Pdk, request: CellRequest): CoilProblem {
  return coilProblem(pdk, kindOf(request), request.frequencyHz, request.dimensions);
}

export function targetsOf(value: PartValue, skewH = 0): number[] {
  return typeof value === 'number' ? [value] : [(value as EvenOdd).even, (value as EvenOdd).odd, skewH];
}

const rememberCandidates = memo<Candidate[]>(200);

/** Every shape found with these values. They do not depend on the price of area, so one search serves every price. */
export function candidatesFor(pdk: Pdk, request: CellRequest, targetsH: number[]): Candidate[] {
  const { type, options, frequencyHz, dimensions } = request;
  return rememberCandidates(JSON.stringify([contentKey(pdk), type, options, frequencyHz, dimensions, targetsH]), () =>
    findCandidates(problemOf(pdk, request), targetsH),
  );
}

/** Lower is better. Nearness to self-resonance counts as loss, since it lowers the Q that a circuit sees. */
export function coilCost(
  { q, detuning, areaNm2, roundness = 1, substrateLoss = 0 }: Omit<Candidate, 'shape'>,
  { dimensions, areaPricePerMm2 }: CellRequest,
): number {
  const loss = (1 + 2 * detuning) / q + substrateLoss;
  if (dimensions.minQ !== undefined) return areaNm2 * 1e-12;
  if (dimensions.maxAreaNm2 !== undefined) return loss;
  const cost = loss + (areaPricePerMm2 ?? DEFAULT_AREA_PRICE_PER_MM2) * areaNm2 * 1e-12;
  // Small chamfers save area, but an octagon was asked for.
  return cost * (1 + (1 - roundness) ** 2);
}

/** Best first, and within the request's area where it has one. */
export function rankCandidates(candidates: Candidate[], request: CellRequest): Candidate[] {
  return candidates
    .filter((candidate) => candidate.areaNm2 <= (request.dimensions.maxAreaNm2 ?? Infinity))
    .sort((a, b) => coilCost(a, request) - coilCost(b, request));
}

function estimate(pdk: Pdk, request: CellRequest & { value: PartValue }): Candidate | undefined {
  return rankCandidates(findCandidates(problemOf(pdk, request), targetsOf(request.value)), request)[0];
}

/** The Q and area of the coil that the sizer would choose, by closed forms. Undefined when out of reach. */
export function estimateCoil(pdk: Pdk, inductanceH: number, frequencyHz: number): Candidate | undefined {
  return estimate(pdk, { type: 'inductor', value: inductanceH, frequencyHz, dimensions: {} });
}

export function estimateCommon(pdk: Pdk, value: EvenOdd, frequencyHz: number): Candidate | undefined {
  return estimate(pdk, { type: 'common-inductor', value, frequencyHz, dimensions: {} });
}
