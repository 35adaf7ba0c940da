import { containsRect, OUTWARD, type Point } from '../geometry/shapes.js';
import { placePoint } from '../geometry/transform.js';
import type { Cell, Terminal } from '../layout/layout.js';
import type { Floorplan } from './floorplan.js';
import { reservedRect } from './tracks.js';
import { coreOf } from './wire-up.js';

/**
 * Swaps in resized cells and stretches their leads; no other metal moves, so the die's parasitics stay as they were.
 * Undefined when a cell has outgrown its room or moved a terminal off its track.
 */
export function refitFloor(plan: Floorplan, cells: Cell[]): Floorplan | undefined {
  const { brief, layout } = plan;
  const moved = new Map<string, Point>();
  const keyOf = (layer: string, { x, y }: Point): string => `${layer} ${x} ${y}`;
  for (const [index, cell] of cells.entries()) {
    const { cell: drawn, placement } = layout.parts[index];
    if (!containsRect(reservedRect(brief.rules, plan.cells[index], brief.growth), reservedRect(brief.rules, cell, 0)))
      return undefined;
    for (const [slot, terminal] of cell.terminals.entries()) {
      if (!staysOnTrack(drawn.terminals[slot], terminal)) return undefined;
      moved.set(
        keyOf(terminal.layer, placePoint(placement, drawn.terminals[slot].at)),
        placePoint(placement, terminal.at),
      );
    }
  }
  const wiring = layout.wiring.map(({ net, conductors }) => {
    const wires = conductors.wires.map((wire) => ({
      ...wire,
      points: wire.points.map((point) => moved.get(keyOf(wire.layer, point)) ?? point),
    }));
    return { net, conductors: { ...conductors, wires } };
  });
  const parts = layout.parts.map((part, index) => ({ ...part, cell: cells[index] }));
  return { ...plan, layout: { ...layout, parts, wiring, core: coreOf(parts) } };
}

function staysOnTrack(before: Terminal, after: Terminal): boolean {
  if (before.layer !== after.layer || before.sides.join() !== after.sides.join()) return false;
  return before.sides.every((side) =>
    OUTWARD[side].x === 0 ? before.at.x === after.at.x : before.at.y === after.at.y,
  );
}
