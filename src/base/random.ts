/** Uniform in [0, 1). */
export type Random = () => number;

/** Mulberry32 (T. Ettinger, public domain): integer arithmetic only, so every engine gives the same stream. */
export function seededRandom(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function randomBelow(random: Random, count: number): number {
  return Math.floor(random() * count);
}
