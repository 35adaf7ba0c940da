import { describe, expect, it } from 'vitest';
import { build } from '../../src/flow/build.js';
import { DAMAGES, judgeDamages } from '../support/damage.js';
import { example } from '../support/fixtures.js';
import { hasKlayout } from '../support/klayout.js';

describe('a damaged divider', () => {
  it.skipIf(!hasKlayout)(
    "gets KLayout's verdict, rule for rule, after 200 seeded damages",
    { timeout: 900_000 },
    () => {
      const { design, pdk } = example('dual-band-wilkinson');
      const { gds } = build(design, pdk, { stage: 'draft' });
      const seeds = Array.from({ length: 200 }, (_, seed) => seed);
      const results = judgeDamages(gds, pdk, design, seeds);
      expect(results.map(({ seed, kind, ours }) => ({ seed, kind, ...ours }))).toEqual(
        results.map(({ seed, kind, klayout }) => ({ seed, kind, ...klayout })),
      );

      // Agreement would mean little if every damage were harmless, or every one were blatant.
      const count = (isIt) =>
        results.filter(({ ours, kind }) => isIt(ours.rules.length === 0, ours.match, kind)).length;
      for (const damage of Object.keys(DAMAGES)) {
        expect(
          count((clean, match, kind) => kind === damage && !(clean && match)),
          damage,
        ).toBeGreaterThanOrEqual(5);
      }
      expect(count((clean, match) => clean && match)).toBeGreaterThanOrEqual(15);
      expect(count((clean, match) => clean && !match)).toBeGreaterThanOrEqual(15);
      expect(count((clean, match) => !clean && match)).toBeGreaterThanOrEqual(15);
    },
  );
});
