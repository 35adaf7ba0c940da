import { DEVICES } from '../devices/registry.js';
import { keepOut, wiringRules } from '../devices/wiring-rules.js';
import {
  boundsOfPoints,
  containsPoint,
  containsRect,
  grow,
  OUTWARD,
  type Point,
  type Rect,
  rectGap,
} from '../geometry/shapes.js';
import { placeRect } from '../geometry/transform.js';
import { placeTap, type Tap, type Wire } from '../layout/conductors.js';
import type { Cell, PlacedPart, Terminal } from '../layout/layout.js';
import { wireRects } from '../layout/rects.js';
import type { Pdk } from '../pdk/pdk.js';
import type { LayoutDocument } from './document.js';
import { drawLayout, wiringRects } from './draw-layout.js';

export interface Resized {
  document: LayoutDocument;
  /** The parts, by number, whose new cells do not fit where they stand. The document is of no use unless this is empty. */
  blocked: number[];
}

/** Swaps in other cells and stretches their leads. No other metal moves, so the parasitics stay put. */
export function resizeInPlace(before: LayoutDocument, pdk: Pdk, cells: Cell[], devices = DEVICES): Resized {
  const old = drawLayout(before, pdk, devices).parts;
  const parts = old.map((part, index) => ({ ...part, cell: cells[index] }));
  const keyOf = ({ layer, at }: Tap): string => `${layer} ${at.x} ${at.y}`;
  const moved = new Map<string, Point>(
    old.flatMap((part, index) => tapsOf(part).map((tap, slot) => [keyOf(tap), tapsOf(parts[index])[slot].at] as const)),
  );
  const document: LayoutDocument = {
    ...before,
    parts: before.parts.map((part, index) => ({
      ...part,
      dimensions: cells[index].dimensions,
      ...(part.generated && { generated: cells[index] }),
    })),
    wires: before.wires.map((wire) => ({
      ...wire,
      points: wire.points.map((at) => moved.get(keyOf({ layer: wire.layer, at })) ?? at),
    })),
  };

  const rules = wiringRules(pdk);
  const keepOutOf = ({ cell, placement }: PlacedPart): Rect => placeRect(placement, keepOut(rules, cell));
  const fixedMetal = wiringRects({ ...document, wires: [] }, pdk).map(({ rect }) => rect);
  const rectsOfWires = document.wires.map(wireRects);
  const fits = (part: PlacedPart, index: number): boolean => {
    const [now, then] = [part, old[index]].map(keepOutOf);
    // Told by the old terminals: a new one may have reached a wire that only passes by.
    const isLead = (wire: Wire): boolean => tapsOf(old[index]).some((tap) => passesThrough(wire, tap));
    const isClear = (): boolean => {
      const metal = [...fixedMetal, ...rectsOfWires.filter((_, at) => !isLead(before.wires[at])).flat()];
      const others = parts.filter((other) => other !== part).map(keepOutOf);
      return [...metal, ...others].every((rect) => rectGap(now, rect) >= rules.spaceNm);
    };
    return (
      part.cell.terminals.every((terminal, slot) => staysOnTrack(old[index].cell.terminals[slot], terminal)) &&
      containsRect(grow(document.die, -pdk.dieEdgeNm), placeRect(part.placement, part.cell.bounds)) &&
      (containsRect(then, now) || isClear())
    );
  };
  return { document, blocked: [...parts.keys()].filter((index) => !fits(parts[index], index)) };
}

function tapsOf({ cell, placement }: PlacedPart): Tap[] {
  return cell.terminals.map((terminal) => placeTap(placement, terminal));
}

function passesThrough({ layer, points }: Wire, tap: Tap): boolean {
  const spans = points.slice(1).map((to, index) => boundsOfPoints([points[index], to]));
  return layer === tap.layer && spans.some((span) => containsPoint(span, tap.at));
}

function staysOnTrack(before: Terminal, after: Terminal): boolean {
  if (before.layer !== after.layer || before.sides.join() !== after.sides.join()) return false;
  return before.sides.every((side) =>
    OUTWARD[side].x === 0 ? before.at.x === after.at.x : before.at.y === after.at.y,
  );
}
