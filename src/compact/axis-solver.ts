import { cheapestPositions, type Spacing } from './min-cost-flow.js';

/** `to` lies at `offsetNm` from `from`, or from its image in the origin. */
export interface Tie {
  from: number;
  to: number;
  offsetNm: number;
  isImage?: boolean;
}

/** The node that stays at 0. */
export const ORIGIN = 0;

/** A node lies at `sign` × the position of its `root`, plus `offsetNm`. */
interface Member {
  root: number;
  sign: number;
  offsetNm: number;
}

/**
 * The cheapest positions along one axis, and of those the nearest to `startNm`. Undefined if there are none. Tied nodes
 * become one unknown. An image is not a difference of positions, so where there are any, each unknown is solved for
 * beside its own negative, and the mean of the two is taken.
 */
export function solveAxis(startNm: number[], ties: Tie[], spacings: Spacing[], gridNm: number): number[] | undefined {
  const members = tiedMembers(startNm.length, ties, gridNm);
  if (!members) return undefined;
  const hasImages = members.some(({ sign }) => sign < 0);
  const stepNm = hasImages ? 2 * gridNm : gridNm;
  const roots = [...new Set(members.map(({ root }) => root))];
  const slotOf = new Map(roots.map((root, slot) => [root, slot]));
  const unknown = ({ root, sign }: Member, flip = 1): number =>
    (slotOf.get(root) as number) + (sign * flip < 0 && root !== ORIGIN ? roots.length : 0);

  const arcs: Spacing[] = [];
  const hardArcs = new Map<number, Spacing>();
  const addArc = (from: number, to: number, least: number, weight: number): void => {
    const key = 2 * roots.length * from + to;
    const same = weight === Infinity ? hardArcs.get(key) : undefined;
    if (same) same.least = Math.max(same.least, least);
    else arcs.push({ from, to, least, weight });
    if (!same && weight === Infinity) hardArcs.set(key, arcs[arcs.length - 1]);
  };
  const staying = roots.flatMap((root) => [
    { from: ORIGIN, to: root, least: startNm[root], weight: 1 },
    { from: root, to: ORIGIN, least: -startNm[root], weight: 1 },
  ]);
  for (const { from, to, least, weight } of [...spacings, ...staying]) {
    const [low, high] = [members[from], members[to]];
    const steps = Math.ceil((least + low.offsetNm - high.offsetNm) / stepNm);
    if (unknown(low) === unknown(high)) {
      if (steps > 0 && weight === Infinity) return undefined;
      continue;
    }
    addArc(unknown(low), unknown(high), steps, weight);
    if (hasImages) addArc(unknown(high, -1), unknown(low, -1), steps, weight);
  }
  const start = roots.map((root) => Math.round(startNm[root] / stepNm));
  const solved = cheapestPositions(hasImages ? [...start, ...start.map((steps) => -steps)] : start, arcs);
  return (
    solved &&
    members.map((member) => {
      const opposite = hasImages ? unknown(member, -1) : ORIGIN;
      return gridNm * (solved[unknown(member)] - solved[opposite]) + member.offsetNm;
    })
  );
}

/** Undefined if the ties contradict each other. */
function tiedMembers(count: number, ties: Tie[], gridNm: number): Member[] | undefined {
  const parents = Array.from({ length: count }, (_, root): Member => ({ root, sign: 1, offsetNm: 0 }));
  const find = (node: number): Member => {
    const { root, sign, offsetNm } = parents[node];
    if (root === node) return parents[node];
    const above = find(root);
    parents[node] = { root: above.root, sign: sign * above.sign, offsetNm: offsetNm + sign * above.offsetNm };
    return parents[node];
  };
  for (const { from, to, offsetNm, isImage } of ties) {
    const [a, b] = [find(from), find(to)];
    const flip = isImage ? -1 : 1;
    // The root of `to` lies at sign × the root of `from`, plus this.
    const [sign, restNm] = [flip * a.sign * b.sign, b.sign * (flip * a.offsetNm + offsetNm - b.offsetNm)];
    if (a.root < b.root) parents[b.root] = { root: a.root, sign, offsetNm: restNm };
    else if (a.root > b.root) parents[a.root] = { root: b.root, sign, offsetNm: -sign * restNm };
    else if (sign < 0 && a.root !== ORIGIN && restNm % (2 * gridNm) === 0)
      parents[a.root] = { root: ORIGIN, sign: 1, offsetNm: restNm / 2 };
    else if (restNm !== 0) return undefined;
  }
  return parents.map((_, node) => find(node));
}
