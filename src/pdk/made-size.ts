import { grow, type Rect } from '../geometry/shapes.js';
import { layerNamed, layerOfKind, type Pdk, type ResistorKind, type Stack } from './pdk.js';

// Masks and design rules are in drawn sizes. Every electrical figure comes from made sizes, as defined here:
// each edge of a metal is made half its `widthBias` further out than it is drawn.

/** Made width less drawn width. Only metals have one. */
export function widthBiasNm(stack: Stack, layerName: string): number {
  const layer = layerNamed(stack, layerName);
  return layer.kind === 'metal' ? layer.widthBiasNm : 0;
}

/** A line keeps a tenth of its width, however far a process corner narrows it. */
export function madeWidthNm(stack: Stack, layerName: string, drawnNm: number): number {
  return Math.max(drawnNm + widthBiasNm(stack, layerName), drawnNm / 10);
}

export function madeRect(stack: Stack, layerName: string, drawn: Rect): Rect {
  const narrowestNm = Math.min(drawn.x1 - drawn.x0, drawn.y1 - drawn.y0);
  return grow(drawn, (madeWidthNm(stack, layerName, narrowestNm) - narrowestNm) / 2);
}

/** A top plate as drawn. */
export interface PlateOutline {
  areaNm2: number;
  perimeterNm: number;
  /**
   * Convex right angles less concave ones: 4 for a plate with no hole, and 4 fewer for each hole.
   * In general, the sum of tan(θ/2) over the corners, where the outline turns by θ.
   */
  corners: number;
}

export function rectOutline(widthNm: number, heightNm: number): PlateOutline {
  return { areaNm2: widthNm * heightNm, perimeterNm: 2 * (widthNm + heightNm), corners: 4 };
}

/** The top plate sets the value: `checkPdk` sees to it that the bottom plate still encloses it once both are made. */
export function plateCapacitanceF(pdk: Pdk, { areaNm2, perimeterNm, corners }: PlateOutline): number {
  const outwardNm = widthBiasNm(pdk, pdk.capacitor.opening ?? pdk.roles.topPlate) / 2;
  const madeAreaNm2 = areaNm2 + perimeterNm * outwardNm + corners * outwardNm * outwardNm;
  const madePerimeterNm = perimeterNm + 2 * corners * outwardNm;
  return pdk.capacitor.areaFPerNm2 * madeAreaNm2 + pdk.capacitor.edgeFPerNm * madePerimeterNm;
}

/**
 * A film has no bias of its own, but ends where the metal of its contacts begins, and that edge moves.
 * `contactWidthsNm` holds, for each contact, the length of the edge along which the film meets it.
 */
export function filmResistanceOhm(
  stack: Stack,
  { body, sheetOhmPerSquare, widthOffsetNm, endOhmM }: ResistorKind,
  drawnSquares: number,
  contactWidthsNm: readonly number[],
): number {
  const coveredNm = widthBiasNm(stack, layerOfKind(stack, 'film', body).contactMetal) / 2;
  const squares = contactWidthsNm.reduce((left, widthNm) => left - coveredNm / widthNm, drawnSquares);
  const traceNm = Math.min(...contactWidthsNm);
  const endsOhm = contactWidthsNm.reduce((sum, widthNm) => sum + (1e9 * endOhmM) / widthNm, 0);
  return sheetOhmPerSquare * squares * (traceNm / (traceNm + widthOffsetNm)) + endsOhm;
}
