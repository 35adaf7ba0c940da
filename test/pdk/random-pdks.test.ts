import { describe, expect, it } from 'vitest';
import { build } from '../../src/flow/build.js';
import { faultsOf } from '../support/dies.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { randomDesignFor, randomPdk } from '../support/random-pdks.js';

describe.each(Array.from({ length: caseCount(3) }, (_, index) => 13 + index))('random process %i', (seed) => {
  const pdk = randomPdk(seed);
  const design = randomDesignFor(pdk, seed, 3);
  let result: ReturnType<typeof build>;
  const drafted = () => (result ??= build(design, pdk, { stage: 'draft' }));

  it('gives a draft that passes DRC and LVS', () => {
    expect(faultsOf(drafted())).toEqual([]);
  });

  it.skipIf(!hasKlayout)('and passes the exported decks', () => {
    expect(klayoutVerdicts([{ gds: drafted().gds, pdk, design }])).toMatchObject([{ rules: [], match: true }]);
  });
});
