import { GROUND_NET } from '../design/design.js';
import type { LayoutDocument } from '../document/document.js';
import type { FloorplanContext } from '../floorplan/context.js';
import type { PlacedDie } from '../floorplan/placed-die.js';
import { drawGroundRing } from './ground-ring.js';
import { seatPad } from './pad-leads.js';
import { drawPadMap } from './pad-map.js';

/** The pads, and the metal that comes with them and is never routed. */
export interface PadFrame extends Pick<LayoutDocument, 'ports' | 'biasPads' | 'wires' | 'vias'> {
  warnings: string[];
}

export function drawPadFrame(context: FloorplanContext, placed: PlacedDie): PadFrame {
  if (context.padMap) return drawPadMap(context, placed);
  const ring = drawGroundRing(context, placed);
  const [wires, vias] = [[...ring.wires], [...ring.vias]];
  const ports = ring.ports.map((port) => {
    const [at, ...grounds] = [port.at, ...port.grounds].map((centre, index) => {
      const seated = seatPad(
        context.pdk,
        { net: index === 0 ? port.net : GROUND_NET, at: centre, padNm: port.padNm },
        port.side,
      );
      wires.push(...seated.wires);
      vias.push(...seated.vias);
      return seated.at;
    });
    return { ...port, at, grounds };
  });
  return { ...ring, ports, wires, vias };
}
