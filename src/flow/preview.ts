import { unlessUnmet } from '../base/errors.js';
import { contentKey } from '../base/memo.js';
import type { Design } from '../design/design.js';
import type { LayoutDocument } from '../document/document.js';
import type { Targets } from '../floorplan/context.js';
import type { Pdk } from '../pdk/pdk.js';
import { cellSource } from '../place/part-cells.js';
import { type Floorplan, replanFloor } from '../pnr/floorplan.js';

/** All that a floorplan depends on, but for the values. */
function structureKey(
  { components, ports, symmetry, die, pads, groundPads, biasPads, wires }: Design,
  pdk: Pdk,
): string {
  const parts = components.map(({ name, type, nets, dimensions, cell, at, orientation }) => [
    name,
    type,
    nets,
    dimensions,
    cell,
    at,
    orientation,
  ]);
  return JSON.stringify(
    [contentKey(pdk), parts, ports, symmetry, die, pads, groundPads, biasPads, wires],
    (key, value) => (key === 'source' ? undefined : value),
  );
}

/**
 * For an editor that builds one design again and again. After an edit of values alone, the last floorplan around the
 * new cells comes far sooner than a search. It is only for the eye: a result must not depend on what was built before.
 */
export class Previews {
  private last?: { key: string; plan: Floorplan };

  remember(plan: Floorplan): void {
    this.last = { key: structureKey(plan.context.design, plan.context.pdk), plan };
  }

  preview(design: Design, pdk: Pdk, targets: Targets): LayoutDocument | undefined {
    if (this.last?.key !== structureKey(design, pdk)) return undefined;
    const { plan } = this.last;
    const source = cellSource(design, pdk, targets, plan.context.style);
    const { parts } = plan.wired.placed;
    const cells = unlessUnmet(() =>
      design.components.map((part, index) => source.draw(part, plan.exits[index], parts[index].cell)),
    );
    return cells && replanFloor({ ...plan.context, design, targets }, plan, cells)?.document;
  }
}
