import { describe, expect, it } from 'vitest';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { DENSEST, FIXED_DIE_STYLE } from '../../src/floorplan/style.js';
import { bestOf, gain } from '../../src/optimise/score.js';
import { stylesFor } from '../../src/optimise/search.js';

const scoreOf = (goalMiss, brokenGuards = 0, cost = 0) => ({ goalMiss, brokenGuards, cost });

describe('a score', () => {
  it('puts goals before guards, and guards before cost', () => {
    const ranked = [scoreOf(0, 0, 5), scoreOf(0, 0, 9), scoreOf(0, 1, 0), scoreOf(0.01, 0, -9), scoreOf(2, 0, -20)];
    for (const [index, worse] of ranked.slice(1).entries()) expect(gain(worse, ranked[index])).toBeGreaterThan(0);
    expect(bestOf(ranked.toReversed().map((score) => ({ score }))).score).toBe(ranked[0]);
  });
});

describe('the styles that are tried while a goal is missed', () => {
  it('run from the densest to roomier ones in a die of free size', () => {
    const styles = stylesFor({ design: { die: {} } });
    expect(styles[0]).toBe(DENSEST);
    for (const [index, next] of styles.slice(1).entries())
      expect(next.coilGapShare).toBeGreaterThan(styles[index].coilGapShare);
  });

  it('end with smaller coils in a fixed die', () => {
    const styles = stylesFor({ design: { die: { widthNm: 2e6, heightNm: 1e6 } } });
    expect(styles[0]).toBe(FIXED_DIE_STYLE);
    expect(styles[SEARCH.attempts.most - 1].areaPricePerMm2).toBeGreaterThan(FIXED_DIE_STYLE.areaPricePerMm2);
  });
});
