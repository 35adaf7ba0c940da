import { groupBy } from '../../geometry/groups.js';
import type { Contact } from '../solve/network.js';
import { cosineBetween } from './footprint.js';
import type { Bar } from './mesh.js';

/** What the metal does at one end of a bar. */
export interface WireEnd {
  /** Surface past the node, which holds charge but carries no current. Negative where the bar ends inside another. */
  overhangUm: number;
  /** The wire runs straight on at the same width. */
  plain: boolean;
}

const STRAIGHT_COSINE = 0.999;

function inLine(a: Bar, b: Bar): boolean {
  return Math.abs(cosineBetween(a, b)) > STRAIGHT_COSINE;
}

function endOf(bar: Bar, others: Bar[], deadEndUm: number): WireEnd {
  const [first, second] = others;
  if (others.length === 0) return { overhangUm: deadEndUm, plain: false };
  if (others.length === 1) {
    if (inLine(bar, first)) return { overhangUm: 0, plain: first.width === bar.width };
    const cos = Math.abs(cosineBetween(bar, first));
    return { overhangUm: (first.width / 2) * Math.sqrt((1 - cos) / (1 + cos)), plain: false };
  }
  const isStemOfTee = others.length === 2 && inLine(first, second) && !inLine(bar, first);
  const buriedUm = isStemOfTee ? Math.min(first.width / 2, second.width / 2, 0.4 * bar.length) : 0;
  return { overhangUm: -buriedUm, plain: false };
}

/** Both ends of each bar. `deadEndsUm` has the metal drawn past nodes: a wire's extension, or a via's landing. */
export function wireEnds(bars: readonly Bar[], deadEndsUm: ReadonlyMap<Contact, number>): [WireEnd, WireEnd][] {
  const meeting = groupBy(
    bars.flatMap((bar) => [bar.from, bar.to].map((contact) => ({ bar, contact }))),
    ({ contact }) => contact,
  );
  const at = (bar: Bar, contact: Contact): WireEnd => {
    const others = (meeting.get(contact) ?? []).map((end) => end.bar).filter((other) => other !== bar);
    return endOf(bar, others, deadEndsUm.get(contact) ?? 0);
  };
  return bars.map((bar) => [at(bar, bar.from), at(bar, bar.to)]);
}
