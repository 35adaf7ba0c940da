import type { Design } from '../design/design.js';
import { makeBrief } from '../floorplan/brief.js';
import { fitDie } from '../floorplan/fit-die.js';
import { type Floorplan, isFloorplan, replanFloor } from '../floorplan/floorplan.js';
import { cellSource, type Targets } from '../floorplan/part-cells.js';
import { DENSEST, FIXED_DIE_STYLE, type Style } from '../floorplan/style.js';
import type { Pdk } from '../pdk/pdk.js';

/** Room for the last rounds of tuning, which move values by a few percent. A fixed die has more to spare. */
const GROWTH = { fixed: 0.08, auto: 0.04 };

export function hasFixedDie({ die }: Design): boolean {
  return die.widthNm !== undefined && die.heightNm !== undefined;
}

function defaultStyle(design: Design): Style {
  return hasFixedDie(design) ? FIXED_DIE_STYLE : DENSEST;
}

/** One floorplan, found quickly. */
export function planDie(design: Design, pdk: Pdk, targets: Targets, style = defaultStyle(design), seed = 1): Floorplan {
  const bodies = movableBodies(design);
  const starts = Math.max(1, Math.min(20, Math.round(1100 / bodies ** 2)));
  const kept = Math.ceil(starts / 5);
  const effort = { seed, starts, kept, movesPerBody: 5000, routed: kept, roundsValues: true };
  return fitDie(design, pdk, { targets, style, growth: 0, effort })[0];
}

/** Several floorplans for tuning to choose from, with room for the parts to grow. */
export function planCandidates(design: Design, pdk: Pdk, targets: Targets, style: Style, seed: number): Floorplan[] {
  const bodies = movableBodies(design);
  const kept = Math.max(2, Math.min(12, Math.round(120 / bodies)));
  const starts = kept * Math.max(1, Math.min(5, Math.round(50 / bodies)));
  const effort = {
    seed,
    starts,
    kept,
    movesPerBody: hasFixedDie(design) ? 7000 : 11000,
    routed: kept,
    roundsValues: false,
  };
  return fitDie(design, pdk, { targets, style, growth: hasFixedDie(design) ? GROWTH.fixed : GROWTH.auto, effort });
}

/** The same arrangement around the cells of another style on the same routing grid, closed up. */
export function restyle(pdk: Pdk, plan: Floorplan, targets: Targets, style: Style): Floorplan | undefined {
  const { design, die, growth } = plan.brief;
  const source = cellSource(design, pdk, targets, style);
  const cells = design.components.map((part, index) => source.draw(part, plan.exits[index]));
  const outcome = replanFloor(makeBrief(design, pdk, style, die, growth), plan, cells, true);
  return isFloorplan(outcome) ? outcome : undefined;
}

function movableBodies({ components, ports, symmetry }: Design): number {
  return components.length + ports.length - symmetry.length;
}
