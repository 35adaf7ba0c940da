import { boundsOfRects, grow, OUTWARD, type Rect, rectAround, snapDown, snapUp } from '../geometry/shapes.js';
import type { Cell } from '../layout/layout.js';
import { widestUnslitNm } from '../pdk/clearances.js';
import { spanOf } from '../pdk/metal-span.js';
import { groundMetal, hasBackGround, metalNamed, type Pdk, viaEnds, viasBetween, wireMetal } from '../pdk/pdk.js';
import { wideSpaceNm } from '../pdk/rules.js';
import { landingForCutsNm } from './via-stack.js';

const LEAST_RF_WIRE_NM = 10_000;

/** The sizes of wiring, derived from the PDK's rules so that any process gets legal ones. */
export interface WiringRules {
  /** The metal of wires. */
  topLayer: string;
  /** The metal of crossings, which may in fact lie above the wires. */
  lowLayer: string;
  /** The same two, by height. */
  via: { bottom: string; top: string };
  /** Two grid steps: a width that is a multiple of this has both edges on grid. */
  stepNm: number;
  /** A gap that is legal on every layer of a wire, a strap or a via stack. */
  spaceNm: number;
  /** The smallest landing of a via stack between the two wiring layers. */
  landingNm: number;
  wireNm: number;
  /** The width of wire for which room is kept beside a part. */
  laneNm: number;
  /** Of the routing grid. */
  pitchNm: number;
  /** The widest wire that the rules allow on both layers without slits. */
  widestNm: number;
  /** The same with slits, for a feed. */
  widestFeedNm: number;
}

export function wiringRules(pdk: Pdk): WiringRules {
  const [topLayer, lowLayer] = [wireMetal(pdk), pdk.roles.underpass];
  const ground = hasBackGround(pdk) ? [] : [groundMetal(pdk)];
  const span = spanOf(pdk, [topLayer, lowLayer, pdk.roles.coil, ...ground, ...Object.values(pdk.straps ?? {}).flat()]);
  const [lowest, highest] = [span[0], span[span.length - 1]];
  const stepNm = 2 * pdk.gridNm;
  const vias = viasBetween(pdk, lowest, highest);
  const metals = span.map((name) => metalNamed(pdk, name));
  const spaceNm = snapUp(
    Math.max(
      pdk.wiring?.spaceNm ?? 0,
      ...metals.map((metal) => metal.minSpaceNm),
      // Pads and widened wires are wide metal, and any wire may come to lie beside them.
      ...pdk.layers.map(({ kind, name }) => (kind === 'metal' ? wideSpaceNm(pdk, name) : 0)),
      ...vias.map((via) => via.minSpaceNm - 2 * via.enclosureNm),
    ),
    stepNm,
  );
  const landingNm = landingForCutsNm(pdk, lowest, highest, 1);
  const widestFeedNm = Math.min(...metals.map((metal) => metal.maxWidthNm ?? Infinity));
  const widestNm = Math.min(widestFeedNm, ...metals.map(({ name }) => widestUnslitNm(pdk, name)));
  // Wide enough for 2 × 2 cuts, and to keep a wire's loss well under a coil's, however fine the rules are.
  const leastRfNm = pdk.version === undefined ? 0 : Math.min(LEAST_RF_WIRE_NM, snapDown(widestNm, stepNm));
  const usualNm = Math.max(2.4 * landingNm, landingForCutsNm(pdk, lowest, highest, 2), leastRfNm);
  const wireNm = snapUp(Math.max(pdk.wiring?.widthNm ?? usualNm, landingNm), stepNm);
  const pitchNm = snapUp(Math.max(wireNm + spaceNm, 2 * (landingNm + spaceNm)), 2 * stepNm);
  const via = viaEnds(pdk, lowLayer, topLayer);
  return {
    topLayer,
    lowLayer,
    via,
    stepNm,
    spaceNm,
    landingNm,
    wireNm,
    laneNm: wireNm,
    pitchNm,
    widestNm,
    widestFeedNm,
  };
}

/** Half the pitch, for tight dies; wires are widened after routing. Terminals on the full grid lie on this one too. */
export function narrowWiring(rules: WiringRules): WiringRules {
  return { ...rules, pitchNm: rules.pitchNm / 2, wireNm: rules.pitchNm / 2 - rules.spaceNm };
}

/** What other metal stays a space away from: a cell's bounds with a margin, and the width of a wire at each terminal. */
export function keepOut({ laneNm }: WiringRules, { bounds, terminals }: Cell, marginNm = 0): Rect {
  const leads = terminals.map(({ at, sides: [side] }) =>
    OUTWARD[side].x === 0 ? rectAround(at, laneNm, 0) : rectAround(at, 0, laneNm),
  );
  return boundsOfRects([grow(bounds, marginNm), ...leads]);
}
