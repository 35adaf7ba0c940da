// What a foundry asks for beyond the circuit: a seal ring, dummy fill, slits, and marker and pin layers.
import type { GdsLayer, Pdk } from './pdk.js';

/** The least distance to the drawn shapes of a layer. */
export interface Clearance {
  layer: string;
  spaceNm: number;
}

/** An unbroken rectangular frame, whose outer edge lies `insetNm` inside the outline. On a via layer it is one bar. */
export interface SealBand {
  layer: string;
  insetNm: number;
  widthNm: number;
}

export interface SealRing {
  bands: SealBand[];
  /** From its innermost edge to a pad's opening. */
  padSpaceNm?: number;
}

/** How far fill stays from parts of the circuit on any layer. Fill may pass under or over those that are absent. */
export interface FillKeepOut {
  coilNm?: number;
  /** Wires that are not ground. */
  lineNm?: number;
  /** Capacitors, resistors and every other part that is no coil. */
  partNm?: number;
  padNm?: number;
}

/** Rectangles that count towards the density of `layer`, and belong to no net. */
export interface FillRule {
  layer: string;
  gds: GdsLayer;
  minSizeNm: number;
  maxSizeNm: number;
  minSpaceNm: number;
  /** Its own layer is always among them. See `fillClearances`. */
  clearances: Clearance[];
  keepOut: FillKeepOut;
  /** Each filler lies across one of that layer's, and overhangs it at both ends. */
  across?: { layer: string; overhangNm: number };
  /** Drawn over coils, to keep the foundry's own fill out. */
  noFill?: { gds: GdsLayer; maxSizeNm?: number };
}

/** Rectangles over unbroken metal, which the foundry takes out of it. */
export interface SlitRule {
  layer: string;
  gds: GdsLayer;
  /** No square of a larger side fits in the metal between slits. */
  maxMetalWidthNm: number;
  minSizeNm: number;
  maxSizeNm: number;
  enclosureNm: number;
  /** See `slitClearances`. */
  clearances: Clearance[];
  /** Metal under these layers needs no slits, and has none. */
  exempt: string[];
  /** The least share of slits in slit metal that is wider than `overNm` both ways. */
  share?: { min: number; overNm: number };
}

export interface Finishing {
  sealRing?: SealRing;
  fill: FillRule[];
  slits: SlitRule[];
  /** Has the outline of each pad. */
  padMarker?: string;
  /** Metal that leaves a pad runs straight for this long. */
  padLeadNm?: number;
  /** A shape under the label of each pad. */
  padPin?: GdsLayer;
  /** Layers that repeat each coil's marker. */
  coilCovers: string[];
  /** A shape and a label where a coil's two ends and its tap meet its marker, and the text that marks a coil without a tap and one with. */
  coilPins?: { gds: GdsLayer; labelGds: GdsLayer; labels: string[]; texts?: string[] };
  /** What a simulated comparison showed of the fill's effect. It is quoted only for a process of that name. */
  fillEffect?: { process: string; statement: string };
}

/** A GDSII layer that accompanies one of `pdk.layers` without being among them. */
export interface FinishingLayer {
  /** Such as `M1.fill`. */
  name: string;
  gds: GdsLayer;
  of: string;
  purpose: 'fill' | 'slit' | 'nofill' | 'pin';
}

export function companionName(layer: string, purpose: FinishingLayer['purpose']): string {
  return `${layer}.${purpose}`;
}

export function finishingLayers({ finishing, layers, roles }: Pdk): FinishingLayer[] {
  if (!finishing) return [];
  const opening = layers.find(({ name }) => name === roles.padOpening);
  const entry = (of: string, purpose: FinishingLayer['purpose'], gds?: GdsLayer): FinishingLayer[] =>
    gds ? [{ name: companionName(of, purpose), gds, of, purpose }] : [];
  return [
    ...finishing.fill.flatMap(({ layer, gds }) => entry(layer, 'fill', gds)),
    ...finishing.slits.flatMap(({ layer, gds }) => entry(layer, 'slit', gds)),
    ...finishing.fill.flatMap(({ layer, noFill }) => entry(layer, 'nofill', noFill?.gds)),
    ...(opening?.kind === 'opening' ? entry(opening.metal, 'pin', finishing.padPin) : []),
    ...entry(roles.coilMarker, 'pin', finishing.coilPins?.gds),
  ];
}

/** From the outline to the innermost edge of the seal ring; 0 without one. The circuit lies further in. */
export function sealDepthNm({ finishing }: Pdk): number {
  return Math.max(0, ...(finishing?.sealRing?.bands ?? []).map(({ insetNm, widthNm }) => insetNm + widthNm));
}
