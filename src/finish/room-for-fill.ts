// Fill keeps away from the circuit, so a tight die cannot reach its densities. It then grows round the circuit.

import { type SourceLocation, UnmetError, unlessUnmet } from '../base/errors.js';
import { formatLength } from '../base/format.js';
import type { Design, DieRequest } from '../design/design.js';
import type { LayoutDocument } from '../document/document.js';
import { isSaved } from '../document/saved.js';
import { hasPins } from '../floorplan/context.js';
import { regionArea } from '../geometry/polygons.js';
import { type Point, type Rect, rectArea, rectHeight, rectWidth, snap, snapDown, snapUp } from '../geometry/shapes.js';
import { sealRingRects } from '../layout/finish.js';
import type { Layout } from '../layout/layout.js';
import { mergeShapes } from '../layout/rects.js';
import type { Finishing } from '../pdk/finishing.js';
import type { Pdk } from '../pdk/pdk.js';
import { DENSITY_RESERVE, densityLimits, fillLattice, fillSite, partSites } from './fill.js';
import { FULL } from './fill-lattice.js';
import { circuitShapes, finishDie } from './finish-die.js';
import { padMarkers } from './markers.js';

const GROWTH_STEP_NM = 10_000;
const MOST_GROWTH_STEPS = 512;

/** The die is fixed, and too small for its fill. */
export class NoRoomForFill extends UnmetError {}

export interface Room {
  /** In the layout's coordinates, so its lower left corner may be negative. */
  die: Rect;
  /** The layers whose density the layout's own outline cannot meet. */
  layers: string[];
}

/**
 * The least outline in which every layer can meet its density. The circuit stays in its middle, unless the design
 * gives places from the lower left corner. Only a side that the design leaves open grows, unless it is too short.
 */
export function roomForFill(layout: Layout, pdk: Pdk, design: Design): Room {
  const isPinned = hasPins(design);
  // Growing to the north alone would move the axis of symmetry.
  const heightNm = design.die.heightNm ?? (isPinned && design.symmetry.length > 0 ? rectHeight(layout.die) : undefined);
  return leastRoom(layout, pdk, { widthNm: design.die.widthNm, heightNm }, isPinned, design.source);
}

/** The outline that a planned die will have, so that tuning sees the seal ring and the bond wires where they will be. */
export function finalOutline(layout: Layout, pdk: Pdk, design: Design): Rect {
  return isSaved(design) ? layout.die : (unlessUnmet(() => roomForFill(layout, pdk, design).die) ?? layout.die);
}

/** A layout that has no design, such as a de-embedding standard, as a finished die. */
export function finishedAlone(layout: Layout, pdk: Pdk): Layout {
  return finishDie({ ...layout, die: leastRoom(layout, pdk, {}, false).die }, pdk).layout;
}

function leastRoom(layout: Layout, pdk: Pdk, asked: DieRequest, isPinned: boolean, source?: SourceLocation): Room {
  if (!pdk.finishing?.fill.length) return { die: layout.die, layers: [] };
  const lacking = lackingLayers(layout, pdk, pdk.finishing);
  const layers = lacking(layout.die);
  if (layers.length === 0 && !isSmallerThanAsked(layout.die, asked)) return { die: layout.die, layers };
  const own = { x: rectWidth(layout.die), y: rectHeight(layout.die) };
  const stepNm = snapUp(GROWTH_STEP_NM, 2 * pdk.gridNm);
  const sized = ({ x, y }: Point): Rect => {
    const before = (growthNm: number): number => (isPinned ? 0 : snapDown(growthNm / 2, pdk.gridNm));
    const [x0, y0] = [layout.die.x0 - before(x - own.x), layout.die.y0 - before(y - own.y)];
    return { x0, y0, x1: x0 + x, y1: y0 + y };
  };
  const least = (fixed: Partial<Point>): Rect | undefined => {
    const after = (steps: number): Rect =>
      sized({ x: fixed.x ?? own.x + steps * stepNm, y: fixed.y ?? own.y + steps * stepNm });
    const steps = leastSteps((count) => lacking(after(count)).length === 0, fixed.x && fixed.y ? 0 : MOST_GROWTH_STEPS);
    return steps === undefined ? undefined : after(steps);
  };
  const [x, y] = [asked.widthNm, asked.heightNm].map((sideNm) => sideNm && snap(sideNm, pdk.gridNm));
  const die = (x ?? own.x) >= own.x && (y ?? own.y) >= own.y ? least({ x, y }) : undefined;
  if (die) return { die, layers };
  const needed = least({});
  if (!needed) {
    throw new UnmetError(`no size of die meets the density of ${layers.join(', ')} with the fill of ${pdk.name}`);
  }
  const [width, height] = [rectWidth(needed), rectHeight(needed)].map((sideNm) => snapUp(sideNm, 1000));
  throw new NoRoomForFill(
    `the die is too small for its circuit and the dummy fill that ${pdk.name} needs round it: ` +
      `make it ${formatLength(width)} × ${formatLength(height)}, or auto`,
    source,
  );
}

