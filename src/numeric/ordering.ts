/**
 * An order in which to eliminate the vertices of a graph so that few edges are added: least weighted degree first.
 * It comes as paths of the elimination tree, each after all that hang from it.
 */
export function eliminationPaths(neighbours: readonly (readonly number[])[], weights: readonly number[]): number[][] {
  const count = neighbours.length;
  const lists = neighbours.map((list) => [...list]);
  const degrees = lists.map((list) => list.reduce((sum, other) => sum + weights[other], 0));
  const steps = new Int32Array(count);
  const lastSeenBy = new Int32Array(count).fill(-1);
  for (let step = 0, visit = 0; step < count; step++) {
    let vertex = 0;
    for (let other = 1; other < count; other++) if (degrees[other] < degrees[vertex]) vertex = other;
    steps[vertex] = step;
    degrees[vertex] = Infinity;
    for (const other of lists[vertex]) {
      const list = lists[other];
      list.splice(list.indexOf(vertex), 1);
      degrees[other] -= weights[vertex];
      lastSeenBy[other] = ++visit;
      for (const known of list) lastSeenBy[known] = visit;
      for (const added of lists[vertex]) {
        if (lastSeenBy[added] === visit) continue;
        list.push(added);
        degrees[other] += weights[added];
      }
    }
  }
  const children = Array.from({ length: count + 1 }, (): number[] => []);
  for (const [vertex, later] of lists.entries()) {
    children[later.reduce((first, other) => (steps[other] < steps[first] ? other : first), later[0] ?? count)].push(
      vertex,
    );
  }
  // From the roots down, which is the order reversed.
  const paths: number[][] = [];
  for (const tops = children[count]; tops.length > 0; ) {
    const path: number[] = [];
    for (let vertex = tops.pop(); vertex !== undefined; vertex = children[vertex].at(-1)) {
      path.push(vertex);
      tops.push(...children[vertex].slice(0, -1));
    }
    paths.push(path.reverse());
  }
  return paths.reverse();
}
