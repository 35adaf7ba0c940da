import { unlessUnmet } from '../base/errors.js';
import { type Design, hasFixedDie } from '../design/design.js';
import { hasGroundRing } from '../design/pad-rows.js';
import { floorplanContext, hasPins, type Targets } from '../floorplan/context.js';
import type { SearchConfig } from '../floorplan/search-config.js';
import { DENSEST, FIXED_DIE_STYLE, type Style } from '../floorplan/style.js';
import type { Pdk } from '../pdk/pdk.js';
import { type FitRequest, fitDie } from './fit-die.js';
import type { Floorplan } from './floorplan.js';
import { keptAsPinned, withoutPartPins, withoutPins } from './pinned-die.js';

/** One floorplan, found quickly. */
export function planDie(design: Design, pdk: Pdk, targets: Targets, config: SearchConfig): Floorplan {
  const style = hasFixedDie(design) ? FIXED_DIE_STYLE : DENSEST;
  const starts = Math.max(1, Math.min(20, Math.round(1100 / movableInstances(design) ** 2)));
  const kept = Math.ceil(starts / 5);
  const effort = { seed: config.seed, starts, kept, movesPerInstance: 5000, routed: kept, roundsValues: true };
  const request = { design, pdk, targets, style, config, effort };
  return unmovedByPins(request) ?? fitDie(request)[0];
}

/** Pinning things where they stand changes nothing. */
function unmovedByPins(request: FitRequest): Floorplan | undefined {
  const { design } = request;
  const pinsParts = design.components.some((part) => part.at);
  // Pads of a pad map are given by the package, and were never the placer's choice.
  const freesPorts = hasGroundRing(design) && design.wires.length === 0;
  if (!pinsParts && !(freesPorts && hasPins(design))) return undefined;
  const [free] =
    unlessUnmet(() => fitDie({ ...request, design: (freesPorts ? withoutPins : withoutPartPins)(design) })) ?? [];
  if (!free) return undefined;
  const heightNm = design.symmetry.length > 0 ? free.document.die.y1 : design.die.heightNm;
  return keptAsPinned(floorplanContext({ ...request, style: free.context.style }, { ...design.die, heightNm }), free);
}

/** Several floorplans for tuning to choose from, with room for the parts to grow. */
export function planCandidates(
  design: Design,
  pdk: Pdk,
  targets: Targets,
  config: SearchConfig,
  style: Style,
): Floorplan[] {
  const instances = movableInstances(design);
  const kept = Math.max(2, Math.min(12, Math.round(120 / instances)));
  const starts = kept * Math.max(1, Math.min(5, Math.round(50 / instances)));
  const movesPerInstance = hasFixedDie(design) ? 7000 : 11000;
  const effort = { seed: config.seed, starts, kept, movesPerInstance, routed: kept, roundsValues: false };
  return fitDie({ design, pdk, targets, style, config, effort });
}

function movableInstances({ components, ports, symmetry }: Design): number {
  return components.length + ports.length - symmetry.length;
}
