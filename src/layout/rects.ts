import { type Rect, rectBetween } from '../geometry/shapes.js';
import { type Stack, viasBetween } from '../pdk/pdk.js';
import type { Conductors, Wire } from './conductors.js';
import type { Cell, LayerRect } from './layout.js';

/** One rectangle for each segment of a wire that runs along x and y. Neighbours overlap at their corner. */
export function wireRects({ points, widthNm, extensionsNm = [0, 0] }: Wire): Rect[] {
  const half = widthNm / 2;
  const rects: Rect[] = [];
  for (let index = 1; index < points.length; index++) {
    const from = points[index - 1];
    const to = points[index];
    const dx = Math.sign(to.x - from.x);
    const dy = Math.sign(to.y - from.y);
    if (dx !== 0 && dy !== 0) throw new Error('Only wires along x and y can be drawn');
    if ((dx === 0 && dy === 0) || widthNm === 0) continue;
    const before = index === 1 ? extensionsNm[0] : half;
    const after = index === points.length - 1 ? extensionsNm[1] : half;
    rects.push(
      rectBetween(
        { x: from.x - dx * before - dy * half, y: from.y - dy * before - dx * half },
        { x: to.x + dx * after + dy * half, y: to.y + dy * after + dx * half },
      ),
    );
  }
  return rects;
}

/** The mask shapes of conductors. They overlap; their union is the mask. */
export function conductorRects(stack: Stack, conductors: Conductors): LayerRect[] {
  const wires = [...conductors.wires, ...conductors.resistances.map((resistance) => resistance.body)];
  return [
    ...wires.flatMap((wire) => wireRects(wire).map((rect) => ({ layer: wire.layer, rect }))),
    ...conductors.plates,
    ...conductors.vias.flatMap(({ bottom, top, landing, cuts }) => [
      { layer: bottom, rect: landing },
      ...viasBetween(stack, bottom, top).map((via) => ({ layer: via.above, rect: landing })),
      ...cuts,
    ]),
  ];
}

export function cellRects(stack: Stack, cell: Pick<Cell, 'conductors' | 'shapes'>): LayerRect[] {
  return [...conductorRects(stack, cell.conductors), ...cell.shapes];
}
