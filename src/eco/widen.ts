import { GROUND_NET } from '../design/design.js';
import { snapDown } from '../geometry/shapes.js';
import { fits } from './clearance.js';
import { squaredOff } from './connect.js';
import type { DraftVia, DraftWire, Wiring } from './draft.js';
import { areJoined, landingOf, type Metal, metalOf, segmentsOf } from './metal.js';
import type { Site } from './site.js';

/** In full wire widths. Past 1, only ground gains: a signal would add more capacitance than it lost resistance. */
const WIDTHS = [0.6, 0.83, 1, 1.5, 2, 2.5];

/** Lets the wires and vias that were just routed grow into the room that is left, a step at a time. */
export function widenNew(site: Site, wiring: Wiring): Wiring {
  const { wireNm, stepNm, widestNm } = site.rules;
  const [wires, vias] = [[...wiring.wires], [...wiring.vias]];
  let metal = [...site.pins, ...site.pads, ...metalOf(site.pdk, wiring)];
  const isRouted = ({ item, role }: DraftWire | DraftVia): boolean => role === 'routed' && !item;
  const swaps = (old: object, wider: Metal): boolean => {
    const next = metal.map((piece) => (piece.owner === old ? wider : piece));
    if (!fits(site, wider, next)) return false;
    metal = next;
    return true;
  };
  for (const widthNm of WIDTHS.map((times) => snapDown(Math.min(times * wireNm, widestNm), stepNm))) {
    for (const [index, wire] of wires.entries()) {
      if (!isRouted(wire) || wire.widthNm >= widthNm) continue;
      const wider = squaredOff({ ...wire, widthNm }, metal);
      const [segment] = segmentsOf(wider);
      const endsOnLead = site.pins.some((pin) => !pin.plate && areJoined(pin, segment));
      if ((widthNm <= wireNm || (wire.net === GROUND_NET && !endsOnLead)) && swaps(wire, segment)) wires[index] = wider;
    }
    for (const [index, via] of vias.entries()) {
      if (!isRouted(via) || via.widthNm >= widthNm) continue;
      const landing = landingOf(site.pdk, { ...via, widthNm, heightNm: widthNm });
      const standsOut = metal.some(
        (other) => other.kind === 'segment' && other.owner.widthNm < widthNm && areJoined(other, landing),
      );
      if ((widthNm <= wireNm || !standsOut) && swaps(via, landing)) vias[index] = landing.owner;
    }
  }
  return { wires, vias };
}
