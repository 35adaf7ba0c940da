import { coilQ, roughCoilQ } from '../../em/coil-figures.js';
import { groupBy } from '../../geometry/groups.js';
import type { Cell } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import type { Candidate, CoilProblem } from './coil-search.js';
import { onGrid, withoutTap } from './coil-sizing.js';
import { drawWinding } from './winding.js';

// The closed forms overstate Q by up to three times, most for wide traces and many turns, so they only bound it.
// The coarse solver is ten times as quick as the full one, and sorts out what they let through.

/** The most by which Q exceeds the closed forms' figure, or the coarse solver's. */
const MOST_UNDERESTIMATE = 1.2;
/** Sizing a candidate to its value moves its Q by less than this. */
const SIZING_GAIN = 1.02;

/** Coils that differ only in trace, and in the size and space that go with it. */
function familyOf({ kind }: CoilProblem, { shape }: Candidate): string {
  return `${shape.quarterTurns} ${kind.type === 'inductor' ? shape.spaceNm : ''}`;
}

function guessedQ({ q, detuning }: Candidate): number {
  // The closed forms place self-resonance only roughly, so they rule nothing out by it alone.
  return q * Math.max(1 - detuning, 0.5);
}

function unsized(pdk: Pdk, problem: CoilProblem, { shape }: Candidate): Cell {
  return withoutTap(drawWinding(pdk, problem.rules, problem.kind, onGrid(problem, shape), 0));
}

/** Those of the candidates, given from the smallest up, that have about `minQ` or more. */
export function* reachingQ(
  pdk: Pdk,
  problem: CoilProblem,
  byArea: readonly Candidate[],
  minQ: number,
  frequencyHz: number,
): Generator<Candidate> {
  // Q over the guess falls as the trace widens, so each solution bounds the rest of its family.
  const mostGain = new Map<string, number>();
  for (const candidate of byArea) {
    const family = familyOf(problem, candidate);
    if (guessedQ(candidate) * (mostGain.get(family) ?? MOST_UNDERESTIMATE) < minQ) continue;
    const cell = unsized(pdk, problem, candidate);
    let mostQ = MOST_UNDERESTIMATE * roughCoilQ(pdk, cell, frequencyHz);
    if (mostQ >= minQ) mostQ = SIZING_GAIN * (coilQ(pdk, cell, frequencyHz) ?? 0);
    mostGain.set(family, mostQ / guessedQ(candidate));
    if (mostQ >= minQ) yield candidate;
  }
}

/** Highest Q first, by the coarse solver. Each family is tried from its widest trace down, until Q falls. */
export function rankByQ(
  pdk: Pdk,
  problem: CoilProblem,
  candidates: readonly Candidate[],
  frequencyHz: number,
): Candidate[] {
  const roughQs = new Map<Candidate, number>();
  const byGuess = candidates.toSorted((a, b) => guessedQ(b) - guessedQ(a));
  let bestQ = -Infinity;
  for (const family of groupBy(byGuess, (candidate) => familyOf(problem, candidate)).values()) {
    let familyQ = -Infinity;
    for (let index = 0, step = 1; index < family.length; index += step++) {
      if (MOST_UNDERESTIMATE * guessedQ(family[index]) < bestQ) break;
      const q = roughCoilQ(pdk, unsized(pdk, problem, family[index]), frequencyHz);
      roughQs.set(family[index], q);
      bestQ = Math.max(bestQ, q);
      if (q < 0.98 * familyQ) break;
      familyQ = Math.max(familyQ, q);
    }
  }
  const solved = [...roughQs].sort(([, a], [, b]) => b - a).map(([candidate]) => candidate);
  return [...solved, ...byGuess.filter((candidate) => !roughQs.has(candidate))];
}
