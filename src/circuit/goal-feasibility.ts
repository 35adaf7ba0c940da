// Proofs that goals cannot all be met. A die is passive, reciprocal (Sij = Sji) and has some loss; nothing else is
// assumed of it, so goals that pass here may still be out of a given circuit's reach. Power waves keep all three
// true with any terminations, and so does the change to mixed mode, which is orthogonal.
import { InputError } from '../base/errors.js';
import { formatQuantity } from '../base/format.js';
import * as portable from '../base/portable-math.js';
import { type Goal, holdsAt, type Specification } from '../design/specification.js';
import { type Mode, type PortPair, samePath } from '../rf/mixed-mode.js';
import { sameFrequency } from '../rf/parameters.js';

/** What goals allow of |S| at one frequency, by the two ports. Both matrices are symmetric. */
interface Bounds {
  least: number[][];
  most: number[][];
}

/** Says why no die keeps within the bounds, if it can show that. It may rely on the proofs before it having failed. */
type Proof = (bounds: Bounds, portNames: string[]) => string | undefined;

const PROOFS: Proof[] = [gain, emptyWindow, powerBudget, correlatedPorts];
const ROUNDING = 1e-12;

/** The refusal of a set of goals that cannot all be met, and from which none can be left out; undefined if none is found. */
export function goalConflict(design: Pick<Specification, 'goals' | 'ports' | 'differential'>): InputError | undefined {
  const { ports, differential = [] } = design;
  const goals = design.goals.filter(({ measure }) => !measure);
  const names = ports.map(({ name }) => name);
  // A measured block need be neither passive nor reciprocal, so then each parameter stands alone.
  if (ports.some(({ block }) => block)) {
    const alone = [...new Set(goals.map(({ parameter }) => parameter))].map((name) =>
      goals.filter(({ parameter }) => parameter === name),
    );
    return alone.map((some) => conflictAmong(some, names, [emptyWindow])).find(Boolean);
  }
  const singleEnded = goals.filter(({ modes }) => !modes);
  const modeNames = names.map((name, port) => {
    const pair = differential.find((ends) => ends.includes(port));
    return pair
      ? `the ${pair[0] === port ? 'differential' : 'common'} mode of ${names[pair[0]]} and ${names[pair[1]]}`
      : name;
  });
  return (
    conflictAmong(singleEnded, names, PROOFS) ??
    (differential.length > 0 ? conflictAmong(inMixedMode(goals, differential), modeNames, PROOFS) : undefined)
  );
}

/** The goals on the mixed-mode matrix, where a pair's differential mode takes its first port's place and its common mode the second's. */
function inMixedMode(goals: Goal[], pairs: PortPair[]): Goal[] {
  const place = (port: number, mode: Mode = 's'): number => {
    const pair = pairs.find((ends) => ends.includes(port));
    if (!pair) return port;
    return mode === 's' ? -1 : pair[mode === 'd' ? 0 : 1];
  };
  return goals
    .map(({ modes, ...goal }) => ({ ...goal, to: place(goal.to, modes?.[0]), from: place(goal.from, modes?.[1]) }))
    .filter(({ to, from }) => to >= 0 && from >= 0);
}

function conflictAmong(goals: Goal[], portNames: string[], proofs: Proof[]): InputError | undefined {
  const whyNot = (some: Goal[]): string | undefined => {
    const bounds = boundsOf(some, portNames.length);
    for (const proof of proofs) {
      const reason = proof(bounds, portNames);
      if (reason) return reason;
    }
    return undefined;
  };
  for (const [frequencyHz, atFrequency] of byFrequency(goals)) {
    let culprits = strictest(atFrequency);
    if (!whyNot(culprits)) continue;
    for (const goal of culprits.toReversed()) {
      const others = culprits.filter((other) => other !== goal);
      if (whyNot(others)) culprits = others;
    }
    const verdict = ['cannot be met', 'cannot both be met'][culprits.length - 1] ?? 'cannot all be met';
    const subject = `${culprits.length > 1 ? 'goals' : 'goal'} ${culprits.map(describeGoal).join(' and ')}`;
    const reason = `${subject} ${verdict} at ${formatQuantity(frequencyHz, 'Hz')}: ${whyNot(culprits)}`;
    return new InputError(reason + remarkOn(culprits), culprits.at(-1)?.source);
  }
  return undefined;
}

function describeGoal({ parameter, sense, limitDb, source }: Goal): string {
  return `${parameter} ${sense} ${limitDb} dB${source?.line === undefined ? '' : ` (line ${source.line})`}`;
}

