import type { Design } from '../design/design.js';
import { fitDie } from '../floorplan/fit-die.js';
import type { Floorplan } from '../floorplan/floorplan.js';
import type { Targets } from '../floorplan/part-cells.js';
import { STYLES, type Style } from '../floorplan/style.js';
import type { Pdk } from '../pdk/pdk.js';

/** Room for the last rounds of tuning, which move values by a few percent. A fixed die has more to spare. */
const GROWTH = { fixed: 0.08, auto: 0.04 };

export function hasFixedDie({ die }: Design): boolean {
  return die.widthNm !== undefined && die.heightNm !== undefined;
}

/**
 * A fixed die is paid for, so it is spent on Q, up to where longer wires take back what larger coils give. An auto
 * die is dense, but keeps gaps that most circuits can live with.
 */
export function defaultStyle(design: Design): Style {
  return STYLES[hasFixedDie(design) ? 1 : STYLES.length - 2];
}

/** One floorplan, found quickly. */
export function planDie(design: Design, pdk: Pdk, targets: Targets, style = defaultStyle(design), seed = 1): Floorplan {
  const starts = Math.max(1, Math.min(4, Math.round(45 / movableBodies(design))));
  const effort = { seed, starts, movesPerBody: 5000, routed: Math.min(starts, 2), roundsValues: true };
  return fitDie(design, pdk, { targets, style, growth: 0, effort })[0];
}

/** Several floorplans for tuning to choose from, with room for the parts to grow. */
export function planCandidates(design: Design, pdk: Pdk, targets: Targets, style: Style, seed: number): Floorplan[] {
  const starts = Math.max(3, Math.min(16, Math.round(240 / movableBodies(design))));
  const effort = { seed, starts, movesPerBody: 8000, routed: Math.ceil(starts / 2), roundsValues: false };
  return fitDie(design, pdk, { targets, style, growth: hasFixedDie(design) ? GROWTH.fixed : GROWTH.auto, effort });
}

function movableBodies({ components, ports, symmetry }: Design): number {
  return components.length + ports.length - symmetry.length;
}
