import FlatQueue from 'flatqueue';

/** `to` is to lie at least `least` beyond `from`. Each unit short of that costs `weight`, a whole number or Infinity. */
export interface Spacing {
  from: number;
  to: number;
  least: number;
  weight: number;
}

/**
 * The positions of least cost, or undefined if the spacings of infinite weight contradict each other. This linear
 * programme is the dual of a minimum-cost circulation, found here by successive shortest paths (Ahuja, Magnanti and
 * Orlin, "Network Flows", section 9.7). Whole numbers in give whole numbers out.
 */
export function cheapestPositions(start: readonly number[], spacings: readonly Spacing[]): number[] | undefined {
  const positions = [...start];
  const slackOf = ({ from, to, least }: Spacing): number => positions[to] - positions[from] - least;
  if (!pushApart(positions, spacings)) return undefined;

  const flows = spacings.map((spacing) => (slackOf(spacing) < 0 ? spacing.weight : 0));
  const excess = positions.map(() => 0);
  const arcsAt = positions.map((): number[] => []);
  for (const [arc, { from, to }] of spacings.entries()) {
    excess[from] -= flows[arc];
    excess[to] += flows[arc];
    arcsAt[from].push(arc);
    arcsAt[to].push(arc);
  }
  const distances = positions.map(() => Infinity);
  const reachedBy = positions.map(() => -1);
  const roomToward = (node: number, arc: number): number =>
    spacings[arc].to === node ? spacings[arc].weight - flows[arc] : flows[arc];
  const otherEnd = (node: number, arc: number): number => spacings[arc].from + spacings[arc].to - node;

  /** Dijkstra's search. It moves the nodes that it passes, so that the path to the node returned has no slack. */
  function nearestDeficit(source: number): number {
    const queue = new FlatQueue<number>();
    const reached = [source];
    distances[source] = 0;
    let node = source;
    for (let distance = 0; excess[node] >= 0; node = queue.pop() as number) {
      for (const arc of distance === distances[node] ? arcsAt[node] : []) {
        const next = otherEnd(node, arc);
        const further = distance + Math.abs(slackOf(spacings[arc]));
        if (further >= distances[next] || roomToward(next, arc) === 0) continue;
        if (distances[next] === Infinity) reached.push(next);
        distances[next] = further;
        reachedBy[next] = arc;
        queue.push(next, further);
      }
      distance = queue.peekValue() as number;
    }
    const longest = distances[node];
    for (const passed of reached) {
      positions[passed] += Math.max(longest - distances[passed], 0);
      distances[passed] = Infinity;
    }
    return node;
  }

  for (const source of positions.keys()) {
    while (excess[source] > 0) {
      const sink = nearestDeficit(source);
      const path: number[] = [];
      for (let node = sink; node !== source; node = otherEnd(node, reachedBy[node])) path.push(node);
      const amount = Math.min(excess[source], -excess[sink], ...path.map((node) => roomToward(node, reachedBy[node])));
      for (const node of path) flows[reachedBy[node]] += spacings[reachedBy[node]].to === node ? amount : -amount;
      excess[source] -= amount;
      excess[sink] += amount;
    }
  }
  return positions;
}

/** Meets every spacing of infinite weight, by Bellman and Ford's method. */
function pushApart(positions: number[], spacings: readonly Spacing[]): boolean {
  const hard = spacings
    .filter(({ weight }) => weight === Infinity)
    .sort((a, b) => positions[a.from] - positions[b.from]);
  for (let round = 0; round <= positions.length; round++) {
    let hasMoved = false;
    for (const { from, to, least } of hard) {
      if (positions[to] >= positions[from] + least) continue;
      positions[to] = positions[from] + least;
      hasMoved = true;
    }
    if (!hasMoved) return true;
  }
  return false;
}
