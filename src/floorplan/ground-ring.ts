import { contentKey, memo } from '../base/memo.js';
import * as portable from '../base/portable-math.js';
import { centreFrequencyHz, GROUND_NET } from '../design/design.js';
import { groundSignalGround } from '../devices/pads.js';
import { viaStack } from '../devices/via-stack.js';
import { coplanarLine } from '../em/coplanar.js';
import {
  grow,
  manhattan,
  type Point,
  type Rect,
  rectBetween,
  rectCorners,
  SIDES,
  samePoint,
  snap,
  snapDown,
} from '../geometry/shapes.js';
import { type Placement, placePoint } from '../geometry/transform.js';
import { type Conductors, conductorsOf, joinConductors, placeConductors, type Wire } from '../layout/conductors.js';
import type { NetWiring, PlacedPort } from '../layout/layout.js';
import { metalNamed } from '../pdk/pdk.js';
import type { Brief } from './brief.js';
import { nodeNm, type Site, type SitedPort } from './site.js';

/** The ground ring with its bridges, the coplanar feeds, and the pads. */
export interface Surround {
  ports: PlacedPort[];
  wiring: NetWiring[];
  warnings: string[];
}

interface Feed {
  signalNm: number;
  impedanceOhm: number;
}

const rememberFeed = memo<Feed>(50);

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

export function launchOf(brief: Brief, { feedNm }: SitedPort): Launch {
  const { pads, rules } = brief;
  const openingNm = openingHalfNm(brief);
  const landingNm = Math.max(snapDown(pads.pitchNm - pads.sizeNm / 2 - openingNm, rules.stepNm), rules.landingNm);
  const railNm = feedNm > 0 ? openingNm + groundStripNm(brief) / 2 : pads.pitchNm;
  return {
    openingNm,
    viaNm: openingNm + landingNm / 2,
    landingNm,
    railNm,
    insetNm: feedNm > 0 ? 0 : brief.bridgeInsetNm,
  };
}

function openingHalfNm({ pads, rules }: Brief): number {
  return snapDown(
    Math.max(pads.sizeNm / 2 + rules.spaceNm, Math.min(pads.pitchNm / 2, pads.pitchNm - pads.sizeNm / 2)),
    rules.stepNm,
  );
}

/** In a port's own coordinates the ring runs along y through the origin, and the pads lie toward +x. */
function portPlacement({ side, onRing }: SitedPort): Placement {
  return { origin: onRing, mirrored: false, quarterTurns: SIDES.indexOf(side) as Placement['quarterTurns'] };
}

export function ringRectNm(brief: Brief, { originNm, frame }: Site): Rect {
  return rectBetween(
    nodeNm(brief, originNm, { x: frame.x0, y: frame.y0 }),
    nodeNm(brief, originNm, { x: frame.x1, y: frame.y1 }),
  );
}

export function railRectNm(brief: Brief, site: Site): Rect {
  return grow(ringRectNm(brief, site), railOffsetNm(brief));
}

function railOffsetNm({ ringWidthNm, railWidthNm }: Brief): number {
  return (ringWidthNm - railWidthNm) / 2;
}

/** Where the router takes over a port's signal: the pad's centre, or the inner end of its coplanar line. */
export function signalStart({ ringWidthNm }: Brief, port: SitedPort): Point {
  return placePoint(portPlacement(port), { x: port.feedNm > 0 ? ringWidthNm / 2 : 0, y: 0 });
}

export function drawSurround(brief: Brief, site: Site): Surround {
  const { design, pdk, pads } = brief;
  const ground = [conductorsOf({ wires: railWires(brief, site) })];
  const wiring: NetWiring[] = [];
  const warnings: string[] = [];
  const ports = site.ports.map((port, index): PlacedPort => {
    const { name, net } = design.ports[index];
    const placement = portPlacement(port);
    ground.push(placeConductors(placement, launchGround(brief, port)));
    if (port.feedNm > 0) {
      const feed = coplanarFeed(brief);
      const signal = feedStrip(brief, port, 0, feed.signalNm, brief.ringWidthNm / 2);
      wiring.push({ net, conductors: placeConductors(placement, conductorsOf({ wires: [signal] })) });
      if (Math.abs(feed.impedanceOhm / design.impedanceOhm - 1) > 0.05) {
        warnings.push(
          `The feed of ${name} is ${feed.impedanceOhm.toFixed(1)} Ω, the nearest to ${design.impedanceOhm} Ω that its pad pitch allows.`,
        );
      }
    }
    const atPads = { ...placement, origin: placePoint(placement, { x: port.feedNm, y: 0 }) };
    return { name, net, side: port.side, ...groundSignalGround(pdk, pads, atPads) };
  });
  return { ports, wiring: [{ net: GROUND_NET, conductors: joinConductors(ground) }, ...wiring], warnings };
}

