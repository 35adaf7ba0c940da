import { describe, expect, it } from 'vitest';
import { starterDesign } from '../../src/design/starter.js';
import { rectArea } from '../../src/geometry/shapes.js';
import { draftDocument, faultsIn } from '../eco/edits.js';
import { designFrom, example, ipd3 } from '../support/fixtures.js';

const pdk = ipd3();
const starter = designFrom(starterDesign('starter', 'schema.json'));

/** The design with some of its parts pinned where they stand in a die. */
function pinnedAsIn(design, { parts }, names) {
  const components = design.components.map((part, index) =>
    names.includes(part.name) ? { ...part, at: parts[index].placement.origin } : part,
  );
  return { ...design, components };
}

describe('a place that the placer chose', () => {
  it.each([
    ['the starter', starter, ['C1']],
    ['the matching network', example('matching-network').design, ['L1', 'C2']],
  ])('is a pin that leaves the draft of %s as it was', (_, design, names) => {
    const free = draftDocument(design, pdk);
    const pinned = draftDocument(pinnedAsIn(design, free, names), pdk);
    expect(pinned.die).toEqual(free.die);
    expect(pinned.parts.map((part) => part.placement.origin)).toEqual(free.parts.map((part) => part.placement.origin));
    expect(faultsIn(pinned, design, pdk)).toEqual([]);
  });

  // A die with a port on another side stands for a tuned one: the draft would not find its places by itself.
  it.each([[['C1']], [['C1', 'L2', 'C3']]])(
    'in another search is a pin for %s, in a die of about that size',
    (names) => {
      const other = draftDocument(
        { ...starter, ports: starter.ports.map((port, index) => ({ ...port, side: index ? 'north' : 'west' })) },
        pdk,
      );
      const design = pinnedAsIn(starter, other, names);
      const pinned = draftDocument(design, pdk);
      expect(faultsIn(pinned, design, pdk)).toEqual([]);
      expect(rectArea(pinned.die)).toBeLessThan(1.25 * rectArea(other.die));
    },
  );
});
