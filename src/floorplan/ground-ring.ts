import { contentKey, memo } from '../base/memo.js';
import * as portable from '../base/portable-math.js';
import { groundSignalGround } from '../cells/pads.js';
import { viaStack } from '../cells/via-stack.js';
import { wiringRules } from '../cells/wiring-rules.js';
import { centreFrequencyHz, GROUND_NET } from '../design/design.js';
import { coplanarLine } from '../extract/coplanar.js';
import {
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
import { conductorsOf, joinConductors, placeConductors, type Wire } from '../layout/conductors.js';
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

/** Half the width of the ring's opening at a port, which is also where a coplanar feed's ground starts. */
export function openingHalfNm({ pads, rules }: Brief): number {
  return snapDown(
    Math.max(pads.sizeNm / 2 + rules.spaceNm, Math.min(pads.pitchNm / 2, pads.pitchNm - pads.sizeNm / 2)),
    rules.stepNm,
  );
}

function bridgeLandingNm(brief: Brief): number {
  const besidePadNm = brief.pads.pitchNm - brief.pads.sizeNm / 2 - openingHalfNm(brief);
  return Math.max(snapDown(besidePadNm, brief.rules.stepNm), brief.rules.landingNm);
}

export function bridgeWidthNm({ pdk, ringWidthNm }: Brief): number {
  return Math.min(2 * wiringRules(pdk).wireNm, ringWidthNm);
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

/** Where the router takes over a port's signal: the pad's centre, or the inner end of its coplanar line. */
export function signalStart({ ringWidthNm }: Brief, port: SitedPort): Point {
  return placePoint(portPlacement(port), { x: port.feedNm > 0 ? ringWidthNm / 2 : 0, y: 0 });
}

export function drawSurround(brief: Brief, site: Site): Surround {
  const { design, pdk, pads, rules, ringWidthNm } = brief;
  const halfNm = openingHalfNm(brief);
  const landingNm = bridgeLandingNm(brief);
  const viaY = halfNm + landingNm / 2;
  const ground = [conductorsOf({ wires: ringWires(brief, site, viaY, landingNm / 2) })];
  const wiring: NetWiring[] = [];
  const warnings: string[] = [];
  const ports = site.ports.map((port, index): PlacedPort => {
    const { name, net } = design.ports[index];
    const placement = portPlacement(port);
    const ends = [-viaY, viaY].map((y) => ({ x: 0, y }));
    const local = conductorsOf({
      wires: [{ layer: rules.lowLayer, widthNm: bridgeWidthNm(brief), points: ends }],
      vias: ends.map((at) => viaStack(pdk, rules.lowLayer, rules.topLayer, at, ringWidthNm, landingNm)),
    });
    if (port.feedNm > 0) {
      const strip = (y: number, widthNm: number, fromNm: number, pastNm: number): Wire => ({
        layer: rules.topLayer,
        widthNm,
        points: [fromNm, port.feedNm].map((x) => ({ x, y })),
        extensionsNm: [0, pastNm],
      });
      const widthNm = groundStripNm(brief);
      local.wires.push(...[-1, 1].map((sign) => strip(sign * (halfNm + widthNm / 2), widthNm, 0, pads.sizeNm / 2)));
      const feed = coplanarFeed(brief);
      const signal = strip(0, feed.signalNm, ringWidthNm / 2, pads.sizeNm / 2);
      wiring.push({ net, conductors: placeConductors(placement, conductorsOf({ wires: [signal] })) });
      if (Math.abs(feed.impedanceOhm / design.impedanceOhm - 1) > 0.05) {
        warnings.push(
          `The feed of ${name} is ${feed.impedanceOhm.toFixed(1)} Ω, the nearest to ${design.impedanceOhm} Ω that its pad pitch allows.`,
        );
      }
    }
    ground.push(placeConductors(placement, local));
    const atPads = { ...placement, origin: placePoint(placement, { x: port.feedNm, y: 0 }) };
    return { name, net, side: port.side, ...groundSignalGround(pdk, pads, atPads) };
  });
  return { ports, wiring: [{ net: GROUND_NET, conductors: joinConductors(ground) }, ...wiring], warnings };
}

/** Out to the far edge of the ground pad. */
function groundStripNm(brief: Brief): number {
  const { pads, rules } = brief;
  return snapDown(Math.min(pads.pitchNm + pads.sizeNm / 2 - openingHalfNm(brief), rules.widestNm), rules.stepNm);
}

/** Counter-clockwise from each port's opening to the next. */
function ringWires(brief: Brief, site: Site, viaY: number, pastViaNm: number): Wire[] {
  const [southWest, southEast, northEast, northWest] = rectCorners(ringRectNm(brief, site));
  const cornerAfter = { east: northEast, north: northWest, west: southWest, south: southEast };

  const runs: Point[][] = [[]];
  for (const side of SIDES) {
    const corner = cornerAfter[side];
    const ports = site.ports
      .filter((port) => port.side === side)
      .sort((a, b) => manhattan(b.onRing, corner) - manhattan(a.onRing, corner));
    for (const port of ports) {
      runs[runs.length - 1].push(placePoint(portPlacement(port), { x: 0, y: -viaY }));
      runs.push([placePoint(portPlacement(port), { x: 0, y: viaY })]);
    }
    runs[runs.length - 1].push(corner);
  }
  const [first, ...rest] = runs;
  rest[rest.length - 1].push(...first);
  return rest.map((points) => ({
    layer: brief.rules.topLayer,
    widthNm: brief.ringWidthNm,
    points: points.filter((point, index) => index === 0 || !samePoint(point, points[index - 1])),
    extensionsNm: [pastViaNm, pastViaNm],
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
