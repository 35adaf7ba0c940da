import { type Design, GROUND_NET } from '../design/design.js';
import type { Brief } from '../floorplan/brief.js';
import { drawSurround, signalStart } from '../floorplan/ground-ring.js';
import type { Site } from '../floorplan/site.js';
import { boundsOfRects, grow, type Point, snapUp } from '../geometry/shapes.js';
import { conductorsOf, joinConductors, type Wire } from '../layout/conductors.js';
import type { Layout, NetWiring } from '../layout/layout.js';
import { conductorRects } from '../layout/rects.js';
import { metalNamed } from '../pdk/pdk.js';
import { GLYPH_ROWS } from './font.js';
import { letterDie, strokeWidthsNm } from './lettering.js';

export const STANDARDS = ['open', 'short', 'thru'] as const;

export type Standard = (typeof STANDARDS)[number];

/** Between the two reference planes, so that two probes can land even where there is no feed. */
const LEAST_SPAN_PER_PAD = 2;

const NETS: Readonly<Record<Standard, [string, string]>> = {
  open: ['a', 'b'],
  short: [GROUND_NET, GROUND_NET],
  thru: ['a', 'a'],
};

/** The length of the thru's wire. The reference planes are the inner edges of the ground ring. */
export function spanNm(brief: Brief): number {
  return ringTracks(brief).x * brief.rules.pitchNm - brief.ringWidthNm;
}

/** Port A in the west and port B in the east, each with a die's pads, feed and bridge, on a small ground ring. */
export function drawStandard(dieBrief: Brief, standard: Standard, feedNm: number, port = ''): Layout {
  const name = `${standard}_${port}_${dieBrief.design.name}`;
  const ports: Design['ports'] = NETS[standard].map((net, index) => ({ name: 'AB'[index], net }));
  const brief = { ...dieBrief, design: { ...dieBrief.design, ports } };
  const site = siteOf(brief, feedNm);
  const surround = drawSurround(brief, site);
  const wiring = [...surround.wiring, ...innerWiring(brief, site, standard, surround.wiring)];
  const metal = conductorRects(
    brief.pdk,
    joinConductors([...wiring, ...surround.ports].map((item) => item.conductors)),
  );
  const bounds = boundsOfRects(metal.map(({ rect }) => rect));
  const die = grow(bounds, brief.pdk.dieEdgeNm);
  const bare = { name, die, core: bounds, parts: [], ports: surround.ports, wiring, lettering: [] };
  const taller = { ...bare, die: { ...die, y1: die.y1 + labelHeightNm(brief) } };
  // Two sets differ only in the length of their feeds, which is hard to tell at the prober.
  const letterings = [`${standard} ${port}`.trim(), standard].map(
    (label) => letterDie(taller, brief.pdk, label).lettering,
  );
  return { ...taller, lettering: letterings.find((rects) => rects.length > 0) ?? [] };
}

function ringTracks({ pads, rules, ringWidthNm }: Brief): Point {
  return {
    x: Math.ceil((LEAST_SPAN_PER_PAD * pads.sizeNm + ringWidthNm) / rules.pitchNm),
    y: Math.ceil((pads.pitchNm + pads.sizeNm / 2 + rules.spaceNm) / rules.pitchNm),
  };
}

function siteOf(brief: Brief, feedNm: number): Site {
  const tracks = ringTracks(brief);
  const originNm = { x: 0, y: 0 };
  return {
    die: { x0: 0, y0: 0, x1: 0, y1: 0 },
    originNm,
    frame: { x0: 0, y0: -tracks.y, x1: tracks.x, y1: tracks.y },
    parts: [],
    ports: [
      { side: 'west', onRing: originNm, feedNm },
      { side: 'east', onRing: { x: tracks.x * brief.rules.pitchNm, y: 0 }, feedNm },
    ],
  };
}

function innerWiring(brief: Brief, site: Site, standard: Standard, surround: NetWiring[]): NetWiring[] {
  const { rules, ringWidthNm } = brief;
  const wire = (widthNm: number, ...points: Point[]): Wire => ({ layer: rules.topLayer, widthNm, points });
  const starts = site.ports.map((port) => signalStart(brief, port));
  if (standard === 'thru')
    return [{ net: NETS.thru[0], conductors: conductorsOf({ wires: [wire(rules.wireNm, ...starts)] }) }];
  const [{ at: bridgeEnd, landing }] = surround.flatMap(({ conductors }) => conductors.vias);
  const barNm = landing.y1 - landing.y0;
  return site.ports.map(({ onRing }, index) => {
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
function labelHeightNm({ pdk, pads }: Brief): number {
  const metal = metalNamed(pdk, pdk.roles.coil);
  const strokeNm = strokeWidthsNm(pdk, metal).at(-1) ?? 0;
  return snapUp(pads.sizeNm + (GLYPH_ROWS + 2) * strokeNm + metal.minSpaceNm, pdk.gridNm);
}
