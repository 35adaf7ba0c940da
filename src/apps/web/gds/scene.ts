// A GDSII file for the eye: each cell is held once, and a view visits only the copies that it can tell apart.
import { type Affine, composeAffine, copyTransforms, IDENTITY } from '../../../gds/affine.js';
import { parseValueRecord } from '../../../gds/annotations.js';
import { parseDieRecord } from '../../../gds/fingerprint.js';
import { ownPolygons } from '../../../gds/flatten.js';
import { cellsBottomUp, topCells } from '../../../gds/hierarchy.js';
import { emptyCell, type GdsLibrary, type GdsReference, type GdsText, layerKey, unitNm } from '../../../gds/library.js';
import { groupBy } from '../../../geometry/groups.js';
import { signedArea } from '../../../geometry/polygons.js';
import {
  boundsOfPoints,
  type Point,
  type Polygon,
  type Rect,
  rectArea,
  rectCentre,
  rectCorners,
  rectGap,
  rectHeight,
  rectWidth,
} from '../../../geometry/shapes.js';

/** One layer of one cell, in nm. Typed arrays pass between threads without a walk over every point. */
export interface Drawing {
  /** x and y of every corner of the cell's own polygons. */
  coordinates: Float64Array;
  /** Where each polygon starts in `coordinates`, and where the last one ends. */
  starts: Uint32Array;
  /** x0, y0, x1 and y1 of every polygon. */
  boxes: Float64Array;
  /** On the layer `TEXTS`, whose polygons are single points. */
  texts?: string[];
  /** The references to each cell that has this layer, as `packReference` gives them. */
  children: { cell: number; references: Float64Array }[];
  /** These three take in the children. Overlaps count twice. */
  bounds: Rect;
  areaNm2: number;
  count: number;
}

/** Each cell comes after those that it places. The last stands for the file, and places its top cells. */
export type Scene = { name: string; layers: Map<number, Drawing> }[];

/** A copy of a cell in view, with the window in the cell's own coordinates. */
interface Copy {
  drawing: Drawing;
  transform: Affine;
  window: Rect;
}

/** Shapes too small to tell apart: where they lie, and the share of that area which they cover. */
interface Tint {
  corners: Polygon;
  share: number;
}

/** One direction of an array. */
interface Run {
  count: number;
  step: Point;
}

/** In place of a layer's key. */
export const TEXTS = -1;

const REFERENCE_NUMBERS = 12;
const FINEST_PITCH_PX = 8;
/** A cell up to this size is a tint if its shapes have less than `LEAST_ROOM_PX2` each. */
const LARGEST_TINTED_CELL_PX = 48;
const LEAST_ROOM_PX2 = 9;

export function sceneOf(library: GdsLibrary): Scene {
  const scale = unitNm(library);
  const asDrawn = { origin: { x: 0, y: 0 }, mirrored: false, angleDeg: 0, magnification: 1 };
  const file = { ...emptyCell(''), references: topCells(library).map(({ name }) => ({ cell: name, ...asDrawn })) };
  const scene: Scene = [];
  const indices = new Map<string, number>();
  for (const cell of [...cellsBottomUp(library), file]) {
    const layers = new Map<number, Drawing>();
    for (const [key, polygons] of groupBy(ownPolygons(cell), layerKey)) layers.set(key, pack(polygons, scale));
    const texts = cell.texts.filter((text) => !isRecord(text));
    const anchors = texts.map(({ at }) => ({ points: [at] }));
    if (texts.length > 0) layers.set(TEXTS, { ...pack(anchors, scale), texts: texts.map(({ text }) => text) });
    for (const [name, placed] of groupBy(cell.references, (reference) => reference.cell)) {
      const index = indices.get(name) as number;
      const references = new Float64Array(REFERENCE_NUMBERS * placed.length);
      for (const [at, it] of placed.entries()) references.set(packReference(it, scale), REFERENCE_NUMBERS * at);
      for (const [key, child] of scene[index].layers) {
        const drawing = layers.get(key) ?? pack([], scale);
        layers.set(key, drawing);
        drawing.children.push({ cell: index, references });
        takeIn(drawing, child, references);
      }
    }
    indices.set(cell.name, scene.push({ name: cell.name, layers }) - 1);
  }
  return scene;
}

