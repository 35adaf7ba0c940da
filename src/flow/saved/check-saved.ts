import type { Design } from '../../design/design.js';
import { onLayersOf, processChanges } from '../../document/process-record.js';
import type { GdsLibrary } from '../../gds/library.js';
import type { Pdk } from '../../pdk/pdk.js';
import { checkGds } from '../../verify/check.js';
import type { Verdict } from '../../verify/verdict.js';

/** DRC is by today's rules. LVS asks whether each part is what it was drawn to be, so it is by the process of that time. */
export function checkDrawnOn(library: GdsLibrary, pdk: Pdk, design: Design, drawnOn: Pdk, tolerance?: number): Verdict {
  if (processChanges(drawnOn, pdk).length === 0) return checkGds(library, pdk, design, tolerance);
  const { violations, uncheckedRules } = checkGds(library, pdk);
  return { ...checkGds(library, onLayersOf(pdk, drawnOn), design, tolerance), violations, uncheckedRules };
}
