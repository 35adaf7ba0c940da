// The pads, wires and vias of a saved die, checked, and with what the file leaves out filled in.

import { InputError, type SourceLocation } from '../../base/errors.js';
import { formatLength, formatPlace } from '../../base/format.js';
import { GROUND_NET } from '../../design/design.js';
import { backViaLandingNm } from '../../devices/back-via.js';
import { landingForCutsNm } from '../../devices/via-stack.js';
import { wiringRules } from '../../devices/wiring-rules.js';
import type { DocumentVia, DocumentWire, LayoutDocument } from '../../document/document.js';
import type { SavedDesign, SavedVia, SavedWire } from '../../document/saved.js';
import { within } from '../../input/scalars.js';
import { requireLayer } from '../../pdk/check-pdk-object.js';
import { BACK_METAL, backViaOf, findVias, hasBackGround, type Pdk } from '../../pdk/pdk.js';

/** Far beyond any real landing. One much larger would have cuts enough to fill the memory. */
const LARGEST_LANDING_NM = 2e6;

export function savedWiring(
  design: SavedDesign,
  pdk: Pdk,
): Pick<LayoutDocument, 'ports' | 'biasPads' | 'wires' | 'vias'> {
  const { layout } = design;
  return {
    ports: design.ports.flatMap(({ name, net }) =>
      layout.ports.filter((port) => port.name === name).map(({ source: _, ...port }) => ({ ...port, net })),
    ),
    biasPads: (design.biasPads ?? []).flatMap(({ name, net }) =>
      layout.biasPads.filter((pad) => pad.name === name).map(({ source: _, ...pad }) => ({ ...pad, net })),
    ),
    wires: savedWires(design).map((wire) => wireOf(wire, pdk)),
    vias: layout.vias.map((via) => viaOf(via, pdk)),
  };
}

/** A script may add hand wires to the design, as it does before there is a die. */
export function savedWires({ layout, wires }: SavedDesign): SavedWire[] {
  return [...layout.wires, ...wires];
}

function requireMetal(subject: string, pdk: Pdk, layer: string, source?: SourceLocation): void {
  within(source, subject, () => requireLayer(pdk.name, pdk, layer, 'metal'));
}

function wireOf({ source, ...saved }: SavedWire, pdk: Pdk): DocumentWire {
  const { topLayer, wireNm } = wiringRules(pdk);
  const { net, role = 'hand', layer = topLayer, widthNm = wireNm, points } = saved;
  requireMetal(`wire on ${net}`, pdk, layer, source);
  const bad = points.findIndex(({ x, y }, at) => at > 0 && x !== points[at - 1].x && y !== points[at - 1].y);
  if (bad > 0) {
    const [from, to] = points.slice(bad - 1).map(formatPlace);
    throw new InputError(`wire on ${net}: from ${from} to ${to} it runs along neither x nor y`, source);
  }
  return { ...saved, role, layer, widthNm };
}

function viaOf({ source, ...saved }: SavedVia, pdk: Pdk): DocumentVia {
  const { via: usual, wireNm } = wiringRules(pdk);
  const { net, role = 'hand', bottom = usual.bottom, top = usual.top } = saved;
  const backVia = bottom === BACK_METAL && hasBackGround(pdk) ? backViaOf(pdk) : undefined;
  if (backVia && net !== GROUND_NET) throw new InputError(`via on ${net}: the back metal is ground`, source);
  const lowest = backVia?.above ?? bottom;
  for (const layer of [lowest, top]) requireMetal(`via on ${net}`, pdk, layer, source);
  if (!findVias(pdk, lowest, top) || bottom === top)
    throw new InputError(`via on ${net}: no vias lead from ${bottom} up to ${top}`, source);
  const leastNm = backVia ? backViaLandingNm(pdk, top) : landingForCutsNm(pdk, bottom, top, 1);
  const { widthNm = backVia ? leastNm : wireNm, heightNm = backVia ? leastNm : wireNm } = saved;
  if (Math.min(widthNm, heightNm) < leastNm || Math.max(widthNm, heightNm) > LARGEST_LANDING_NM) {
    const range = `${formatLength(leastNm)} to ${formatLength(LARGEST_LANDING_NM)}`;
    throw new InputError(`via on ${net}: each side of its landing must be ${range}`, source);
  }
  return { ...saved, role, bottom, top, widthNm, heightNm };
}
