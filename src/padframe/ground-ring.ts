import { GROUND_NET } from '../design/design.js';
import type { DocumentVia, DocumentWire } from '../document/document.js';
import { coplanarLine } from '../em/coplanar.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { type DiePort, EDGE_OF, type PlacedDie } from '../floorplan/placed-die.js';
import {
  grow,
  manhattan,
  OUTWARD,
  type Point,
  type Rect,
  rectAround,
  rectCorners,
  SIDES,
  samePoint,
  snapDown,
} from '../geometry/shapes.js';
import { type Placement, placePoint } from '../geometry/transform.js';
import type { Wire } from '../layout/conductors.js';
import type { LayerRect } from '../layout/layout.js';
import { wireRects } from '../layout/rects.js';
import { type Feed, feedWarnings, sizeFeed } from './feed.js';
import type { PadFrame } from './pad-frame.js';

/** Distances along the ring from a port's signal, to either side. */
interface Launch {
  /** To the edge of the ring's opening, which is also where a coplanar feed's ground starts. */
  openingNm: number;
  /** To the middle of the via at the bridge's end, whose landing is `landingNm` long. */
  viaNm: number;
  landingNm: number;
  /** To the middle of the ground pad or of the feed's ground strip, where a narrow rail starts. */
  railNm: number;
  /** Across the ring, in to the bridge. Under a feed there is no pad to avoid. */
  insetNm: number;
}

export function launchOf(context: FloorplanContext, { feedNm }: DiePort): Launch {
  const { pads, rules } = context;
  const openingNm = openingHalfNm(context);
  const landingNm = Math.max(snapDown(pads.pitchNm - pads.sizeNm / 2 - openingNm, rules.stepNm), rules.landingNm);
  const railNm = feedNm > 0 ? openingNm + groundStripNm(context) / 2 : pads.pitchNm;
  return {
    openingNm,
    viaNm: openingNm + landingNm / 2,
    landingNm,
    railNm,
    insetNm: feedNm > 0 ? 0 : context.bridgeInsetNm,
  };
}

function openingHalfNm({ pads, rules }: FloorplanContext): number {
  return snapDown(
    Math.max(pads.sizeNm / 2 + rules.spaceNm, Math.min(pads.pitchNm / 2, pads.pitchNm - pads.sizeNm / 2)),
    rules.stepNm,
  );
}

/** In a port's own coordinates the ring runs along y through the origin, and the pads lie toward +x. */
function portPlacement({ side, onRing }: DiePort): Placement {
  return { origin: onRing, mirrored: false, quarterTurns: SIDES.indexOf(side) as Placement['quarterTurns'] };
}

/** A shorter coplanar line would be all discontinuity, so the ring moves out to the pads instead. */
export function shortestFeedNm({ pads }: FloorplanContext): number {
  return 1.5 * pads.sizeNm;
}

/** From a port's signal to a corner of the ring. A ground pad may sit on it, unless the next side has pads too. */
export function cornerClearanceNm({ pads, padGapNm }: FloorplanContext, nextSideHasPads: boolean): number {
  return pads.pitchNm + (nextSideHasPads ? pads.sizeNm + padGapNm : 0);
}

export function railRectNm(context: FloorplanContext, placed: PlacedDie): Rect {
  return grow(placed.frameNm, railOffsetNm(context));
}

function railOffsetNm({ ringWidthNm, railWidthNm }: FloorplanContext): number {
  return (ringWidthNm - railWidthNm) / 2;
}

/** Where the router takes over a port's signal: the pad's centre, or the inner end of its coplanar line. */
export function signalStart({ ringWidthNm }: FloorplanContext, port: DiePort): Point {
  return placePoint(portPlacement(port), { x: port.feedNm > 0 ? ringWidthNm / 2 : 0, y: 0 });
}

