import { reservedRect } from '../floorplan/tracks.js';
import { containsRect, OUTWARD, type Point } from '../geometry/shapes.js';
import { placePoint } from '../geometry/transform.js';
import type { Cell, Terminal } from '../layout/layout.js';
import { coreOf } from '../route/wire-up.js';
import type { Floorplan } from './floorplan.js';

/** Whether a resized cell stays within the room kept for it, in its style, and with its terminals on their tracks. */
export function fitsInPlace({ context, cells, layout }: Floorplan, index: number, cell: Cell): boolean {
  const drawn = layout.parts[index].cell;
  return (
    containsRect(reservedRect(context.rules, cells[index], context.growth), reservedRect(context.rules, cell, 0)) &&
    ['turns', 'legs'].every((key) => drawn.dimensions[key] === cell.dimensions[key]) &&
    cell.terminals.every((terminal, slot) => staysOnTrack(drawn.terminals[slot], terminal))
  );
}

/** Swaps in cells that fit in place and stretches their leads. No other metal moves, so the parasitics stay put. */
export function refitFloor(plan: Floorplan, cells: Cell[]): Floorplan {
  const { layout } = plan;
  const moved = new Map<string, Point>();
  const keyOf = (layer: string, { x, y }: Point): string => `${layer} ${x} ${y}`;
  layout.parts.forEach(({ cell: drawn, placement }, index) => {
    cells[index].terminals.forEach(({ layer, at }, slot) => {
      moved.set(keyOf(layer, placePoint(placement, drawn.terminals[slot].at)), placePoint(placement, at));
    });
  });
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