/** In the port's coordinates: the bridge, the feed's ground strips, and the full-width ends of a narrow rail. */
function launchGround(brief: Brief, port: SitedPort): Conductors {
  const { pdk, rules, ringWidthNm } = brief;
  const { viaNm, landingNm, railNm, insetNm } = launchOf(brief, port);
  const ends = [-viaNm, viaNm].map((y) => ({ x: 0, y }));
  const corners = insetNm > 0 ? ends.map(({ y }) => ({ x: -insetNm, y })) : [];
  const wires: Wire[] = [
    { layer: rules.lowLayer, widthNm: brief.bridgeWidthNm, points: [ends[0], ...corners, ends[1]] },
  ];
  for (const sign of [-1, 1]) {
    if (port.feedNm > 0) wires.push(feedStrip(brief, port, sign * railNm, groundStripNm(brief), 0));
    if (railOffsetNm(brief) === 0) continue;
    wires.push({
      layer: rules.topLayer,
      widthNm: ringWidthNm,
      points: [viaNm, railNm].map((y) => ({ x: 0, y: sign * y })),
      extensionsNm: [landingNm / 2, (port.feedNm > 0 ? groundStripNm(brief) : brief.pads.sizeNm) / 2],
    });
  }
  const vias = ends.map((at) => viaStack(pdk, rules.lowLayer, rules.topLayer, at, ringWidthNm, landingNm));
  return conductorsOf({ wires, vias });
}

function feedStrip({ rules, pads }: Brief, { feedNm }: SitedPort, y: number, widthNm: number, fromNm: number): Wire {
  const points = [fromNm, feedNm].map((x) => ({ x, y }));
  return { layer: rules.topLayer, widthNm, points, extensionsNm: [0, pads.sizeNm / 2] };
}

/** Out to the far edge of the ground pad. */
function groundStripNm(brief: Brief): number {
  const { pads, rules } = brief;
  return snapDown(Math.min(pads.pitchNm + pads.sizeNm / 2 - openingHalfNm(brief), rules.widestNm), rules.stepNm);
}

/** Counter-clockwise from each port's opening to the next. */
function railWires(brief: Brief, site: Site): Wire[] {
  const offsetNm = railOffsetNm(brief);
  const endAt = (port: SitedPort, sign: number): Point => {
    const { viaNm, railNm } = launchOf(brief, port);
    return placePoint(portPlacement(port), { x: offsetNm, y: sign * (offsetNm > 0 ? railNm : viaNm) });
  };
  const pastEndNm = offsetNm > 0 ? 0 : launchOf(brief, site.ports[0]).landingNm / 2;
  const [southWest, southEast, northEast, northWest] = rectCorners(railRectNm(brief, site));
  const cornerAfter = { east: northEast, north: northWest, west: southWest, south: southEast };

  const runs: Point[][] = [[]];
  for (const side of SIDES) {
    const corner = cornerAfter[side];
    const ports = site.ports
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
    layer: brief.rules.topLayer,
    widthNm: brief.railWidthNm,
    points: points.filter((point, index) => index === 0 || !samePoint(point, points[index - 1])),
    extensionsNm: [pastEndNm, pastEndNm],
  }));
}

/** The signal width that gives the port impedance between the ground strips, by the secant method. */
function coplanarFeed(brief: Brief): Feed {
  const { pdk, rules, design } = brief;
  const halfNm = openingHalfNm(brief);
  const groundNm = groundStripNm(brief);
  const frequencyHz = centreFrequencyHz(design);
  return rememberFeed(JSON.stringify([contentKey(pdk), halfNm, groundNm, frequencyHz, design.impedanceOhm]), () => {
    const [leastNm, mostNm] = [
      metalNamed(pdk, rules.topLayer).minWidthNm,
      Math.min(2 * (halfNm - rules.spaceNm), rules.widestNm),
    ];
    const feedOf = (widthNm: number): Feed => {
      const signalNm = snap(Math.max(leastNm + pdk.gridNm, Math.min(mostNm - pdk.gridNm, widthNm)), rules.stepNm);
      const { impedanceOhm } = coplanarLine(
        pdk,
        rules.topLayer,
        { signalNm, gapNm: halfNm - signalNm / 2, groundNm },
        frequencyHz,
      );
      return { signalNm, impedanceOhm };
    };
    let [before, last] = [feedOf(0.9 * halfNm), feedOf(1.2 * halfNm)];
    for (
      let step = 0;
      step < 6 && last.signalNm !== before.signalNm && Math.abs(last.impedanceOhm / design.impedanceOhm - 1) > 0.002;
      step++
    ) {
      const slope = (last.impedanceOhm - before.impedanceOhm) / portable.log(last.signalNm / before.signalNm);
      [before, last] = [last, feedOf(last.signalNm * portable.exp((design.impedanceOhm - last.impedanceOhm) / slope))];
    }
    return last;
  });
}