function remarkOn([first, second, third]: Goal[]): string {
  if (!second) return first.limitDb > 0 ? `; did you mean -${first.limitDb}dB?` : '';
  const isReversed = !third && first.to !== second.to && samePath(first, second);
  return isReversed ? `, and ${first.parameter} equals ${second.parameter} in a reciprocal circuit` : '';
}

/** Where bands overlap, an edge of one of them lies in all. */
function byFrequency(goals: Goal[]): [number, Goal[]][] {
  const points = goals.flatMap((goal) => goal.frequenciesHz.map((frequencyHz) => ({ goal, frequencyHz })));
  const groups: [number, Goal[]][] = [];
  for (const { goal, frequencyHz } of points.sort((a, b) => a.frequencyHz - b.frequencyHz)) {
    const last = groups.at(-1);
    if (last && sameFrequency(last[0], frequencyHz)) last[1].push(goal);
    else groups.push([frequencyHz, [goal]]);
  }
  const bands = goals.filter(({ band }) => band);
  return groups.map(([frequencyHz, stated]) => [
    frequencyHz,
    [...new Set([...stated, ...bands.filter((band) => holdsAt(band, frequencyHz))])],
  ]);
}

/** One goal for each parameter and sense, which bounds the work however many there are. */
function strictest(goals: Goal[]): Goal[] {
  const kept = new Map<string, Goal>();
  for (const goal of goals) {
    const key = `${goal.to} ${goal.from} ${goal.sense}`;
    const rival = kept.get(key);
    if (!rival || (goal.sense === 'above' ? goal.limitDb > rival.limitDb : goal.limitDb < rival.limitDb)) {
      kept.set(key, goal);
    }
  }
  return goals.filter((goal) => [...kept.values()].includes(goal));
}

function boundsOf(goals: Goal[], portCount: number): Bounds {
  const filled = (size: number): number[][] => Array.from({ length: portCount }, () => Array(portCount).fill(size));
  const [least, most] = [filled(0), filled(1)];
  for (const { to, from, sense, limitDb } of goals) {
    const [matrix, stricter] = sense === 'above' ? [least, Math.max] : [most, Math.min];
    matrix[to][from] = matrix[from][to] = stricter(matrix[to][from], portable.pow(10, limitDb / 20));
  }
  return { least, most };
}

function power(waves: number[]): number {
  return waves.reduce((sum, wave) => sum + wave * wave, 0);
}

function gain({ least }: Bounds): string | undefined {
  return least.flat().some((size) => size >= 1)
    ? 'a passive die has loss and no gain, so it stays below 0 dB'
    : undefined;
}

function emptyWindow({ least, most }: Bounds): string | undefined {
  const isEmpty = least.some((row, to) => row.some((size, from) => size > most[to][from]));
  return isEmpty ? 'nothing is both above the higher limit and below the lower' : undefined;
}

/** Σₖ |Skj|² ≤ 1. */
function powerBudget({ least }: Bounds, portNames: string[]): string | undefined {
  const port = least.findIndex((waves) => power(waves) > 1 + ROUNDING);
  if (port < 0) return undefined;
  const percent = Math.ceil(1000 * power(least[port])) / 10;
  return `of the power that enters ${portNames[port]}, ${percent} % would have to come out, and a passive die has no gain`;
}

/**
 * I − SᴴS is positive semidefinite, so two columns have |Σₖ Ski* Skj|² ≤ (1 − Σₖ |Ski|²)(1 − Σₖ |Skj|²).
 * Whatever the phases, the sum is at least one of its terms less all the others.
 */
function correlatedPorts({ least, most }: Bounds, portNames: string[]): string | undefined {
  const spare = least.map((waves) => Math.max(1 - power(waves), 0));
  const ceiling = most.map((row, i) =>
    row.map((size, k) => Math.min(size, Math.sqrt(least[i][k] * least[i][k] + Math.min(spare[i], spare[k])))),
  );
  for (const i of least.keys()) {
    for (let j = 0; j < i; j++) {
      const largest = ceiling[i].map((size, k) => size * ceiling[j][k]);
      const total = largest.reduce((sum, term) => sum + term, 0);
      const leastSum = Math.max(...largest.map((term, k) => least[i][k] * least[j][k] - (total - term)));
      if (leastSum <= Math.sqrt(spare[i] * spare[j]) + ROUNDING) continue;
      return `with ${portNames[j]} and ${portNames[i]} driven together, more power would have to come out than goes in`;
    }
  }
  return undefined;
}