/** What a build notes for the checks to read. */
function isRecord(text: GdsText): boolean {
  const { design, fingerprint } = parseDieRecord([text]);
  return Boolean(design ?? fingerprint ?? parseValueRecord(text.text));
}

function pack(polygons: { points: Polygon }[], scale: number): Drawing {
  const coordinates: number[] = [];
  const starts = new Uint32Array(polygons.length + 1);
  const boxes = new Float64Array(4 * polygons.length);
  const bounds = boundsOfPoints([]);
  let areaNm2 = 0;
  for (const [index, { points }] of polygons.entries()) {
    for (const { x, y } of points) coordinates.push(x * scale, y * scale);
    starts[index + 1] = coordinates.length;
    const { x0, y0, x1, y1 } = boundsOfPoints(points);
    const box = { x0: x0 * scale, y0: y0 * scale, x1: x1 * scale, y1: y1 * scale };
    boxes.set([box.x0, box.y0, box.x1, box.y1], 4 * index);
    widen(bounds, box);
    areaNm2 += Math.abs(signedArea(points)) * scale ** 2;
  }
  const count = polygons.length;
  return { coordinates: Float64Array.from(coordinates), starts, boxes, children: [], bounds, areaNm2, count };
}

function widen(bounds: Rect, { x0, y0, x1, y1 }: Rect): void {
  bounds.x0 = Math.min(bounds.x0, x0);
  bounds.y0 = Math.min(bounds.y0, y0);
  bounds.x1 = Math.max(bounds.x1, x1);
  bounds.y1 = Math.max(bounds.y1, y1);
}

/** A direction with one copy gets a step square to the other, so that the two span the plane. */
function packReference(reference: GdsReference, scale: number): number[] {
  const { origin, array = { columns: 1, rows: 1, columnsEnd: origin, rowsEnd: origin } } = reference;
  const [{ xx, xy, yx, yy, dx, dy }] = copyTransforms(IDENTITY, reference);
  const stepTo = ({ x, y }: Point, count: number): Point | undefined =>
    count > 1 ? { x: ((x - origin.x) * scale) / count, y: ((y - origin.y) * scale) / count } : undefined;
  const [column, row] = [stepTo(array.columnsEnd, array.columns), stepTo(array.rowsEnd, array.rows)];
  const across = column ?? (row ? { x: row.y, y: -row.x } : { x: 1, y: 0 });
  const up = row ?? { x: -across.y, y: across.x };
  return [xx, xy, yx, yy, dx * scale, dy * scale, array.columns, across.x, across.y, array.rows, up.x, up.y];
}

function referenceAt(numbers: Float64Array, at: number): { first: Affine; columns: Run; rows: Run } {
  const nth = (offset: number): number => numbers[at + offset];
  return {
    first: { xx: nth(0), xy: nth(1), yx: nth(2), yy: nth(3), dx: nth(4), dy: nth(5) },
    columns: { count: nth(6), step: { x: nth(7), y: nth(8) } },
    rows: { count: nth(9), step: { x: nth(10), y: nth(11) } },
  };
}

function takeIn(drawing: Drawing, child: Drawing, references: Float64Array): void {
  for (let at = 0; at < references.length; at += REFERENCE_NUMBERS) {
    const { first, columns, rows } = referenceAt(references, at);
    widen(drawing.bounds, swept(swept(placedBox(first, child.bounds), columns), rows));
    drawing.count += columns.count * rows.count * child.count;
    drawing.areaNm2 += columns.count * rows.count * child.areaNm2 * magnificationOf(first) ** 2;
  }
}

