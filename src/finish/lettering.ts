import { formatLength } from '../base/format.js';
import { BoxIndex, ShapeIndex } from '../geometry/box-index.js';
import { shapeOfRect } from '../geometry/polygons.js';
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
import { placeRect, translation } from '../geometry/transform.js';
import { dieConductors, type LayerRect, type Layout, type MaskShape, padsOf } from '../layout/layout.js';
import { conductorRects, mergeShapes } from '../layout/rects.js';
import { type MetalLayer, metalNamed, type Pdk } from '../pdk/pdk.js';
import { densityFindings } from '../verify/drc/density.js';
import { spellable, textPixels } from './font.js';

export interface Lettering {
  lettering: LayerRect[];
  warning?: string;
}

/** Strokes as shares of a probe pad's side, so that the name can be read under the prober's microscope. */
const STROKE_SHARES = [1 / 4, 1 / 6, 1 / 8, 1 / 12, 1 / 16];
/** Lettering is not extracted, so it keeps this share of a coil's longer side from that coil. */
const COIL_GAP_SHARE = 0.5;
const MOST_LINES = 3;

/** The layout's name in capitals on the coil metal: as large as there is room for, and away from coils and pads. */
export function letterDie(layout: Layout, pdk: Pdk, name = layout.name): Lettering {
  const { text, missing } = spellable(name);
  if (!/[A-Z0-9]/.test(text))
    return { lettering: [], warning: 'The name is not lettered: the font has none of its letters.' };
  const metal = metalNamed(pdk, pdk.roles.coil);
  const drawn = conductorRects(pdk, dieConductors(layout));
  const coils = layout.parts
    .filter(({ cell }) => cell.shapes.some(({ layer }) => layer === pdk.roles.coilMarker))
    .map(({ cell, placement }) => placeRect(placement, cell.bounds));
  const room = grow(layout.die, -snapUp(pdk.dieEdgeNm + metal.minSpaceNm, pdk.gridNm));
  const strokesNm = strokeWidthsNm(pdk, metal);
  for (const strokeNm of strokesNm) {
    const obstacles = new BoxIndex(keepOuts(layout, pdk, drawn, coils, strokeNm), (rect) => rect);
    for (const block of textBlocks(text, strokeNm)) {
      const bounds = boundsOfRects(block);
      const place = farthestFrom(coils, freePlaces(room, obstacles, rectWidth(bounds), rectHeight(bounds)));
      if (!place) continue;
      const move = translation({ x: place.x0 - bounds.x0, y: place.y0 - bounds.y0 });
      const lettering = block.map((rect) => ({ layer: metal.name, rect: placeRect(move, rect) }));
      if (isTooDense([...drawn, ...lettering], metal, layout.die)) continue;
      if (missing.length === 0) return { lettering };
      return { lettering, warning: `The name is lettered as ${text}: the font has no ${missing.join(' ')}.` };
    }
  }
  const smallest = strokesNm.length > 0 ? `, even in strokes of ${formatLength(Math.min(...strokesNm))}` : '';
  return {
    lettering: [],
    warning: `The name is not lettered: there is no room away from coils and pads${smallest}. Shorten it, or enlarge the die.`,
  };
}

/** From the widest down to the least that the rules allow for a stroke, a gap and a dot. */
export function strokeWidthsNm(pdk: Pdk, metal: MetalLayer): number[] {
  const leastNm = snapUp(Math.max(metal.minWidthNm, metal.minSpaceNm, Math.sqrt(metal.minAreaNm2 ?? 0)), pdk.gridNm);
  const widthsNm = STROKE_SHARES.map((share) => Math.max(leastNm, snapDown(share * pdk.pads.probe.sizeNm, pdk.gridNm)));
  return [...new Set(widthsNm)].filter((widthNm) => widthNm <= (metal.maxWidthNm ?? Infinity));
}

/** A probe skates, and a bond spreads, so pads keep their own size clear. */
function keepOuts(layout: Layout, pdk: Pdk, drawn: LayerRect[], coils: Rect[], strokeNm: number): Rect[] {
  const longerSide = (rect: Rect): number => Math.max(rectWidth(rect), rectHeight(rect));
  const others = [
    ...drawn.map(({ rect }) => rect),
    ...layout.parts.map(({ cell, placement }) => placeRect(placement, cell.bounds)),
  ];
  const step = pdk.gridNm;
  return [
    ...others.map((rect) => grow(rect, 2 * strokeNm)),
    ...coils.map((rect) => grow(rect, COIL_GAP_SHARE * longerSide(rect))),
    ...padsOf(layout).flatMap(({ conductors }) => conductors.plates.map(({ rect }) => grow(rect, longerSide(rect)))),
  ].map(({ x0, y0, x1, y1 }) => ({
    x0: snapDown(x0, step),
    y0: snapDown(y0, step),
    x1: snapUp(x1, step),
    y1: snapUp(y1, step),
  }));
}

/** The ways to set the text, best first: level before upright, and few lines before many. */
function textBlocks(text: string, strokeNm: number): Rect[][] {
  const level = wrappings(text).map((lines) =>
    textPixels(lines).map(({ x0, y0, x1, y1 }) => ({
      x0: x0 * strokeNm,
      y0: y0 * strokeNm,
      x1: x1 * strokeNm,
      y1: y1 * strokeNm,
    })),
  );
  const turn = { origin: { x: 0, y: 0 }, mirrored: false, quarterTurns: 1 } as const;
  return [...level, ...level.map((block) => block.map((rect) => placeRect(turn, rect)))];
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
  return !densityFindings(shapes, [shapeOfRect(die)], { ...density, min: 0 }, name).next().done;
}
