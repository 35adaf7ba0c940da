import { unlessUnmet } from '../base/errors.js';
import { type Design, hasFixedDie } from '../design/design.js';
import { hasGroundRing } from '../design/pad-rows.js';
import { floorplanContext, hasPins, type Targets } from '../floorplan/context.js';
import type { SearchConfig } from '../floorplan/search-config.js';
import { DENSEST, FIXED_DIE_STYLE, type Style } from '../floorplan/style.js';
import type { Pdk } from '../pdk/pdk.js';
import { statedSensitivities } from '../place/part-cells.js';
import { type FitRequest, fitDie } from './fit-die.js';
import type { Effort, Floorplan } from './floorplan.js';
import { keptAsPinned, withoutPartPins, withoutPins } from './pinned-die.js';

/** One floorplan, found quickly. */
export function planDie(design: Design, pdk: Pdk, targets: Targets, config: SearchConfig): Floorplan {
  const style = hasFixedDie(design) ? FIXED_DIE_STYLE : DENSEST;
  const effort = { ...effortFor(design, config, 'draft'), roundsValues: true };
  const request = { design, pdk, targets, style, weights: statedSensitivities(design, true), config, effort };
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
  const effort = { ...effortFor(design, config, 'tuned'), roundsValues: false };
  return fitDie({ design, pdk, targets, style, weights: statedSensitivities(design, false), config, effort });
}

/** The cost of a move grows with the circuit, so a large one gets fewer starts. */
function effortFor(
  { components, ports, symmetry }: Design,
  config: SearchConfig,
  stage: 'draft' | 'tuned',
): Omit<Effort, 'roundsValues'> {
  const { mostStarts, startsTimesSquare, keptShare, leastKept, movesPerInstance } = config.placement[stage];
  const instances = components.length + ports.length - symmetry.length;
  const starts = Math.max(leastKept, Math.min(mostStarts, Math.round(startsTimesSquare / instances ** 2)));
  const kept = Math.max(leastKept, Math.ceil(keptShare * starts));
  return { seed: config.seed, starts, kept, movesPerInstance, routed: kept };
}
