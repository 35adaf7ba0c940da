import type { Design } from '../design/design.js';
import { parameterName } from '../rf/parameters.js';

/** One S-parameter. Ports count from 0. */
export interface Trace {
  name: string;
  to: number;
  from: number;
}

/**
 * The S-parameters worth showing, each once, as the circuit is reciprocal: all of them for a few ports, and otherwise
 * those of the goals and of the first port. One that a goal names keeps that name.
 */
export function tracesOf({ ports, goals }: Pick<Design, 'ports' | 'goals'>, mostPortsShownWhole = 4): Trace[] {
  const traces: Trace[] = [];
  for (let from = 0; from < ports.length; from++) {
    for (let to = from; to < ports.length; to++) {
      const goal = goals.find((candidate) => samePath(candidate, { to, from }));
      if (goal) traces.push({ name: goal.parameter, to: goal.to, from: goal.from });
      else if (from === 0 || ports.length <= mostPortsShownWhole)
        traces.push({ name: parameterName(to, from), to, from });
    }
  }
  return traces;
}

export function samePath(a: Omit<Trace, 'name'>, b: Omit<Trace, 'name'>): boolean {
  return (a.to === b.to && a.from === b.from) || (a.to === b.from && a.from === b.to);
}