function swept({ x0, y0, x1, y1 }: Rect, { count, step }: Run): Rect {
  const [dx, dy] = [(count - 1) * step.x, (count - 1) * step.y];
  return { x0: x0 + Math.min(dx, 0), y0: y0 + Math.min(dy, 0), x1: x1 + Math.max(dx, 0), y1: y1 + Math.max(dy, 0) };
}

export function magnificationOf({ xx, yx }: Affine): number {
  return Math.sqrt(xx * xx + yx * yx);
}

function placed({ xx, xy, yx, yy, dx, dy }: Affine, x: number, y: number): Point {
  return { x: xx * x + xy * y + dx, y: yx * x + yy * y + dy };
}

export function placedBox(transform: Affine, { x0, y0, x1, y1 }: Rect): Rect {
  const { x, y } = placed(transform, (x0 + x1) / 2, (y0 + y1) / 2);
  const halfX = (Math.abs(transform.xx) * (x1 - x0) + Math.abs(transform.xy) * (y1 - y0)) / 2;
  const halfY = (Math.abs(transform.yx) * (x1 - x0) + Math.abs(transform.yy) * (y1 - y0)) / 2;
  return { x0: x - halfX, y0: y - halfY, x1: x + halfX, y1: y + halfY };
}

function inverse({ xx, xy, yx, yy, dx, dy }: Affine): Affine {
  const determinant = xx * yy - xy * yx;
  const linear = { xx: yy / determinant, xy: -xy / determinant, yx: -yx / determinant, yy: xx / determinant };
  return composeAffine({ ...linear, dx: 0, dy: 0 }, { ...IDENTITY, dx: -dx, dy: -dy });
}

/** What a window shows of one layer of a cell. With a `pixelNm` of 0 nothing is a tint. */
export function* inView(scene: Scene, cell: number, key: number, window: Rect, pixelNm = 0): Generator<Copy | Tint> {
  const root = scene[cell].layers.get(key);
  const pending: Iterator<Copy | Tint>[] = root ? [[{ drawing: root, transform: IDENTITY, window }].values()] : [];
  function* childrenOf(parent: Copy): Generator<Copy | Tint> {
    const pixel = pixelNm / magnificationOf(parent.transform);
    for (const { cell: index, references } of parent.drawing.children) {
      const drawing = scene[index].layers.get(key) as Drawing;
      for (let at = 0; at < references.length; at += REFERENCE_NUMBERS) {
        const { first, columns, rows } = referenceAt(references, at);
        const box = placedBox(first, drawing.bounds);
        if (rectGap(swept(swept(box, columns), rows), parent.window) > 0) continue;
        const sizePx = Math.max(rectWidth(box), rectHeight(box)) / pixel;
        const isBlur = sizePx < LARGEST_TINTED_CELL_PX && sizePx ** 2 < LEAST_ROOM_PX2 * drawing.count;
        // A direction of too fine a pitch is taken whole, as one tint.
        const [wholeColumns, wholeRows] = [columns, rows].map(({ count, step }) => {
          const isFine = Math.hypot(step.x, step.y) < FINEST_PITCH_PX * pixel && sizePx < 2 * FINEST_PITCH_PX;
          return { count: isFine ? count : 1, step };
        });
        const copies = wholeColumns.count * wholeRows.count;
        const areaNm2 = copies * drawing.areaNm2 * magnificationOf(first) ** 2;
        const runs = [
          { ...columns, count: columns.count / wholeColumns.count },
          { ...rows, count: rows.count / wholeRows.count },
        ];
        for (const offset of offsetsInto(parent.window, swept(swept(box, wholeColumns), wholeRows), runs)) {
          const moved = composeAffine(parent.transform, { ...IDENTITY, dx: offset.x, dy: offset.y });
          if (isBlur || copies > 1) yield tintOf(moved, box, [wholeColumns, wholeRows], areaNm2);
          else {
            const transform = composeAffine(moved, first);
            yield { drawing, transform, window: placedBox(inverse(transform), window) };
          }
        }
      }
    }
  }
  while (pending.length > 0) {
    const { done, value } = pending[pending.length - 1].next();
    if (done) pending.pop();
    else yield value;
    if (!done && 'drawing' in value && value.drawing.children.length > 0) pending.push(childrenOf(value));
  }
}