/** The ground ring with its bridges, the coplanar feeds, and the GSG pads. */
export function drawGroundRing(context: FloorplanContext, placed: PlacedDie): PadFrame {
  const rails = railWires(context, placed).map((wire): DocumentWire => ({ net: GROUND_NET, role: 'frame', ...wire }));
  const launches = placed.ports.map((_, index) => drawLaunch(context, placed, index));
  return {
    ports: launches.flatMap(({ ports }) => ports),
    biasPads: [],
    wires: [...rails, ...launches.flatMap(({ wires }) => wires)],
    vias: launches.flatMap(({ vias }) => vias),
    warnings: launches.flatMap(({ warnings }) => warnings),
  };
}

/** The shapes on the two wiring metals that move with a port. */
export function launchRects(
  context: FloorplanContext,
  placed: PlacedDie,
  index: number,
): (LayerRect & { net: string })[] {
  const { rules, pads } = context;
  const { ports, wires, vias } = drawLaunch(context, placed, index);
  const [{ net, at, grounds }] = ports;
  const padAt = (centre: Point): LayerRect => ({ layer: rules.topLayer, rect: rectAround(centre, pads.sizeNm) });
  return [
    { net, ...padAt(at) },
    ...grounds.map((centre) => ({ net: GROUND_NET, ...padAt(centre) })),
    ...wires.flatMap((wire) => wireRects(wire).map((rect) => ({ net: wire.net, layer: wire.layer, rect }))),
    ...vias.flatMap((via) =>
      [via.bottom, via.top].map((layer) => ({
        net: via.net,
        layer,
        rect: rectAround(via.at, via.widthNm, via.heightNm),
      })),
    ),
  ];
}

/** One port's pads, bridge and feed. */
function drawLaunch(context: FloorplanContext, placed: PlacedDie, index: number): PadFrame {
  const { design, pads } = context;
  const port = placed.ports[index];
  const { name, net } = design.ports[index];
  const toDie = (at: Point): Point => placePoint(portPlacement(port), at);
  const inDie = (on: string, wire: Wire): DocumentWire => ({
    net: on,
    role: 'frame',
    ...wire,
    points: wire.points.map(toDie),
  });
  const wires = launchGround(context, placed, port).map((wire) => inDie(GROUND_NET, wire));
  const warnings: string[] = [];
  if (port.feedNm > 0) {
    const feed = coplanarFeed(context);
    wires.push(inDie(net, feedStrip(context, port, 0, feed.signalNm, context.ringWidthNm / 2)));
    warnings.push(...feedWarnings(design, name, feed));
  }
  const [at, ...grounds] = [0, -pads.pitchNm, pads.pitchNm].map((y) => toDie({ x: port.feedNm, y }));
  const ports = [{ name, net, side: port.side, padNm: pads.sizeNm, at, grounds }];
  return { ports, biasPads: [], wires, vias: bridgeVias(context, port), warnings };
}

function bridgeVias(context: FloorplanContext, port: DiePort): DocumentVia[] {
  const { rules, ringWidthNm } = context;
  const { viaNm, landingNm } = launchOf(context, port);
  const [widthNm, heightNm] = OUTWARD[port.side].x === 0 ? [landingNm, ringWidthNm] : [ringWidthNm, landingNm];
  return [-viaNm, viaNm].map((y) => ({
    net: GROUND_NET,
    role: 'frame',
    ...rules.via,
    at: placePoint(portPlacement(port), { x: 0, y }),
    widthNm,
    heightNm,
  }));
}

