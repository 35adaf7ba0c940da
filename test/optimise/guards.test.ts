import { describe, expect, it } from 'vitest';
import { bandGuards } from '../../src/optimise/guards.js';
import { example } from '../support/fixtures.js';

describe('guards', () => {
  const lowPass = example('low-pass').design;
  const guards = bandGuards(lowPass);

  it("are spread over a filter's pass band, with no gap of a third of it", () => {
    const inBand = guards.filter(({ parameter }) => parameter === 'S11');
    expect(inBand.map(({ limitDb }) => limitDb)).toEqual([-13, -13, -13]);
    const heldHz = [0, 2.4e9, ...inBand.map(({ frequenciesHz }) => frequenciesHz[0])].sort((a, b) => a - b);
    expect(heldHz.at(-1)).toBeLessThan(2.7e9);
    expect(Math.max(...heldHz.slice(1).map((hz, index) => hz - heldHz[index]))).toBeLessThan(0.8e9);
  });

  it('hold the stop band past its last goal', () => {
    expect(guards.filter(({ parameter }) => parameter === 'S21')).toMatchObject([
      { sense: 'below', limitDb: -22, frequenciesHz: [6e9] },
    ]);
  });

  it('add no goal to a divider', () => {
    const { design } = example('dual-band-wilkinson');
    expect(bandGuards(design)).toEqual([]);
  });
});
