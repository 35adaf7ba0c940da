import { formatLength } from '../base/format.js';
import { wiringRules } from '../devices/wiring-rules.js';
import type { DocumentMark } from '../document/document.js';
import { spellable } from '../document/font.js';
import { markRects } from '../document/marks.js';
import { intersect } from '../geometry/booleans.js';
import { BoxIndex, ShapeIndex } from '../geometry/box-index.js';
import { type Region, regionArea, shapeOfRect } from '../geometry/polygons.js';
import {
  boundsOfRects,
  grow,
  type Rect,
  rectGap,
  rectHeight,
  rectWidth,
  snapDown,
  snapUp,
} from '../geometry/shapes.js';
import { placeRect } from '../geometry/transform.js';
import { dieConductors, type LayerRect, type Layout, type MaskShape, padsOf } from '../layout/layout.js';
import { conductorRects, mergeShapes } from '../layout/rects.js';
import { type MetalLayer, metalNamed, type Pdk } from '../pdk/pdk.js';
import { densityFindings } from '../verify/drc/density.js';

export interface Lettering {
  lettering: LayerRect[];
  mark?: DocumentMark;
  warning?: string;
}

/** Strokes as shares of a probe pad's side, so that the name can be read under the prober's microscope. */
const STROKE_SHARES = [1 / 4, 1 / 6, 1 / 8, 1 / 12, 1 / 16];

/** What lettering keeps clear: of any metal, in strokes; of a coil and of a pad, as shares of its longer side. */
interface Gaps {
  strokes: number;
  coil: number;
  pad: number;
}

/** Lettering is not extracted, so it keeps away from coils. A probe skates, and a bond spreads. */
const ROOMY: Gaps = { strokes: 2, coil: 0.5, pad: 1 };
const NEAR: Gaps = { strokes: 2, coil: 0.15, pad: 0.25 };
const TIGHT: Gaps = { strokes: 0, coil: 0, pad: 0 };
const MOST_LINES = 3;

/** The layout's name in capitals on the coil metal: as large as there is room for, and away from coils and pads. */
export function letterDie(layout: Layout, pdk: Pdk, name = layout.name): Lettering {
  const { text, missing } = spellable(name);
  if (!/[A-Z0-9]/.test(text))
    return { lettering: [], warning: 'The name is not lettered: the font has none of its letters.' };
  const metal = metalNamed(pdk, pdk.roles.coil);
  const strokesNm = strokeWidthsNm(pdk, metal);
  const mark = findRoom(layout, pdk, wrappings(text), metal, strokesNm, ROOMY);
  if (mark) {
    const warning = `The name is lettered as ${text}: the font has no ${missing.join(' ')}.`;
    return { lettering: markRects(mark), mark, ...(missing.length > 0 && { warning }) };
  }
  const smallest = strokesNm.length > 0 ? `, even in strokes of ${formatLength(Math.min(...strokesNm))}` : '';
  return {
    lettering: [],
    warning: `The name is not lettered: there is no room away from coils and pads${smallest}. Shorten it, or enlarge the die.`,
  };
}

/** A short mark may stand nearer to coils and pads than a name, and as near as the rules allow if it must. */
export function placeMark(
  layout: Layout,
  pdk: Pdk,
  lines: string[],
  layer: string,
  strokeNm?: number,
): DocumentMark | undefined {
  const metal = metalNamed(pdk, layer);
  const strokesNm = strokeNm === undefined ? strokeWidthsNm(pdk, metal) : [strokeNm];
  return (
    findRoom(layout, pdk, [lines], metal, strokesNm, NEAR) ??
    findRoom(layout, pdk, [lines], metal, strokesNm.slice(-1), TIGHT)
  );
}

/** Whether a mark keeps the rules' distance from every wire, pad and part. */
export function isClearOfCircuit(layout: Layout, pdk: Pdk, mark: LayerRect[]): boolean {
  const bounds = grow(boundsOfRects(mark.map(({ rect }) => rect)), -1);
  return keepOuts(layout, pdk, 0, TIGHT).every((rect) => rectGap(rect, bounds) > 0);
}

/** In the widest stroke that fits; level before upright, and in the first of the ways to break the text. */
function findRoom(
  layout: Layout,
  pdk: Pdk,
  ways: string[][],
  metal: MetalLayer,
  strokesNm: number[],
  gaps: Gaps,
): DocumentMark | undefined {
  const drawn = [...conductorRects(pdk, dieConductors(layout)), ...layout.lettering];
  const room = grow(layout.die, -snapUp(pdk.dieEdgeNm + metal.minSpaceNm, pdk.gridNm));
  for (const strokeNm of strokesNm) {
    const obstacles = new BoxIndex(keepOuts(layout, pdk, strokeNm, gaps), (rect) => rect);
    for (const quarterTurns of [0, 1] as const) {
      for (const lines of ways) {
        const unplaced = { lines, layer: metal.name, strokeNm, at: { x: 0, y: 0 }, quarterTurns };
        const bounds = boundsOfRects(markRects(unplaced).map(({ rect }) => rect));
        const place = farthestFrom(
          coilsOf(layout, pdk),
          freePlaces(room, obstacles, rectWidth(bounds), rectHeight(bounds)),
        );
        const mark = place && { ...unplaced, at: { x: place.x0, y: place.y0 } };
        if (mark && !isTooDense([...drawn, ...markRects(mark)], metal, layout.die)) return mark;
      }
    }
  }
  return undefined;
}

