/** How good a die is. Less is better, and each field counts only among dies that tie on those before it. */
export interface Score {
  /** How far the design's goals are missed; 0 when all are met. 1 is about 3 dB of reflection or 0.1 dB of loss. */
  goalMiss: number;
  /** How many of the guards are broken. */
  brokenGuards: number;
  /** Thin margins, loss, wiring and area, as `SearchConfig.cost` prices them. */
  cost: number;
}

const PRECEDENCE = ['goalMiss', 'brokenGuards', 'cost'] as const;

/** What `to` gains over `from` in the first field where they differ; negative when it is worse. */
export function gain(from: Score, to: Score): number {
  const field = PRECEDENCE.find((key) => from[key] !== to[key]);
  return field ? from[field] - to[field] : 0;
}

export function byScore(a: { score: Score }, b: { score: Score }): number {
  return gain(a.score, b.score);
}

/** The first of the best. */
export function bestOf<Item extends { score: Score }>(items: readonly Item[]): Item {
  return items.reduce((kept, other) => (gain(kept.score, other.score) > 0 ? other : kept));
}

export function passes({ goalMiss, brokenGuards }: Score): boolean {
  return goalMiss === 0 && brokenGuards === 0;
}
