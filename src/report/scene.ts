import { GROUND_NET } from '../design/design.js';
import { arrayBounds } from '../geometry/rect-array.js';
import { containsPoint, grow, type Point, type Rect, rectCentre, rectGap, rectHeight } from '../geometry/shapes.js';
import { placeRect } from '../geometry/transform.js';
import type { Cell } from '../layout/layout.js';
import { type LayerRect, type Layout, type MaskShape, type PlacedPart, padsOf } from '../layout/layout.js';
import { cellRects, conductorRects, placeShape } from '../layout/rects.js';
import { companionName } from '../pdk/finishing.js';
import type { Pdk } from '../pdk/pdk.js';
import { layerNamed } from '../pdk/pdk.js';
import type { Verdict } from '../verify/verdict.js';

/** A mask shape in die coordinates, and what it belongs to. A winding or a film has no net. */
export interface SceneShape extends MaskShape {
  part?: string;
  net?: string;
}

/** A fault to mark on the die. Faults are numbered from 1, the same in the picture and in the tables. */
export interface Fault {
  number: number;
  check: 'DRC' | 'LVS';
  rule: string;
  message: string;
  /** In nm. Absent when the fault has no place, as with a missing part. */
  box?: Rect;
}

export function partBounds({ placement, cell }: PlacedPart): Rect {
  return placeRect(placement, cell.bounds);
}

export function dieShapes(layout: Layout, pdk: Pdk): SceneShape[] {
  return [
    ...layout.parts.flatMap((part) =>
      cellRects(pdk, part.cell).map((shape) => ({
        ...placeShape(part.placement, shape),
        part: part.name,
        net: netOfPartShape(part, shape, pdk),
      })),
    ),
    ...layout.wiring.flatMap(({ net, conductors }) =>
      conductorRects(pdk, conductors).map((shape) => ({ ...shape, net })),
    ),
    ...padsOf(layout).flatMap((pad) =>
      [...conductorRects(pdk, pad.conductors), ...pad.openings].map((shape) => ({
        ...shape,
        net: containsPoint(shape.rect, pad.signal.at) ? pad.net : GROUND_NET,
      })),
    ),
    ...layout.lettering,
  ];
}

/** What pictures show of the finishing, each as one layer. Single fillers would hide the circuit. */
export const SHOWN_FINISH = { fill: 'dummy fill', sealRing: 'seal ring', slit: 'slits' } as const;

/** The fill is the area that it covers on the layers that keep away from lines, or on all if none does. */
export function finishShapes({ finish }: Layout, { finishing }: Pdk): SceneShape[] {
  if (!finish || !finishing) return [];
  const wary = finishing.fill.filter(({ keepOut }) => keepOut.lineNm !== undefined).map(({ layer }) => layer);
  const slitLayers = finishing.slits.map(({ layer }) => companionName(layer, 'slit'));
  const as = (layer: string, rects: Rect[]): SceneShape[] => rects.map((rect) => ({ layer, rect }));
  const filled = finish.fill
    .filter(({ layer }) => wary.length === 0 || wary.includes(layer))
    .flatMap(({ arrays }) =>
      arrays.map((array) => grow(arrayBounds(array), Math.ceil((array.pitchY - rectHeight(array.first)) / 2))),
    );
  return [
    ...as(SHOWN_FINISH.fill, filled),
    ...as(
      SHOWN_FINISH.sealRing,
      finish.sealRing.map(({ rect }) => rect),
    ),
    ...as(
      SHOWN_FINISH.slit,
      finish.shapes.filter(({ layer }) => slitLayers.includes(layer)).map(({ rect }) => rect),
    ),
  ];
}

function netOfPartShape({ cell, nets }: PlacedPart, shape: LayerRect, pdk: Pdk): string | undefined {
  const conducts = ['metal', 'via'].includes(layerNamed(pdk, shape.layer).kind);
  if (!conducts || cell.shapes.some(({ layer }) => layer === pdk.roles.coilMarker)) return undefined;
  if (cell.conductors.capacitances.length > 0) return nets[terminalOfPlateShape(cell, shape, pdk)];
  return nets[indexOfNearest(cell.terminals, rectCentre(shape.rect))];
}

/** Above the bottom plate, B has only the vias that rise beside the top plate, and the wires that join them. */
function terminalOfPlateShape({ conductors, terminals }: Cell, { layer, rect }: LayerRect, { roles }: Pdk): number {
  const risers = conductors.vias.filter(({ bottom }) => bottom === roles.bottomPlate);
  if (layer === roles.bottomPlate || risers.some(({ landing }) => rectGap(landing, rect) <= 0)) return 1;
  const isOverPlate = conductors.plates.some(
    (plate) => plate.layer === roles.topPlate && rectGap(plate.rect, rect) <= 0,
  );
  return isOverPlate || risers.length === 0 ? 0 : indexOfNearest(terminals, rectCentre(rect));
}

function indexOfNearest(taps: readonly { at: Point }[], point: Point): number {
  const distances = taps.map(({ at }) => Math.hypot(at.x - point.x, at.y - point.y));
  return distances.indexOf(Math.min(...distances));
}

export function faultsOf({ violations, lvs }: Verdict): Fault[] {
  const toRect = ([x0, y0, x1, y1]: number[]): Rect => ({ x0: x0 * 1e3, y0: y0 * 1e3, x1: x1 * 1e3, y1: y1 * 1e3 });
  return [
    ...violations.map(({ rule, message, boxUm }) => ({ check: 'DRC' as const, rule, message, box: toRect(boxUm) })),
    ...(lvs?.mismatches ?? []).map(({ kind, message, atUm }) => ({
      check: 'LVS' as const,
      rule: kind,
      message,
      box: atUm && toRect([...atUm, ...atUm]),
    })),
  ].map((fault, index) => ({ ...fault, number: index + 1 }));
}