function coilsOf({ parts }: Layout, pdk: Pdk): Rect[] {
  return parts
    .filter(({ cell }) => cell.shapes.some(({ layer }) => layer === pdk.roles.coilMarker))
    .map(({ cell, placement }) => placeRect(placement, cell.bounds));
}

/** From the widest down to the least that the rules allow for a stroke, a gap and a dot. */
export function strokeWidthsNm(pdk: Pdk, metal: MetalLayer): number[] {
  const leastNm = snapUp(Math.max(metal.minWidthNm, metal.minSpaceNm, Math.sqrt(metal.minAreaNm2 ?? 0)), pdk.gridNm);
  const widthsNm = STROKE_SHARES.map((share) => Math.max(leastNm, snapDown(share * pdk.pads.probe.sizeNm, pdk.gridNm)));
  return [...new Set(widthsNm)].filter((widthNm) => widthNm <= (metal.maxWidthNm ?? Infinity));
}

function keepOuts(layout: Layout, pdk: Pdk, strokeNm: number, gaps: Gaps): Rect[] {
  const longerSide = (rect: Rect): number => Math.max(rectWidth(rect), rectHeight(rect));
  const conductors = dieConductors(layout);
  // Cuts lie within their landings, and a fine process has them by the ten thousand.
  const metal = conductorRects(pdk, { ...conductors, vias: conductors.vias.map((via) => ({ ...via, cuts: [] })) });
  const others = [
    ...[...metal, ...layout.lettering].map(({ rect }) => rect),
    ...layout.parts.map(({ cell, placement }) => placeRect(placement, cell.bounds)),
  ];
  const pads = padsOf(layout).flatMap(({ conductors }) => conductors.plates);
  const gapNm = Math.max(gaps.strokes * strokeNm, wiringRules(pdk).spaceNm);
  const step = pdk.gridNm;
  return [
    ...others.map((rect) => grow(rect, gapNm)),
    ...coilsOf(layout, pdk).map((rect) => grow(rect, gaps.coil * longerSide(rect))),
    ...pads.map(({ rect }) => grow(rect, gaps.pad * longerSide(rect))),
  ].map(({ x0, y0, x1, y1 }) => ({
    x0: snapDown(x0, step),
    y0: snapDown(y0, step),
    x1: snapUp(x1, step),
    y1: snapUp(y1, step),
  }));
}

/** For each number of lines, the narrowest way to break the text after its separators. */
function wrappings(text: string): string[][] {
  const words = text.split(/(?<=[_ -])(?=[^_ -])/);
  const byCount = new Map<number, string[]>();
  for (let length = Math.max(...words.map((word) => word.length)); length <= text.length; length++) {
    const lines = [''];
    for (const word of words) {
      if (lines[lines.length - 1].length + word.length > length) lines.push('');
      lines[lines.length - 1] += word;
    }
    if (lines.length <= MOST_LINES && !byCount.has(lines.length)) byCount.set(lines.length, lines);
  }
  return [...byCount.values()].reverse();
}

/** Both ends of each free stretch, in rows that lie against the room's edge or an obstacle, from the top down. */
function freePlaces(room: Rect, obstacles: BoxIndex<Rect>, widthNm: number, heightNm: number): Rect[] {
  const tops = new Set([room.y1, room.y0 + heightNm, ...obstacles.items.flatMap(({ y0, y1 }) => [y0, y1 + heightNm])]);
  const rows = [...tops].filter((y1) => y1 <= room.y1 && y1 - heightNm >= room.y0).sort((a, b) => b - a);
  return rows.flatMap((y1) => {
    const row = { ...room, y0: y1 - heightNm, y1 };
    const inRow = obstacles.near(grow(row, -1)).sort((a, b) => a.x0 - b.x0);
    const places: Rect[] = [];
    let x0 = room.x0;
    for (const obstacle of [...inRow, { x0: room.x1, x1: room.x1 }]) {
      if (obstacle.x0 - x0 >= widthNm) {
        places.push({ ...row, x0, x1: x0 + widthNm }, { ...row, x0: obstacle.x0 - widthNm, x1: obstacle.x0 });
      }
      x0 = Math.max(x0, obstacle.x1);
    }
    return places;
  });
}

function farthestFrom(coils: Rect[], places: Rect[]): Rect | undefined {
  const gaps = places.map((place) => Math.min(...coils.map((coil) => rectGap(coil, place))));
  return places[gaps.indexOf(gaps.reduce((most, gap) => Math.max(most, gap), -Infinity))];
}

function isTooDense(drawn: MaskShape[], { name, density }: MetalLayer, die: Rect): boolean {
  if (density?.max === undefined) return false;
  const shapes = new ShapeIndex(mergeShapes(drawn.filter(({ layer }) => layer === name)));
  const areaIn = (window: Region): number => regionArea(intersect(shapes.near(window[0].bounds), window));
  return !densityFindings(areaIn, [shapeOfRect(die)], { ...density, min: 0 }, name).next().done;
}
