import type { Design } from '../design/design.js';
import { floorplanContext } from '../floorplan/context.js';
import { DENSEST, FIXED_DIE_STYLE, type Style } from '../floorplan/style.js';
import type { Pdk } from '../pdk/pdk.js';
import { cellSource, type Targets } from '../place/part-cells.js';
import { fitDie } from '../pnr/fit-die.js';
import { type Floorplan, isFloorplan, replanFloor } from '../pnr/floorplan.js';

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
  const instances = movableInstances(design);
  const starts = Math.max(1, Math.min(20, Math.round(1100 / instances ** 2)));
  const kept = Math.ceil(starts / 5);
  const effort = { seed, starts, kept, movesPerInstance: 5000, routed: kept, roundsValues: true };
  return fitDie(design, pdk, { targets, style, growth: 0, effort })[0];
}

/** Several floorplans for tuning to choose from, with room for the parts to grow. */
export function planCandidates(design: Design, pdk: Pdk, targets: Targets, style: Style, seed: number): Floorplan[] {
  const instances = movableInstances(design);
  const kept = Math.max(2, Math.min(12, Math.round(120 / instances)));
  const starts = kept * Math.max(1, Math.min(5, Math.round(50 / instances)));
  const effort = {
    seed,
    starts,
    kept,
    movesPerInstance: hasFixedDie(design) ? 7000 : 11000,
    routed: kept,
    roundsValues: false,
  };
  return fitDie(design, pdk, { targets, style, growth: hasFixedDie(design) ? GROWTH.fixed : GROWTH.auto, effort });
}

/** The same arrangement around the cells of another style on the same routing grid, closed up. */
export function restyle(pdk: Pdk, plan: Floorplan, targets: Targets, style: Style): Floorplan | undefined {
  const { design, die, growth } = plan.context;
  const source = cellSource(design, pdk, targets, style);
  const cells = design.components.map((part, index) => source.draw(part, plan.exits[index]));
  const outcome = replanFloor(floorplanContext(design, pdk, style, die, growth), plan, cells, true);
  return isFloorplan(outcome) ? outcome : undefined;
}

function movableInstances({ components, ports, symmetry }: Design): number {
  return components.length + ports.length - symmetry.length;
}
