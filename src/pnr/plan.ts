import { type Design, hasFixedDie } from '../design/design.js';
import { floorplanContext, type Targets } from '../floorplan/context.js';
import type { SearchConfig } from '../floorplan/search-config.js';
import { DENSEST, FIXED_DIE_STYLE, type Style } from '../floorplan/style.js';
import type { Pdk } from '../pdk/pdk.js';
import { cellSource } from '../place/part-cells.js';
import { fitDie } from './fit-die.js';
import { type Floorplan, isFloorplan, replanFloor } from './floorplan.js';

/** One floorplan, found quickly. */
export function planDie(design: Design, pdk: Pdk, targets: Targets, config: SearchConfig): Floorplan {
  const style = hasFixedDie(design) ? FIXED_DIE_STYLE : DENSEST;
  const starts = Math.max(1, Math.min(20, Math.round(1100 / movableInstances(design) ** 2)));
  const kept = Math.ceil(starts / 5);
  const effort = { seed: config.seed, starts, kept, movesPerInstance: 5000, routed: kept, roundsValues: true };
  return fitDie({ design, pdk, targets, style, growth: 0, config, effort })[0];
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
  return fitDie({ design, pdk, targets, style, growth: growthOf(design, config), config, effort });
}

/** The same arrangement, closed up around the cells of another style. Undefined if that has another routing grid. */
export function restyle(plan: Floorplan, targets: Targets, style: Style): Floorplan | undefined {
  const { design, pdk, die, config } = plan.context;
  if (style.isTight !== plan.context.style.isTight) return undefined;
  const source = cellSource(design, pdk, targets, style);
  const cells = design.components.map((part, index) => source.draw(part, plan.exits[index]));
  const context = floorplanContext({ design, pdk, targets, style, growth: growthOf(design, config), config }, die);
  const outcome = replanFloor(context, plan, cells, true);
  return isFloorplan(outcome) ? outcome : undefined;
}

function growthOf(design: Design, { attempts }: SearchConfig): number {
  return attempts.growth[hasFixedDie(design) ? 'fixed' : 'auto'];
}

function movableInstances({ components, ports, symmetry }: Design): number {
  return components.length + ports.length - symmetry.length;
}
