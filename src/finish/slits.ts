// Slits in metal that is too wide: rows along the current first, then single ones wherever those leave too much.
import { intersect, mergeRects, subtract } from '../geometry/booleans.js';
import { BoxIndex, ShapeIndex } from '../geometry/box-index.js';
import { type Region, regionArea, type Shape, shapeContains, shapeOfRect } from '../geometry/polygons.js';
import {
  grow,
  type Point,
  type Rect,
  rectAround,
  rectCentre,
  rectGap,
  rectHeight,
  rectWidth,
  snap,
  snapDown,
  snapUp,
} from '../geometry/shapes.js';
import { shrunk, widerThan } from '../geometry/sizing.js';
import type { MaskShape } from '../layout/layout.js';
import { mergeShapes } from '../layout/rects.js';
import { slitClearances } from '../pdk/clearances.js';
import type { SlitRule } from '../pdk/finishing.js';
import { metalNamed, type Pdk } from '../pdk/pdk.js';

/** Rows are set closer by these factors until slits have their share of every plate. */
const CROWDINGS = [1, 1.4, 2, 2.8, 4];
/** Tried for a single slit, each way from where it is wanted. */
const PLACES_ACROSS = 16;

/** `drawn` is all that is on the die, on every layer. */
export function slitsIn(drawn: MaskShape[], rule: SlitRule, pdk: Pdk): Rect[] {
  const on = (layers: string[]): MaskShape[] => drawn.filter(({ layer }) => layers.includes(layer));
  const metal = mergeShapes(on([rule.layer]));
  const liable = subtract(metal, mergeShapes(on(rule.exempt)));
  const pieces = widerThan(liable, rule.maxMetalWidthNm);
  if (pieces.length === 0) return [];
  const wide = on([rule.layer])
    .flatMap(({ rect, polygon }) => (polygon ? [] : [rect]))
    .filter((rect) => Math.min(rectWidth(rect), rectHeight(rect)) > rule.maxMetalWidthNm);
  // Diagonals, and narrow wires that run side by side.
  const others = pieces.filter((piece) => !wide.some((rect) => shapeContains(piece, rectCentre(rect))));

  const kept = slitClearances(pdk, rule).flatMap(({ layer, spaceNm }) =>
    on([layer]).map(({ rect }) => grow(rect, spaceNm)),
  );
  const room = { metal: new ShapeIndex(liable), kept: new BoxIndex(kept, (rect) => rect) };
  const plates = rule.share ? widerThan(metal, rule.share.overNm) : [];
  let slits: Rect[] = [];
  for (const crowding of CROWDINGS) {
    const slitter = new Slitter(room, rule, pdk);
    for (const rect of [...wide, ...others.map(({ bounds }) => bounds)]) slitter.addRows(rect, crowding);
    while (slitter.addToWidest(liable));
    slits = slitter.slits;
    if (plates.every((plate) => hasShare(plate, mergeRects(slits), rule))) break;
  }
  return slits;
}

function hasShare(plate: Shape, slits: Region, { share }: SlitRule): boolean {
  const area = regionArea(intersect(slits, [plate]));
  return area === 0 || area > (share?.min ?? 0) * regionArea([plate]);
}

class Slitter {
  slits: Rect[] = [];
  private readonly singles: Rect[] = [];
  private readonly stepNm: number;
  private readonly widthNm: number;
  /** The least metal between two slits. */
  private readonly webNm: number;

  constructor(
    private readonly room: { metal: ShapeIndex; kept: BoxIndex<Rect> },
    private readonly rule: SlitRule,
    pdk: Pdk,
  ) {
    this.stepNm = 2 * pdk.gridNm;
    this.widthNm = snapUp(rule.minSizeNm, this.stepNm);
    this.webNm = Math.max(this.widthNm, metalNamed(pdk, rule.layer).minWidthNm);
  }

