// What joins a pad to the wiring and to the back metal, where more than the pad itself is needed.
import { GROUND_NET } from '../design/design.js';
import { backViaLandingNm } from '../devices/back-via.js';
import { padLeadNm } from '../devices/pads.js';
import { landingForCutsNm } from '../devices/via-stack.js';
import { wiringRules } from '../devices/wiring-rules.js';
import type { DocumentPad, DocumentVia, DocumentWire, WireRole } from '../document/document.js';
import { type Point, type Side, stepToward } from '../geometry/shapes.js';
import { BACK_METAL, hasBackGround, type Pdk, padMetal, viaEnds, wireMetal } from '../pdk/pdk.js';

/** Its landing reaches the metal of wires, or that of a pad which stands on a stack of its own below them. */
export function backViaAt(pdk: Pdk, at: Point, role: WireRole, isUnderPad = false): DocumentVia {
  const wire = wireMetal(pdk);
  const top = isUnderPad ? viaEnds(pdk, wire, padMetal(pdk)).bottom : wire;
  const sideNm = backViaLandingNm(pdk, wire);
  return { net: GROUND_NET, role, bottom: BACK_METAL, top, at, widthNm: sideNm, heightNm: sideNm };
}

/**
 * A pad for the place `at` that the wiring reaches, with a ground pad's via to the back metal. Where the process allows
 * no such vias under a pad, they stay at that place, and the pad stands out from it on a lead.
 */
export function seatPad(
  pdk: Pdk,
  { net, at, padNm }: Omit<DocumentPad, 'name'>,
  side: Side | undefined,
): { at: Point; wires: DocumentWire[]; vias: DocumentVia[] } {
  const [layer, wire] = [padMetal(pdk), wireMetal(pdk)];
  const vias = net === GROUND_NET && hasBackGround(pdk) ? [backViaAt(pdk, at, 'frame', true)] : [];
  const leadNm = padLeadNm(pdk, padNm);
  if (leadNm === 0 || !side) return { at, wires: [], vias };
  const centre = stepToward(at, side, leadNm);
  const role = 'frame';
  // A bridge's landing may abut the seat, and the two sets of cuts must keep their space.
  const sideNm = Math.max(padNm - 2 * wiringRules(pdk).spaceNm, landingForCutsNm(pdk, wire, layer, 1));
  if (layer !== wire) vias.push({ net, role, ...viaEnds(pdk, wire, layer), at, widthNm: sideNm, heightNm: sideNm });
  return {
    at: centre,
    wires: [{ net, role, layer, widthNm: padNm, points: [at, centre], extensionsNm: [padNm / 2, 0] }],
    vias,
  };
}
