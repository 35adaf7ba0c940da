import { describe, expect, it } from 'vitest';
import { DAMAGES, judgeDamages } from '../support/damage.js';
import { exampleDraft } from '../support/dies.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout } from '../support/klayout.js';

describe('a damaged divider', () => {
  // `npm run validate damages` has many more.
  it.skipIf(!hasKlayout)("gets KLayout's verdict, rule for rule, after each kind of seeded damage", () => {
    const { gds, pdk, design } = exampleDraft('dual-band-wilkinson');
    const seeds = Array.from({ length: caseCount(8) * Object.keys(DAMAGES).length }, (_, seed) => seed);
    const results = judgeDamages(gds, pdk, design, seeds);
    expect(results.map(({ seed, kind, ours }) => ({ seed, kind, ...ours }))).toEqual(
      results.map(({ seed, kind, klayout }) => ({ seed, kind, ...klayout })),
    );

    // Agreement would mean little if every damage were harmless, or every one were blatant.
    const verdicts = results.map(({ kind, ours }) => ({ kind, clean: ours.rules.length === 0, match: ours.match }));
    const caught = verdicts.filter(({ clean, match }) => !(clean && match)).map(({ kind }) => kind);
    expect(new Set(caught)).toEqual(new Set(Object.keys(DAMAGES)));
    expect(new Set(verdicts.map(({ clean, match }) => `${clean} ${match}`)).size).toBe(4);
  });
});
