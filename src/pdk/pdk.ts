export interface GdsLayer {
  layer: number;
  datatype: number;
}

interface LayerBase {
  name: string;
  gds: GdsLayer;
}

/** Width and space apply to merged polygons, with Euclidean distances. */
export interface ShapeRules {
  minWidthNm: number;
  minSpaceNm: number;
  minAreaNm2?: number;
  maxWidthNm?: number;
  /** Fractions of the die, or of every square window of the given side. */
  density?: { min?: number; max?: number; windowNm?: number };
}

/** z is the height above the substrate. */
export interface Slab {
  zBottomNm: number;
  thicknessNm: number;
}

export interface MetalLayer extends LayerBase, ShapeRules, Slab {
  kind: 'metal';
  conductivitySPerM: number;
  /** Made width less drawn width. */
  widthBiasNm: number;
  /** R.m.s., for each metre of width. */
  maxCurrentAPerM?: number;
}

export interface ViaLayer extends LayerBase, Slab {
  kind: 'via';
  below: string;
  above: string;
  /** Cuts are squares of exactly this side. */
  sizeNm: number;
  minSpaceNm: number;
  /** By the metals below and above. */
  enclosureNm: number;
  resistancePerCutOhm: number;
  /** R.m.s., in one cut. */
  maxCurrentA?: number;
}

export interface FilmLayer extends LayerBase, ShapeRules, Slab {
  kind: 'film';
  sheetOhmPerSquare: number;
  /** The film conducts to this metal wherever they overlap. */
  contactMetal: string;
  contactOverlapNm: number;
  maxCurrentAPerM?: number;
  maxPowerWPerM2?: number;
}

/** An opening in the passivation. */
export interface OpeningLayer extends LayerBase, ShapeRules {
  kind: 'opening';
  metal: string;
  enclosureNm: number;
  /** Layers that may not lie under it. */
  keepOut?: string[];
}

/** Drawn for the checks and the reader, not made. */
interface MarkerLayer extends LayerBase {
  kind: 'marker';
}

export type Layer = MetalLayer | ViaLayer | FilmLayer | OpeningLayer | MarkerLayer;

export interface Dielectric extends Slab {
  name: string;
  permittivity: number;
  lossTangent: number;
  conductivitySPerM: number;
}

/** What the field solver needs of a process. Dielectrics run from the bottom up, with air beyond both ends. */
export interface Stack {
  layers: Layer[];
  dielectrics: Dielectric[];
  /** The height of a package's perfect conductor, above or below all the metal. */
  groundPlaneNm?: number;
}

/** The name of the layer that plays each part. Wires and pads use the coil metal and cross on the underpass metal. */
export interface Roles {
  coil: string;
  underpass: string;
  topPlate: string;
  bottomPlate: string;
  film: string;
  padOpening: string;
  coilMarker: string;
  capacitorMarker: string;
  name: string;
  outline: string;
}

export interface PadStyle {
  sizeNm: number;
  /** Between the pads of a row, and the least between bumps. */
  pitchNm: number;
}

/** One figure of the PDK file and where it comes from. */
export interface Figure {
  /** Keys of the PDK file joined by dots, such as `layers.TOP.thickness`. */
  path: string;
  text: string;
  source: 'published' | 'assumed' | 'foundry';
}

export interface Pdk extends Stack {
  name: string;
  description: string;
  gridNm: number;
  /** Port and terminal names are text on this datatype of their metal. */
  pinDatatype: number;
  /** All metal stays this far inside the outline. */
  dieEdgeNm: number;
  roles: Roles;
  capacitor: { areaFPerNm2: number; edgeFPerNm: number; bottomEnclosureNm: number; maxVoltageV?: number };
  pads: { probe: PadStyle; bond: PadStyle; bump?: PadStyle };
  /** 3σ. All are fractions but the line width. */
  tolerances: { capacitance: number; sheetResistance: number; coilThickness: number; lineWidthNm: number };
  wafer?: { diameterNm: number; scribeNm: number; edgeExclusionNm: number };
  figures: Figure[];
}

/** A style of the process, and what a design changes in it. */
export type PadRequest = { style: keyof Pdk['pads'] } & Partial<PadStyle>;

/** A process that states no bumps has them like its bond pads. Larger bumps than its own lie further apart as well. */
export function padSize({ style, sizeNm, pitchNm }: PadRequest, pdk: Pdk): PadStyle {
  const usual = pdk.pads[style] ?? pdk.pads.bond;
  const growthNm = style === 'bump' ? Math.max(0, (sizeNm ?? 0) - usual.sizeNm) : 0;
  return { sizeNm: sizeNm ?? usual.sizeNm, pitchNm: pitchNm ?? usual.pitchNm + growthNm };
}

export function layerNamed(stack: Stack, name: string): Layer {
  const layer = stack.layers.find((candidate) => candidate.name === name);
  if (!layer) throw new Error(`The process has no layer ${name}`);
  return layer;
}

export function layerOfKind<Kind extends Layer['kind']>(
  stack: Stack,
  kind: Kind,
  name: string,
): Extract<Layer, { kind: Kind }> {
  const layer = layerNamed(stack, name);
  if (layer.kind !== kind) throw new Error(`${name} is not a ${kind} layer`);
  return layer as Extract<Layer, { kind: Kind }>;
}

export function metalNamed(stack: Stack, name: string): MetalLayer {
  return layerOfKind(stack, 'metal', name);
}

/** The via layers that lead from one metal up to another, lowest first. */
export function viasBetween(stack: Stack, bottom: string, top: string): ViaLayer[] {
  const vias = findVias(stack, bottom, top);
  if (!vias) throw new Error(`No vias lead from ${bottom} up to ${top}`);
  return vias;
}

/** As `viasBetween`, for a process that has not been checked yet. */
export function findVias(stack: Stack, bottom: string, top: string): ViaLayer[] | undefined {
  const vias: ViaLayer[] = [];
  for (let metal = bottom; metal !== top; ) {
    const via = stack.layers.find((layer): layer is ViaLayer => layer.kind === 'via' && layer.below === metal);
    if (!via || vias.includes(via)) return undefined;
    vias.push(via);
    metal = via.above;
  }
  return vias;
}
