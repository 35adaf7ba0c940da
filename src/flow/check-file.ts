import type { Design } from '../design/design.js';
import { isSaved } from '../document/saved.js';
import type { GdsLibrary } from '../gds/library.js';
import type { Pdk } from '../pdk/pdk.js';
import { checkGds, VALUE_TOLERANCE } from '../verify/check.js';
import type { Verdict } from '../verify/verdict.js';
import { withCheckedRatings } from './check-ratings.js';
import { checkAgainstSaved } from './saved/check-against-saved.js';

/** The verdict of `ipd check`, and of the page: DRC and, given a design or a saved die, LVS and ratings. */
export function checkFile(library: GdsLibrary, pdk: Pdk, design?: Design, tolerance = VALUE_TOLERANCE): Verdict {
  if (!design) return checkGds(library, pdk);
  const drawn = isSaved(design)
    ? checkAgainstSaved(library, pdk, design, tolerance)
    : checkGds(library, pdk, design, tolerance);
  return withCheckedRatings(drawn, library, pdk, design);
}