/** In the port's coordinates: the bridge, the feed's ground strips, and the full-width ends of a narrow rail. */
function launchGround(context: FloorplanContext, placed: PlacedDie, port: DiePort): Wire[] {
  const { rules, ringWidthNm } = context;
  const { viaNm, landingNm, railNm, insetNm } = launchOf(context, port);
  const ends = [-viaNm, viaNm].map((y) => ({ x: 0, y }));
  const corners = insetNm > 0 ? ends.map(({ y }) => ({ x: -insetNm, y })) : [];
  const wires: Wire[] = [
    { layer: rules.lowLayer, widthNm: context.bridgeWidthNm, points: [ends[0], ...corners, ends[1]] },
  ];
  for (const sign of [-1, 1]) {
    if (port.feedNm > 0) wires.push(feedStrip(context, port, sign * railNm, groundStripNm(context), 0));
    if (railOffsetNm(context) === 0) continue;
    // The end runs on to the next rail where it would leave a notch against it.
    const side = SIDES[(SIDES.indexOf(port.side) + 4 + sign) % 4];
    const toCornerNm = Math.abs(placed.frameNm[EDGE_OF[side]] - port.onRing[OUTWARD[side].x === 0 ? 'y' : 'x']);
    const toRailNm = toCornerNm + ringWidthNm / 2 - context.railWidthNm - railNm;
    const pastNm = (port.feedNm > 0 ? groundStripNm(context) : context.pads.sizeNm) / 2;
    wires.push({
      layer: rules.topLayer,
      widthNm: ringWidthNm,
      points: [viaNm, railNm].map((y) => ({ x: 0, y: sign * y })),
      extensionsNm: [landingNm / 2, toRailNm < pastNm + rules.spaceNm ? Math.max(pastNm, toRailNm) : pastNm],
    });
  }
  return wires;
}

function feedStrip(
  { rules, pads }: FloorplanContext,
  { feedNm }: DiePort,
  y: number,
  widthNm: number,
  fromNm: number,
): Wire {
  const points = [fromNm, feedNm].map((x) => ({ x, y }));
  return { layer: rules.topLayer, widthNm, points, extensionsNm: [0, pads.sizeNm / 2] };
}

/** Out to the far edge of the ground pad. */
function groundStripNm(context: FloorplanContext): number {
  const { pads, rules } = context;
  return snapDown(Math.min(pads.pitchNm + pads.sizeNm / 2 - openingHalfNm(context), rules.widestFeedNm), rules.stepNm);
}

/** Counter-clockwise from each port's opening to the next. */
function railWires(context: FloorplanContext, placed: PlacedDie): Wire[] {
  const offsetNm = railOffsetNm(context);
  const endAt = (port: DiePort, sign: number): Point => {
    const { viaNm, railNm } = launchOf(context, port);
    return placePoint(portPlacement(port), { x: offsetNm, y: sign * (offsetNm > 0 ? railNm : viaNm) });
  };
  const pastEndNm = offsetNm > 0 ? 0 : launchOf(context, placed.ports[0]).landingNm / 2;
  const [southWest, southEast, northEast, northWest] = rectCorners(railRectNm(context, placed));
  const cornerAfter = { east: northEast, north: northWest, west: southWest, south: southEast };

  const runs: Point[][] = [[]];
  for (const side of SIDES) {
    const corner = cornerAfter[side];
    const ports = placed.ports
      .filter((port) => port.side === side)
      .sort((a, b) => manhattan(b.onRing, corner) - manhattan(a.onRing, corner));
    for (const port of ports) {
      runs[runs.length - 1].push(endAt(port, -1));
      runs.push([endAt(port, 1)]);
    }
    runs[runs.length - 1].push(corner);
  }
  const [first, ...rest] = runs;
  rest[rest.length - 1].push(...first);
  return rest.map((points) => ({
    layer: context.rules.topLayer,
    widthNm: context.railWidthNm,
    points: points.filter((point, index) => index === 0 || !samePoint(point, points[index - 1])),
    extensionsNm: [pastEndNm, pastEndNm],
  }));
}

/** The signal width that gives the port impedance between the ground strips. */
function coplanarFeed(context: FloorplanContext): Feed {
  const { pdk, rules } = context;
  const halfNm = openingHalfNm(context);
  const groundNm = groundStripNm(context);
  return sizeFeed(context, {
    key: [halfNm, groundNm],
    mostNm: 2 * (halfNm - rules.spaceNm),
    firstNm: [0.9 * halfNm, 1.2 * halfNm],
    impedanceOhm: (signalNm, frequencyHz) =>
      coplanarLine(pdk, rules.topLayer, { signalNm, gapNm: halfNm - signalNm / 2, groundNm }, frequencyHz).impedanceOhm,
  });
}
