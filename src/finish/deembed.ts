import { UnmetError } from '../base/errors.js';
import type { Design } from '../design/design.js';
import { hasGroundRing } from '../design/pad-rows.js';
import { type FloorplanContext, floorplanContext } from '../floorplan/context.js';
import { SEARCH } from '../floorplan/search-config.js';
import { FIXED_DIE_STYLE } from '../floorplan/style.js';
import { layoutToLibrary } from '../gds/from-layout.js';
import { topCells } from '../gds/hierarchy.js';
import type { GdsLibrary } from '../gds/library.js';
import { fracture, intersect, mergePolygons, subtract } from '../geometry/booleans.js';
import { type Region, shapeOfRect } from '../geometry/polygons.js';
import { boundsOfRects, type Point, type Rect, rectCentre } from '../geometry/shapes.js';
import { type Placement, placePoint } from '../geometry/transform.js';
import type { Layout } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { cutAtCoils } from '../verify/coils.js';
import { extractNetlist } from '../verify/lvs/extract.js';
import { Masks } from '../verify/masks.js';
import { findProbes, type Probe } from './probes.js';
import { drawStandard, STANDARDS, type Standard, spanNm } from './standards.js';

/** The standards for those ports of a die that have one length of feed. */
export interface StandardSet {
  ports: string[];
  /** From the signal pad's centre in to the reference plane. */
  referenceNm: number;
  /** Of the thru's wire, between its two reference planes. */
  thruNm: number;
  layouts: Record<Standard, Layout>;
}

interface Launch {
  masks: Masks;
  /** Puts the signal pad's centre at the origin, with the die toward +x. */
  placement: Placement;
}

/** Opens, shorts and thrus whose pads and feeds are measured on the die itself, then compared with it polygon by polygon. */
export function standardsFor(die: GdsLibrary, design: Design, pdk: Pdk): StandardSet[] {
  if (!hasGroundRing(design)) {
    throw new UnmetError(
      'De-embedding standards are drawn only for GSG pads in a ground ring, and this design has none: it has bumps, a pad map, bias pads or another pattern.',
      design.source,
    );
  }
  const launches = launchesOf(
    die,
    pdk,
    design.ports.map(({ name }) => name),
  );
  // Pads, feeds and bridges are the same in every style.
  const dieContext = floorplanContext(
    { design, pdk, targets: new Map(), style: FIXED_DIE_STYLE, config: SEARCH },
    design.die,
  );
  const sets = new Map<number, StandardSet>();
  for (const [index, launch] of launches.entries()) {
    const { name } = design.ports[index];
    // A bridge this near is not the end of a feed: it only steps round the pad.
    const toBridgeNm = bridgeDistanceNm(launch, dieContext);
    const feedNm = toBridgeNm === dieContext.bridgeInsetNm ? 0 : toBridgeNm;
    const context = { ...dieContext, bridgeInsetNm: toBridgeNm - feedNm };
    if (!drawsAlike(launch, context, feedNm)) {
      throw new UnmetError(
        `The pads and feed of ${name} are not as this design and PDK draw them, so its standards would be wrong. Build the die again.`,
      );
    }
    const drawn = (standard: Standard): Layout => drawStandard(context, standard, feedNm, name);
    const set = sets.get(feedNm) ?? {
      ports: [],
      referenceNm: feedNm + context.ringWidthNm / 2,
      thruNm: spanNm(context),
      layouts: Object.fromEntries(STANDARDS.map((standard) => [standard, drawn(standard)])) as StandardSet['layouts'],
    };
    set.ports.push(name);
    sets.set(feedNm, set);
  }
  return [...sets.values()];
}

function launchesOf(library: GdsLibrary, pdk: Pdk, names: string[]): Launch[] {
  const masks = new Masks(library, topCells(library)[0], pdk);
  const { labels } = extractNetlist(masks, cutAtCoils(masks));
  const middle = rectCentre(boundsOfRects(masks.region(pdk.roles.coil).map(({ bounds }) => bounds)));
  return findProbes(masks, labels, names).map((probe) => ({ masks, placement: padFrame(probe, middle) }));
}

function padFrame({ signal: { at }, along }: Probe, middle: Point): Placement {
  const quarterTurns = along === 'y' ? (at.x < middle.x ? 0 : 2) : at.y < middle.y ? 3 : 1;
  const turned = placePoint({ origin: { x: 0, y: 0 }, mirrored: false, quarterTurns }, at);
  return { origin: { x: -turned.x, y: -turned.y }, mirrored: false, quarterTurns };
}

/** The part of a layer that lies in a window, both in the pad's frame. */
function within({ masks, placement }: Launch, layer: string, window: Rect): Region {
  const polygons = masks.region(layer).flatMap((shape) => fracture(shape));
  return intersect(mergePolygons(polygons.map((polygon) => polygon.map((point) => placePoint(placement, point)))), [
    shapeOfRect(window),
  ]);
}

/** The first metal under the signal, coming from the pad, is the bridge of the ground ring. */
function bridgeDistanceNm(launch: Launch, context: FloorplanContext): number {
  const under = within(launch, context.rules.lowLayer, { x0: -context.pads.sizeNm, y0: -1, x1: 2 ** 31, y1: 1 });
  return Math.min(...under.map(({ bounds }) => bounds.x0)) + context.bridgeWidthNm / 2;
}

/** Compares the pads and the feed, up to the ring. There the die's own wiring joins. */
function drawsAlike(launch: Launch, context: FloorplanContext, feedNm: number): boolean {
  if (!(feedNm >= 0 && feedNm < Infinity)) return false;
  const { pdk, pads, ringWidthNm } = context;
  const [standard] = launchesOf(layoutToLibrary(drawStandard(context, 'open', feedNm), pdk), pdk, ['A']);
  const reachNm = pads.pitchNm + pads.sizeNm / 2;
  const window = { x0: -pads.sizeNm, y0: -reachNm, x1: Math.max(0, feedNm - ringWidthNm / 2), y1: reachNm };
  return [pdk.roles.coil, pdk.roles.padOpening].every((layer) => {
    const [onDie, onStandard] = [launch, standard].map((it) => within(it, layer, window));
    return subtract(onDie, onStandard).length + subtract(onStandard, onDie).length === 0;
  });
}
