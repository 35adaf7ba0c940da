import { UnmetError } from '../base/errors.js';
import type { Design } from '../design/design.js';
import { hasGroundRing } from '../design/pad-rows.js';
import { padLeadNm } from '../devices/pads.js';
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
import { microstripFeed } from '../padframe/microstrip-feeds.js';
import { sealDepthNm } from '../pdk/finishing.js';
import { keepsUnderPadsClear, type Pdk, wireMetal } from '../pdk/pdk.js';
import { statedSensitivities } from '../place/part-cells.js';
import { cutAtCoils } from '../verify/coils.js';
import { extractNetlist } from '../verify/lvs/extract.js';
import { Masks } from '../verify/masks.js';
import { findProbes, type Probe } from './probes.js';
import { drawStandard, referenceNm, STANDARDS, type Standard, spanNm } from './standards.js';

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
    {
      design,
      pdk,
      targets: new Map(),
      style: FIXED_DIE_STYLE,
      weights: statedSensitivities(design, true),
      config: SEARCH,
    },
    design.die,
  );
  const sets = new Map<number, StandardSet>();
  for (const [index, launch] of launches.entries()) {
    const { name } = design.ports[index];
    const { context, feedNm } = (dieContext.padMap ? measureMicrostrip : measureCoplanar)(launch, dieContext);
    if (!drawsAlike(launch, context, feedNm)) {
      throw new UnmetError(
        `The pads and feed of ${name} are not as this design and PDK draw them, so its standards would be wrong. Build the die again.`,
      );
    }
    const drawn = (standard: Standard): Layout => drawStandard(context, standard, feedNm, name);
    const set = sets.get(feedNm) ?? {
      ports: [],
      referenceNm: referenceNm(context, feedNm),
      thruNm: spanNm(context, feedNm),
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
  const middle = rectCentre(boundsOfRects(masks.region(wireMetal(pdk)).map(({ bounds }) => bounds)));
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

/** A length of feed, and the context in which it is drawn as the die has it. */
interface Measured {
  context: FloorplanContext;
  feedNm: number;
}

/** The first metal to cross the signal, coming from the pad and its vias, is the bridge of the ground ring. */
function measureCoplanar(launch: Launch, context: FloorplanContext): Measured {
  const { pdk, pads, rules } = context;
  const leadNm = padLeadNm(pdk, pads.sizeNm);
  const x0 = keepsUnderPadsClear(pdk) ? leadNm + pads.sizeNm / 2 + 1 : -pads.sizeNm;
  const crossing = within(launch, rules.lowLayer, { x0, y0: -1, x1: 2 ** 31, y1: 1 });
  const toBridgeNm = Math.min(...crossing.map(({ bounds }) => bounds.x0)) + context.bridgeWidthNm / 2 - leadNm;
  // A bridge this near is not the end of a feed: it only steps round the pad.
  const feedNm = toBridgeNm === context.bridgeInsetNm ? 0 : toBridgeNm;
  return { context: { ...context, bridgeInsetNm: toBridgeNm - feedNm }, feedNm };
}

/** A microstrip ends where its edge does. One that ends within its pad is none. */
function measureMicrostrip(launch: Launch, context: FloorplanContext): Measured {
  const { pdk, pads, rules, hasMicrostripFeeds } = context;
  if (!hasMicrostripFeeds) return { context, feedNm: 0 };
  const [x0, y1] = [padLeadNm(pdk, pads.sizeNm), microstripFeed(context, true).signalNm / 2];
  const edge = within(launch, rules.topLayer, { x0, y0: y1 - 1, x1: 2 ** 31, y1 }).find(
    ({ bounds }) => bounds.x0 === x0,
  );
  const feedNm = edge ? edge.bounds.x1 - x0 : 0;
  return { context, feedNm: 2 * y1 <= pads.sizeNm && 2 * feedNm <= pads.sizeNm ? 0 : feedNm };
}

/** Compares the pads and the feed, up to the ring. There the die's own wiring joins. */
function drawsAlike(launch: Launch, context: FloorplanContext, feedNm: number): boolean {
  if (!(feedNm >= 0 && feedNm < Infinity)) return false;
  const { pdk, pads, ringWidthNm } = context;
  const [standard] = launchesOf(layoutToLibrary(drawStandard(context, 'open', feedNm), pdk), pdk, ['A']);
  const reachNm = pads.pitchNm + pads.sizeNm / 2;
  const window = {
    // Beyond the pads there may be a seal ring.
    x0: -Math.min(pads.sizeNm, pads.sizeNm / 2 + pdk.dieEdgeNm - sealDepthNm(pdk)),
    y0: -reachNm,
    x1: padLeadNm(pdk, pads.sizeNm) + Math.max(0, feedNm - ringWidthNm / 2),
    y1: reachNm,
  };
  return [context.rules.topLayer, pdk.roles.padOpening].every((layer) => {
    const [onDie, onStandard] = [launch, standard].map((it) => within(it, layer, window));
    return subtract(onDie, onStandard).length + subtract(onStandard, onDie).length === 0;
  });
}