/** The steps of an array that bring a box into the window. The lattice is solved for them, not searched. */
function* offsetsInto(window: Rect, box: Rect, [columns, rows]: Run[]): Generator<Point> {
  const wanted = { x0: window.x0 - box.x1, y0: window.y0 - box.y1, x1: window.x1 - box.x0, y1: window.y1 - box.y0 };
  const lattice = { xx: columns.step.x, xy: rows.step.x, yx: columns.step.y, yy: rows.step.y, dx: 0, dy: 0 };
  const range = placedBox(inverse(lattice), wanted);
  // Steps that lie in one line give no range.
  const from = (least: number): number => (Number.isFinite(least) ? Math.max(Math.floor(least), 0) : 0);
  const to = (most: number, { count }: Run): number =>
    Number.isFinite(most) ? Math.min(Math.ceil(most), count - 1) : count - 1;
  for (let row = from(range.y0); row <= to(range.y1, rows); row++) {
    for (let column = from(range.x0); column <= to(range.x1, columns); column++) {
      const { x, y } = placed(lattice, column, row);
      if (x >= wanted.x0 && x <= wanted.x1 && y >= wanted.y0 && y <= wanted.y1) yield { x, y };
    }
  }
}

/** The parallelogram that a box fills when it is repeated along two runs. */
function tintOf(transform: Affine, box: Rect, runs: Run[], areaNm2: number): Tint {
  const [across, up] = runs.map(({ count, step: { x, y } }) => {
    const steps = count - 1 + (Math.abs(x) * rectWidth(box) + Math.abs(y) * rectHeight(box)) / (x * x + y * y || 1);
    return { x: steps * x, y: steps * y };
  });
  const centre = rectCentre(runs.reduce(swept, box));
  const sides = { xx: across.x, xy: up.x, yx: across.y, yy: up.y, dx: centre.x, dy: centre.y };
  const whole = composeAffine(transform, sides);
  return {
    corners: rectCorners({ x0: -0.5, y0: -0.5, x1: 0.5, y1: 0.5 }).map(({ x, y }) => placed(whole, x, y)),
    share: Math.min(areaNm2 / (Math.abs(across.x * up.y - across.y * up.x) || rectArea(box) || 1), 1),
  };
}

export function boxAt({ boxes }: Drawing, index: number): Rect {
  return { x0: boxes[4 * index], y0: boxes[4 * index + 1], x1: boxes[4 * index + 2], y1: boxes[4 * index + 3] };
}

/** The indices of the copy's own polygons whose boxes touch its window. */
export function polygonsIn({ drawing: { boxes }, window: { x0, y0, x1, y1 } }: Copy): number[] {
  const found: number[] = [];
  for (let at = 0; at < boxes.length; at += 4) {
    if (boxes[at] <= x1 && boxes[at + 2] >= x0 && boxes[at + 1] <= y1 && boxes[at + 3] >= y0) found.push(at / 4);
  }
  return found;
}

export function polygonAt({ coordinates, starts }: Drawing, index: number, transform: Affine): Polygon {
  const points: Polygon = [];
  for (let at = starts[index]; at < starts[index + 1]; at += 2)
    points.push(placed(transform, coordinates[at], coordinates[at + 1]));
  return points;
}

/** Up to `most` polygons of a layer that may touch the window, each with its text if it is one. */
export function shapesIn(
  scene: Scene,
  cell: number,
  key: number,
  window: Rect,
  most: number,
): { points: Polygon; text?: string }[] {
  const found: { points: Polygon; text?: string }[] = [];
  for (const copy of inView(scene, cell, key, window)) {
    if (!('drawing' in copy)) continue;
    const { drawing, transform } = copy;
    for (const index of polygonsIn(copy)) {
      const shape = { points: polygonAt(drawing, index, transform), text: drawing.texts?.[index] };
      if (found.push(shape) === most) return found;
    }
  }
  return found;
}
