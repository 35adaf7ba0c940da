import { GROUND_NET } from '../design.js';

/** Gives the nets that wires join one name: ground, or else the first of `preferred`, or else the first met. */
export function netJoiner(wires: string[][], preferred: string[] = []): (net: string) => string {
  const order = [...new Set([GROUND_NET, ...preferred, ...wires.flat()])];
  const ranks = new Map(order.map((net, rank) => [net, rank]));
  const parents = order.map((_, rank) => rank);
  const rootOf = (net: string): number => {
    let rank = ranks.get(net) ?? -1;
    while (rank >= 0 && parents[rank] !== rank) rank = parents[rank];
    return rank;
  };
  for (const wire of wires) {
    const [a, b] = wire.map(rootOf);
    parents[Math.max(a, b)] = Math.min(a, b);
  }
  return (net) => order[rootOf(net)] ?? net;
}
