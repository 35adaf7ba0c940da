import type { LayoutDocument } from '../document/document.js';
import type { FloorplanContext } from '../floorplan/context.js';
import type { PlacedDie } from '../floorplan/placed-die.js';
import { drawGroundRing } from './ground-ring.js';
import { drawPadMap } from './pad-map.js';

/** The pads, and the metal that comes with them and is never routed. */
export interface PadFrame extends Pick<LayoutDocument, 'ports' | 'biasPads' | 'wires' | 'vias'> {
  warnings: string[];
}

export function drawPadFrame(context: FloorplanContext, placed: PlacedDie): PadFrame {
  return context.padMap ? drawPadMap(context, placed) : drawGroundRing(context, placed);
}
