import { unlessUnmet } from '../base/errors.js';
import { contentKey } from '../base/memo.js';
import type { Design } from '../design/design.js';
import type { Pdk } from '../pdk/pdk.js';
import { cellSource, type Targets } from '../place/part-cells.js';
import { type Floorplan, isFloorplan, replanFloor } from '../pnr/floorplan.js';

let last: { key: string; plan: Floorplan } | undefined;

/** All that a floorplan depends on, but for the values. */
function structureKey({ components, ports, symmetry, die, pads, wires }: Design, pdk: Pdk): string {
  const parts = components.map(({ name, type, nets, dimensions, cell, at, orientation }) => [
    name,
    type,
    nets,
    dimensions,
    cell,
    at,
    orientation,
  ]);
  return JSON.stringify([contentKey(pdk), parts, ports, symmetry, die, pads, wires], (key, value) =>
    key === 'source' ? undefined : value,
  );
}

export function rememberForPreview(design: Design, pdk: Pdk, plan: Floorplan): void {
  last = { key: structureKey(design, pdk), plan };
}

/**
 * After an edit of values alone, the last floorplan around the new cells. It comes far sooner than a search, and is
 * only for the eye: a result must not depend on what was built before.
 */
export function previewPlan(design: Design, pdk: Pdk, targets: Targets): Floorplan | undefined {
  if (last?.key !== structureKey(design, pdk)) return undefined;
  const { plan } = last;
  const source = cellSource(design, pdk, targets, plan.context.style);
  const cells = unlessUnmet(() => design.components.map((part, index) => source.draw(part, plan.exits[index])));
  const outcome = cells && replanFloor({ ...plan.context, design }, plan, cells, false);
  return outcome && isFloorplan(outcome) ? outcome : undefined;
}
