import { formatPlace } from '../base/format.js';
import { applyAffine } from '../gds/affine.js';
import { type DieRecord, fingerprintKey, hashRegion, parseDieRecord } from '../gds/fingerprint.js';
import { ownPolygons, placements } from '../gds/flatten.js';
import { type GdsText, layerKey, unitNm } from '../gds/library.js';
import { ShapeIndex } from '../geometry/box-index.js';
import { groupBy } from '../geometry/groups.js';
import type { Region } from '../geometry/polygons.js';
import {
  boundsOfPoints,
  boundsOfRects,
  containsRect,
  type Point,
  type Rect,
  rectCentre,
  samePoint,
} from '../geometry/shapes.js';
import { ORIENTATIONS, type Orientation, placePoint } from '../geometry/transform.js';
import { layerNamed } from '../pdk/pdk.js';
import type { Masks } from './masks.js';
import type { Outline } from './outlines.js';

/** One die of a file: a whole top cell, what lies in one of its several outlines, or what lies in none of them. */
export interface Die {
  masks: Masks;
  outline?: Outline;
  /** Such as `the die centred at (400, 300) µm`. */
  description: string;
  /** Of its outline, or else of its shapes. */
  bounds: Rect;
  contains(at: Point): boolean;
  region(layer: string): Region;
  /** Those on the outline layer. */
  texts: GdsText[];
  record: DieRecord;
}

export function findDies(masks: Masks): Die[] {
  const { pdk } = masks;
  const outlines = innermost(masks.outlines().dies);
  const index = new ShapeIndex(outlines);
  const isPanel = outlines.length > 1;
  const outlineAt = (at: Point): Outline | undefined => (isPanel ? index.at(at) : outlines[0]);
  const texts = groupBy(masks.textsOn(layerNamed(pdk, pdk.roles.outline).gds), ({ at }) => outlineAt(at));
  const layers = new Map(
    pdk.layers
      .filter(({ name }) => name !== pdk.roles.outline)
      .map(({ name }) => [name, groupBy(masks.region(name), ({ outline }) => outlineAt(outline[0]))]),
  );
  const unframed = [...layers.values()].flatMap((shapes) => shapes.get(undefined) ?? []);
  return [...outlines, ...(unframed.length > 0 || outlines.length === 0 ? [undefined] : [])].map((outline): Die => {
    const bounds = outline?.bounds ?? boundsOfRects(unframed.map((shape) => shape.bounds));
    const inPanel = `${outline ? 'the die' : 'the die with no outline,'} centred at ${formatPlace(rectCentre(bounds))}`;
    return {
      masks,
      outline,
      description: isPanel ? inPanel : `cell ${masks.top.name}`,
      bounds,
      contains: (at) => outlineAt(at) === outline,
      region: (layer) => (layer === pdk.roles.outline && outline ? [outline] : (layers.get(layer)?.get(outline) ?? [])),
      texts: texts.get(outline) ?? [],
      record: parseDieRecord(texts.get(outline) ?? []),
    };
  });
}

/** An outline round other outlines is the frame of several dies. Of equal ones, the last stands for all. */
export function innermost(outlines: Outline[]): Outline[] {
  const gives = (outer: Outline, inner: Outline, isLater: boolean): boolean =>
    containsRect(outer.bounds, inner.bounds) && (isLater || !containsRect(inner.bounds, outer.bounds));
  return outlines.filter(
    (outer, at) => !outlines.some((inner, other) => other !== at && gives(outer, inner, other > at)),
  );
}

/** The layers whose shapes are not those of the die's fingerprint. None, if it has no fingerprint. */
export function changedLayers({ masks, record: { fingerprint, placements }, region }: Die): string[] {
  const changes = placements.map((placement) =>
    masks.pdk.layers
      .map(({ name }) => name)
      .filter((name) => hashRegion(region(name), placement) !== fingerprint?.get(fingerprintKey(name))),
  );
  return changes.toSorted((a, b) => a.length - b.length)[0] ?? [];
}

/**
 * How the die may have been turned since it was drawn. A chip can be turned but not mirrored, so a mirrored die is
 * judged as it will be made, in any of the four turns.
 */
export function possibleTurns(die: Die): Orientation[] {
  const { placements } = die.record;
  const known = placements.length === 1 ? placements[0] : orientationOfCell(die);
  return known && !known.mirrored ? [known] : ORIENTATIONS.filter(({ mirrored }) => !mirrored);
}

/** That of the cell which holds the outline. A flattened die that has left its origin may have been turned as well. */
function orientationOfCell({ masks: { library, top, pdk }, contains }: Die): Orientation | undefined {
  const key = layerKey(layerNamed(pdk, pdk.roles.outline).gds);
  const holders = new Map(
    library.cells.map((cell) => [cell, ownPolygons(cell).filter((polygon) => layerKey(polygon) === key)]),
  );
  for (const { cell, transform } of placements(library, [top])) {
    const outlines = holders.get(cell) ?? [];
    if (outlines.length !== 1) continue;
    const bounds = boundsOfPoints(outlines[0].points);
    const { x, y } = applyAffine(transform, rectCentre(bounds));
    if (bounds.x0 !== 0 || bounds.y0 !== 0 || !contains({ x: x * unitNm(library), y: y * unitNm(library) })) continue;
    const probe = { x: 1, y: 2 };
    const image = applyAffine({ ...transform, dx: 0, dy: 0 }, probe);
    return ORIENTATIONS.find((it) => samePoint(placePoint({ ...it, origin: { x: 0, y: 0 } }, probe), image));
  }
  return undefined;
}
