import { type Design, GROUND_NET } from '../design/design.js';
import { padLeadNm } from '../devices/pads.js';
import { drawAllPads, drawStrappedWiring } from '../document/draw-layout.js';
import { GLYPH_ROWS } from '../document/font.js';
import type { FloorplanContext } from '../floorplan/context.js';
import type { PlacedDie } from '../floorplan/placed-die.js';
import { boundsOfRects, grow, type Point, snapUp } from '../geometry/shapes.js';
import { conductorsOf, joinConductors, type Wire } from '../layout/conductors.js';
import type { Layout, NetWiring } from '../layout/layout.js';
import { conductorRects } from '../layout/rects.js';
import { signalStart } from '../padframe/ground-ring.js';
import { drawPadFrame } from '../padframe/pad-frame.js';
import { metalNamed } from '../pdk/pdk.js';
import { letterDie, strokeWidthsNm } from './lettering.js';
import { drawMicrostripStandard, microstripSpanNm, planeNm } from './microstrip-standards.js';

export const STANDARDS = ['open', 'short', 'thru'] as const;

export type Standard = (typeof STANDARDS)[number];

/** Between the two reference planes, so that two probes can land even where there is no feed. */
const LEAST_SPAN_PER_PAD = 2;

const NETS: Readonly<Record<Standard, [string, string]>> = {
  open: ['a', 'b'],
  short: [GROUND_NET, GROUND_NET],
  thru: ['a', 'a'],
};

/** From the signal pad's centre in to the reference plane: the inner edge of the ground ring, or the end of a microstrip. */
export function referenceNm(context: FloorplanContext, feedNm: number): number {
  const pastNm = context.padMap ? planeNm(context, feedNm) : context.ringWidthNm / 2;
  return padLeadNm(context.pdk, context.pads.sizeNm) + feedNm + pastNm;
}

/** The length of the thru's wire, between the two reference planes. */
export function spanNm(context: FloorplanContext, feedNm: number): number {
  if (context.padMap) return microstripSpanNm(context, feedNm) - 2 * planeNm(context, feedNm);
  return ringTracks(context).x * context.rules.pitchNm - context.ringWidthNm;
}

/** Port A in the west and port B in the east, each with a die's pads, feed and bridge, on a small ground ring if the die has one. */
export function drawStandard(dieContext: FloorplanContext, standard: Standard, feedNm: number, port = ''): Layout {
  const name = `${standard}_${port}_${dieContext.design.name}`;
  const ports: Design['ports'] = NETS[standard].map((net, index) => ({ name: 'AB'[index], net }));
  const context = { ...dieContext, design: { ...dieContext.design, ports, biasPads: [] } };
  const placed = placedDieOf(context, feedNm);
  const padFrame = context.padMap ? drawMicrostripStandard(context, feedNm) : drawPadFrame(context, placed);
  const frameWiring = drawStrappedWiring(padFrame, context.pdk, []);
  const wiring = [...frameWiring, ...(context.padMap ? [] : innerWiring(context, placed, standard, frameWiring))];
  const pads = drawAllPads(padFrame, context.pdk).ports;
  const metal = conductorRects(context.pdk, joinConductors([...wiring, ...pads].map((item) => item.conductors)));
  const bounds = boundsOfRects(metal.map(({ rect }) => rect));
  const die = grow(bounds, context.pdk.dieEdgeNm);
  const bare = { name, die, core: bounds, parts: [], ports: pads, wiring, lettering: [] };
  const taller = { ...bare, die: { ...die, y1: die.y1 + labelHeightNm(context) } };
  // Two sets differ only in the length of their feeds, which is hard to tell at the prober.
  const letterings = [`${standard} ${port}`.trim(), standard].map(
    (label) => letterDie(taller, context.pdk, label).lettering,
  );
  return { ...taller, lettering: letterings.find((rects) => rects.length > 0) ?? [] };
}

function ringTracks({ pads, rules, ringWidthNm }: FloorplanContext): Point {
  return {
    x: Math.ceil((LEAST_SPAN_PER_PAD * pads.sizeNm + ringWidthNm) / rules.pitchNm),
    y: Math.ceil((pads.pitchNm + pads.sizeNm / 2 + rules.spaceNm) / rules.pitchNm),
  };
}

function placedDieOf(context: FloorplanContext, feedNm: number): PlacedDie {
  const tracks = ringTracks(context);
  const { pitchNm } = context.rules;
  const originNm = { x: 0, y: 0 };
  return {
    die: { x0: 0, y0: 0, x1: 0, y1: 0 },
    originNm,
    frameNm: { x0: 0, y0: -tracks.y * pitchNm, x1: tracks.x * pitchNm, y1: tracks.y * pitchNm },
    parts: [],
    rows: [],
    ports: [
      { side: 'west', onRing: originNm, feedNm },
      { side: 'east', onRing: { x: tracks.x * pitchNm, y: 0 }, feedNm },
    ],
  };
}

function innerWiring(
  context: FloorplanContext,
  placed: PlacedDie,
  standard: Standard,
  padFrame: NetWiring[],
): NetWiring[] {
  const { rules, ringWidthNm } = context;
  const wire = (widthNm: number, ...points: Point[]): Wire => ({ layer: rules.topLayer, widthNm, points });
  const starts = placed.ports.map((port) => signalStart(context, port));
  if (standard === 'thru')
    return [{ net: NETS.thru[0], conductors: conductorsOf({ wires: [wire(rules.wireNm, ...starts)] }) }];
  const [{ at: bridgeEnd, landing }] = padFrame.flatMap(({ conductors }) => conductors.vias);
  // A bar that needed slits would form one plate with the ground pads, of which they could not take their share.
  const barNm = landing.y1 - landing.y0 > rules.widestNm ? rules.wireNm : landing.y1 - landing.y0;
  return placed.ports.map(({ onRing }, index) => {
    const inward = (lengthNm: number, y = 0): Point => ({ x: onRing.x + (index === 0 ? lengthNm : -lengthNm), y });
    const barAtNm = (ringWidthNm + barNm) / 2;
    // The bar lies against the reference plane, and returns to the ring at both ends of the bridge.
    const bar = [
      inward(0, bridgeEnd.y),
      inward(barAtNm, bridgeEnd.y),
      inward(barAtNm, -bridgeEnd.y),
      inward(0, -bridgeEnd.y),
    ];
    const wires =
      standard === 'short'
        ? [wire(rules.wireNm, starts[index], inward(barAtNm)), wire(barNm, ...bar)]
        : [wire(rules.wireNm, starts[index], inward(ringWidthNm / 2))];
    return { net: NETS[standard][index], conductors: conductorsOf({ wires }) };
  });
}

/** Room for one line of the finest lettering, and for the gaps that it keeps to the pads and the edge. */
function labelHeightNm({ pdk, pads }: FloorplanContext): number {
  const metal = metalNamed(pdk, pdk.roles.coil);
  const strokeNm = strokeWidthsNm(pdk, metal).at(-1) ?? 0;
  return snapUp(pads.sizeNm + (GLYPH_ROWS + 2) * strokeNm + metal.minSpaceNm, pdk.gridNm);
}
