import { describe, expect, it } from 'vitest';
import { isGuard, withGuards } from '../../src/tune/guards.js';
import { example } from '../support/fixtures.js';

describe('guards', () => {
  const lowPass = example('low-pass').design;
  const guards = withGuards(lowPass).goals.filter(isGuard);

  it("hold a Chebyshev filter's pass band near its ripple", () => {
    const rippleReflection = Math.sqrt(1 - 10 ** (-0.1 / 10));
    const inBand = guards.filter(({ parameter }) => parameter === 'S11');
    expect(inBand.length).toBeGreaterThan(0);
    for (const { limitDb, frequenciesHz } of inBand) {
      expect(10 ** (limitDb / 20)).toBeCloseTo(rippleReflection + 0.1, 2);
      expect(frequenciesHz[0]).toBeLessThan(2.7e9);
    }
  });

  it('hold the stop band past its last goal', () => {
    expect(guards.filter(({ parameter }) => parameter === 'S21')).toMatchObject([
      { sense: 'below', limitDb: -22, frequenciesHz: [6e9] },
    ]);
  });

  it("bound a value's growth, unless the user has", () => {
    const [first, ...rest] = lowPass.components;
    const design = { ...lowPass, components: [{ ...first, value: { ...first.value, max: 9e-12 } }, ...rest] };
    const [own, implied] = withGuards(design).components.map(({ value }) => value);
    expect([own.max, implied.max]).toEqual([9e-12, 3 * implied.nominal]);
  });

  it('add no goal to a divider', () => {
    const { design } = example('dual-band-wilkinson');
    expect(withGuards(design).goals).toEqual(design.goals);
  });
});
