import { divisorOf, type Goal } from '../design/specification.js';
import { type Path, samePath, singleEnded } from '../rf/mixed-mode.js';

/**
 * The S-parameters worth showing, each once, as the circuit is reciprocal: all of them for a few ports, and otherwise
 * those of the goals and of the first port. One that a goal names keeps that name. Mixed-mode ones come last.
 */
export function tracesOf(portCount: number, named: readonly Path[], mostPortsShownWhole = 4): Path[] {
  const traces: Path[] = [];
  for (let from = 0; from < portCount; from++) {
    for (let to = from; to < portCount; to++) {
      const path = named.find((candidate) => samePath(candidate, { to, from }));
      if (path || from === 0 || portCount <= mostPortsShownWhole) traces.push(path ?? singleEnded(to, from));
    }
  }
  for (const path of named) if (!traces.some((trace) => samePath(trace, path))) traces.push(path);
  return traces.map(({ parameter, to, from, modes }) => ({ parameter, to, from, modes }));
}

export function pathsOfGoals(goals: readonly Goal[]): Path[] {
  return goals.flatMap((goal) => [goal, divisorOf(goal) ?? []].flat());
}