  /** Along the longer side, and symmetric about both centre-lines. */
  addRows(rect: Rect, crowding: number): void {
    const { rule, widthNm, webNm, stepNm } = this;
    const isLevel = rectWidth(rect) >= rectHeight(rect);
    const [alongNm, acrossNm] = isLevel ? [rectWidth(rect), rectHeight(rect)] : [rectHeight(rect), rectWidth(rect)];
    const marginNm = Math.max(webNm, rule.enclosureNm);
    const lengthNm = snapDown(Math.min(rule.maxSizeNm, alongNm - 2 * marginNm), stepNm);
    if (lengthNm < widthNm) return;
    const pitchNm = lengthNm + snapUp(2 * webNm, stepNm);
    const count = Math.floor((alongNm - 2 * marginNm - lengthNm) / pitchNm) + 1;
    const rows = Math.ceil((crowding * acrossNm) / rule.maxMetalWidthNm) - 1;
    const rowPitchNm = snap(acrossNm / (rows + 1), stepNm);
    const centre = rectCentre(rect);
    const [x, y] = [centre.x, centre.y].map((atNm) => snap(atNm, stepNm / 2));
    for (let row = 0; row < rows; row++) {
      for (let index = 0; index < count; index++) {
        const [along, across] = [(index - (count - 1) / 2) * pitchNm, (row - (rows - 1) / 2) * rowPitchNm];
        const slit = isLevel
          ? rectAround({ x: x + along, y: y + across }, lengthNm, widthNm)
          : rectAround({ x: x + across, y: y + along }, widthNm, lengthNm);
        if (this.fits(slit, this.slits)) this.slits.push(slit);
      }
    }
  }

  /** The smallest slit, in each stretch that is still too wide. False when there is none, or no room in any. */
  addToWidest(metal: Region): boolean {
    const { rule, widthNm, stepNm, webNm } = this;
    // The centres of the squares that are larger than the rule allows.
    const stretches = shrunk(subtract(metal, mergeRects(this.slits)), Math.floor(rule.maxMetalWidthNm / 2));
    const offsets = stretches.length > 0 ? this.offsetsInSquare() : [];
    const placed = stretches.filter((stretch) => {
      const centre = rectCentre(stretch.bounds);
      const aim = shapeContains(stretch, centre) ? centre : stretch.outline[0];
      const slitAt = ({ x, y }: Point): Rect =>
        rectAround({ x: snap(aim.x + x, stepNm / 2), y: snap(aim.y + y, stepNm / 2) }, widthNm);
      // Slits of rows give way, since they may keep a single one from coming close enough to a field of vias.
      const offset =
        offsets.find((it) => this.fits(slitAt(it), this.slits)) ??
        offsets.find((it) => this.fits(slitAt(it), this.singles));
      if (!offset) return false;
      const slit = slitAt(offset);
      this.slits = [...this.slits.filter((other) => rectGap(other, slit) >= webNm), slit];
      this.singles.push(slit);
      return true;
    });
    return placed.length > 0;
  }

  /** From the centre of the largest square to each place at which a single slit reaches into it, the nearest first. */
  private offsetsInSquare(): Point[] {
    const reachNm = (this.rule.maxMetalWidthNm + this.widthNm) / 2 - this.stepNm;
    const along = Array.from({ length: 2 * PLACES_ACROSS + 1 }, (_, index) => reachNm * (index / PLACES_ACROSS - 1));
    const distance = ({ x, y }: Point): number => Math.abs(x) + Math.abs(y);
    return along.flatMap((x) => along.map((y) => ({ x, y }))).sort((a, b) => distance(a) - distance(b));
  }

  private fits(slit: Rect, others: Rect[]): boolean {
    const { room, rule, webNm } = this;
    const enclosed = grow(slit, rule.enclosureNm);
    return (
      room.kept.indicesNear(slit).length === 0 &&
      others.every((other) => rectGap(other, slit) >= webNm) &&
      subtract([shapeOfRect(enclosed)], room.metal.near(enclosed)).length === 0
    );
  }
}
