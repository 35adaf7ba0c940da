import { describe, expect, it } from 'vitest';
import { SEARCH } from '../../src/floorplan/search-config.js';
import { DENSEST, FIXED_DIE_STYLE } from '../../src/floorplan/style.js';
import { bestOf, gain } from '../../src/optimise/score.js';
import { nextStyle } from '../../src/optimise/search.js';

const scoreOf = (goalMiss, brokenGuards = 0, cost = 0) => ({ goalMiss, brokenGuards, cost });

describe('a score', () => {
  it('puts goals before guards, and guards before cost', () => {
    const ranked = [scoreOf(0, 0, 5), scoreOf(0, 0, 9), scoreOf(0, 1, 0), scoreOf(0.01, 0, -9), scoreOf(2, 0, -20)];
    for (const [index, worse] of ranked.slice(1).entries()) expect(gain(worse, ranked[index])).toBeGreaterThan(0);
    expect(bestOf(ranked.toReversed().map((score) => ({ score }))).score).toBe(ranked[0]);
  });
});

describe('the styles that are tried', () => {
  function stylesTried(die, missOf) {
    const task = { design: { die }, config: SEARCH };
    const outcomes = [];
    for (let style = nextStyle(task, outcomes); style; style = nextStyle(task, outcomes))
      outcomes.push({ style, score: scoreOf(missOf(style)) });
    return outcomes.map(({ style }) => style);
  }
  const fixed = { widthNm: 2e6, heightNm: 1e6 };

  it('are the densest alone when that meets the goals', () => {
    expect(new Set(stylesTried({}, () => 0))).toEqual(new Set([DENSEST]));
  });

  it.each([0.4, 1.3, 2.6, 4.2])('close in on density %f, the highest that meets them', (limit) => {
    const passing = stylesTried({}, ({ density }) => Number(density > limit)).filter(({ density }) => density <= limit);
    expect(limit - Math.max(...passing.map(({ density }) => density))).toBeLessThan(0.8);
  });

  it('end in a fixed die at the first that meets them', () => {
    expect(stylesTried(fixed, () => 0)).toEqual([FIXED_DIE_STYLE]);
  });

  it('end early when the goals are far out of reach', () => {
    expect([0.5, 9].map((miss) => stylesTried(fixed, () => miss).length)).toEqual([SEARCH.attempts.fixed, 2]);
  });
});