function isSmallerThanAsked(die: Rect, { widthNm = 0, heightNm = 0 }: DieRequest): boolean {
  return Math.max(widthNm - rectWidth(die), heightNm - rectHeight(die)) > 1000;
}

/** By doubling, then bisection. */
function leastSteps(suffices: (steps: number) => boolean, most: number): number | undefined {
  let [tooFew, enough] = [-1, 0];
  while (!suffices(enough)) {
    if (enough >= most) return undefined;
    [tooFew, enough] = [enough, Math.max(8, 2 * enough)];
  }
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    if (suffices(middle)) enough = middle;
    else tooFew = middle;
  }
  return enough;
}

/** For an outline: the layers that the thickest fill leaves too thin over the die, or that are too dense without any. */
function lackingLayers(layout: Layout, pdk: Pdk, finishing: Finishing): (die: Rect) => string[] {
  const drawn = [...circuitShapes(layout, pdk), ...padMarkers(layout, pdk, finishing)];
  const site = fillSite(layout, pdk, drawn, partSites(layout, pdk));
  const areas = finishing.fill.map(({ layer }) => regionArea(mergeShapes(site.drawn.get(layer) ?? [])));
  return (die) => {
    const ring = sealRingRects(die, pdk);
    const lacks = finishing.fill.filter((rule, index) => {
      const bands = ring.filter(({ layer }) => layer === rule.layer);
      const bare = bands.reduce((sum, { rect }) => sum + rectArea(rect), areas[index]) / rectArea(die);
      const lattice = fillLattice(site, die, rule, pdk);
      lattice.setLevel(FULL);
      const full = bare + lattice.areaIn(die) / rectArea(die);
      return densityLimits(pdk, rule.layer).some(
        ({ min, max }) => bare > max || (min > 0 && full < min + DENSITY_RESERVE),
      );
    });
    return lacks.map(({ layer }) => layer);
  };
}

/** The same circuit in another outline, whose lower left corner becomes the origin. */
export function inOutline(document: LayoutDocument, die: Rect): LayoutDocument {
  const moved = ({ x, y }: Point): Point => ({ x: x - die.x0, y: y - die.y0 });
  const movedAt = <Item extends { at: Point }>(item: Item): Item => ({ ...item, at: moved(item.at) });
  return {
    ...document,
    die: { x0: 0, y0: 0, x1: rectWidth(die), y1: rectHeight(die) },
    parts: document.parts.map((part) => ({
      ...part,
      placement: { ...part.placement, origin: moved(part.placement.origin) },
    })),
    ports: document.ports.map((port) => ({ ...movedAt(port), grounds: port.grounds.map(moved) })),
    biasPads: document.biasPads.map(movedAt),
    wires: document.wires.map((wire) => ({ ...wire, points: wire.points.map(moved) })),
    vias: document.vias.map(movedAt),
    marks: document.marks?.map(movedAt),
  };
}
