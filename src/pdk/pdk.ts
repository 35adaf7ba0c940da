import { type Rect, rectArea } from '../geometry/shapes.js';
import type { Finishing } from './finishing.js';
import type { ListedRule } from './rules.js';

export interface GdsLayer {
  layer: number;
  datatype: number;
}

interface LayerBase {
  name: string;
  gds: GdsLayer;
}

/** Fractions of the die, or of every square window of the given side. Windows step by half of it, if not by `stepNm`. */
export interface Density {
  min?: number;
  max?: number;
  windowNm?: number;
  stepNm?: number;
}

/** Width and space apply to merged polygons, with Euclidean distances. */
export interface ShapeRules {
  minWidthNm: number;
  minSpaceNm: number;
  minAreaNm2?: number;
  maxWidthNm?: number;
  density?: Density;
  /** A second limit, for a process that has one for the die and one for windows. */
  windowDensity?: Density;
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
  /** Only ever a capacitor's top plate, never a wire. */
  isPlate?: boolean;
}

export interface ViaLayer extends LayerBase, Slab {
  kind: 'via';
  below: string;
  above: string;
  /** A plate between the two metals, on which a cut ends wherever it is drawn. */
  stopsOn?: string;
  /** Cuts are squares of exactly this side, unless they are openings or bars. */
  sizeNm: number;
  /** A cut is a rectangle of any size, no side under `sizeNm`. Its resistance and current go by area. */
  isOpening?: boolean;
  /** A cut may also be a bar, `sizeNm` across and at least this long. */
  minBarLengthNm?: number;
  /** The space in an array with more than `beyondCuts` both ways. */
  array?: { beyondCuts: number; minSpaceNm: number };
  minSpaceNm: number;
  /** Enough for the metals both below and above. Either may state a smaller one: see `viaEnclosureNm`. */
  enclosureNm: number;
  enclosureBelowNm?: number;
  enclosureAboveNm?: number;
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

/** Made, but neither conducts nor shows in the stack: an implant, a block or a capacitor's opening. */
export interface MaskLayer extends LayerBase, Partial<ShapeRules> {
  kind: 'mask';
}

/** A square hole through the substrate, from the back metal up to `above`. */
export interface BackViaLayer extends LayerBase, Slab {
  kind: 'backVia';
  above: string;
  sizeNm: number;
  minSpaceNm: number;
  enclosureNm: number;
  resistancePerCutOhm: number;
  maxCurrentA?: number;
}

export type Layer = MetalLayer | ViaLayer | FilmLayer | OpeningLayer | MarkerLayer | MaskLayer | BackViaLayer;

/** Covers the whole underside of the substrate, so it has no mask. */
export interface BackMetal {
  thicknessNm: number;
  conductivitySPerM: number;
}

/** What `roles.ground` says when ground is the back metal. */
export const BACK_METAL = 'backMetal';

/** A layer drawn with a resistor, reaching this far past its body, or past body and heads together. */
export interface Companion {
  layer: string;
  over: 'body' | 'whole';
  pastEndsNm: number;
  pastSidesNm: number;
}

/** R = sheet × length / (width + offset) + 2 × end / width. Its heads are of the body's `contactMetal`. */
export interface ResistorKind {
  name: string;
  /** A film layer. */
  body: string;
  sheetOhmPerSquare: number;
  widthOffsetNm: number;
  /** Of one end, times the width. */
  endOhmM: number;
  minWidthNm: number;
  minLengthNm?: number;
  maxCurrentAPerM?: number;
  isStraight: boolean;
  /** The via that leads up from each head, `gapNm` from the body. Without one, the heads are the terminals. */
  contact?: { via: string; gapNm: number; shape: 'bar' | 'cuts' };
  companions: Companion[];
}

/** The figures are for the top plate, or for the opening if there is one. */
export interface CapacitorRules {
  areaFPerNm2: number;
  edgeFPerNm: number;
  bottomEnclosureNm: number;
  maxVoltageV?: number;
  /** A mask through which the top plate's metal comes down, and encloses by `topEnclosureNm`. */
  opening?: string;
  topEnclosureNm?: number;
  maxPlateAreaNm2?: number;
  /** Of all plates on a die. */
  maxTotalAreaNm2?: number;
}

export interface Dielectric extends Slab {
  name: string;
  permittivity: number;
  lossTangent: number;
  conductivitySPerM: number;
  /** It coats the metal that stands above the flat slabs. Its z is where it lies beside that metal. */
  isConformal?: boolean;
}

/** What the field solver needs of a process. Dielectrics run from the bottom up, with air beyond both ends. */
export interface Stack {
  layers: Layer[];
  dielectrics: Dielectric[];
  /** The height of a package's perfect conductor, above or below all the metal. */
  groundPlaneNm?: number;
  backMetal?: BackMetal;
  capacitor?: CapacitorRules;
}

/** The name of the layer that plays each part. Pads are on the metal of their opening. */
export interface Roles {
  coil: string;
  /** The metal of crossings, which may lie above the wires as well as below. */
  underpass: string;
  /** See `wireMetal`. */
  wire?: string;
  /** See `groundMetal`. */
  ground?: string;
  topPlate: string;
  bottomPlate: string;
  /** Empty if the process has no resistor: see `resistorKinds`. */
  film: string;
  padOpening: string;
  coilMarker: string;
  /** Has the shape that sets a capacitor's value. It may be the plate layer or the opening itself. */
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
  /** The document or rule that gives it. */
  reference?: string;
}

export type StrappedRole = 'coil' | 'underpass' | 'wire' | 'ground';

export interface Pdk extends Stack {
  /** Absent in version 1, which has one shape of stack. */
  version?: 2;
  name: string;
  description: string;
  gridNm: number;
  /** Port and terminal names are text on this datatype of their metal. */
  pinDatatype: number;
  /** All metal stays this far inside the outline. */
  dieEdgeNm: number;
  roles: Roles;
  /** Further metals that are drawn with a role's own and joined to it by vias. */
  straps?: Partial<Record<StrappedRole, string[]>>;
  wiring?: { widthNm?: number; spaceNm?: number };
  capacitor: CapacitorRules;
  /** See `resistorKinds`. */
  resistors?: ResistorKind[];
  pads: { probe: PadStyle; bond: PadStyle; bump?: PadStyle };
  /** 3σ. All are fractions but the line width. */
  tolerances: { capacitance: number; sheetResistance: number; coilThickness: number; lineWidthNm: number };
  wafer?: { diameterNm: number; scribeNm: number; edgeExclusionNm: number };
  finishing?: Finishing;
  rules?: ListedRule[];
  /** By name, as `parseDerivedLayer` reads them. */
  derivedLayers?: Record<string, string>;
  figures: Figure[];
  /** What the short names in the figures' references stand for. */
  sources?: Record<string, string>;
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

export function wireMetal({ roles }: Pdk): string {
  return roles.wire ?? roles.coil;
}

/** A metal, or `BACK_METAL`. */
export function groundMetal(pdk: Pdk): string {
  return pdk.roles.ground ?? wireMetal(pdk);
}

export function hasBackGround({ roles }: Pdk): boolean {
  return roles.ground === BACK_METAL;
}

export function padMetal(pdk: Pdk): string {
  return layerOfKind(pdk, 'opening', pdk.roles.padOpening).metal;
}

/** Pads that stand on a via stack leave no room beneath them either. */
export function keepsUnderPadsClear(pdk: Pdk): boolean {
  const { metal, keepOut = [] } = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  return keepOut.length > 0 || metal !== wireMetal(pdk);
}

export function backViaOf({ layers }: Stack): BackViaLayer | undefined {
  return layers.find((layer) => layer.kind === 'backVia');
}

/** The usual kind first. A process with no table of them has its film as the only kind, or none. */
export function resistorKinds(pdk: Pdk): ResistorKind[] {
  if (pdk.resistors) return pdk.resistors;
  return pdk.roles.film === '' ? [] : [plainResistor(layerOfKind(pdk, 'film', pdk.roles.film))];
}

export function plainResistor({ name, sheetOhmPerSquare, minWidthNm, maxCurrentAPerM }: FilmLayer): ResistorKind {
  const plain = { widthOffsetNm: 0, endOhmM: 0, isStraight: false, companions: [] };
  return { name, body: name, sheetOhmPerSquare, minWidthNm, maxCurrentAPerM, ...plain };
}

/** Two metals in the order of their heights. */
export function viaEnds(stack: Stack, one: string, other: string): { bottom: string; top: string } {
  const isAbove = metalNamed(stack, one).zBottomNm > metalNamed(stack, other).zBottomNm;
  return isAbove ? { bottom: other, top: one } : { bottom: one, top: other };
}

/** The via layers that join two metals, given in either order. The lowest is first. */
export function viasBetween(stack: Stack, one: string, other: string): ViaLayer[] {
  const vias = findVias(stack, one, other) ?? findVias(stack, other, one);
  if (!vias) throw new Error(`No vias lead from ${one} up to ${other}`);
  return vias;
}

/** The metals on which a via stack between two metals lands, both included. The lowest is first, and is never the back metal. */
export function metalsBetween(stack: Stack, one: string, other: string): string[] {
  if (one === BACK_METAL) return metalsBetween(stack, (backViaOf(stack) as BackViaLayer).above, other);
  const vias = viasBetween(stack, one, other);
  return [vias[0]?.below ?? one, ...vias.map(({ above }) => above)];
}

/** The vias that lead up from one metal to another, if there are any. */
export function findVias(stack: Stack, bottom: string, top: string): ViaLayer[] | undefined {
  const vias: ViaLayer[] = [];
  for (let metal = bottom; metal !== top; ) {
    const via = viaUpFrom(stack, metal);
    if (!via || vias.some(({ name }) => name === via.name)) return undefined;
    vias.push(via);
    metal = via.above;
  }
  return vias;
}

/** A via that stops on a plate is given as it is there: shorter, with the plate below it. */
function viaUpFrom(stack: Stack, metal: string): ViaLayer | undefined {
  const via = stack.layers.find(
    (layer): layer is ViaLayer => layer.kind === 'via' && (layer.below === metal || layer.stopsOn === metal),
  );
  if (via?.stopsOn !== metal) return via;
  const plate = metalNamed(stack, metal);
  const zBottomNm = plate.zBottomNm + plate.thicknessNm;
  const thicknessNm = via.zBottomNm + via.thicknessNm - zBottomNm;
  const resistancePerCutOhm = (via.resistancePerCutOhm * thicknessNm) / via.thicknessNm;
  return { ...via, below: metal, zBottomNm, thicknessNm, resistancePerCutOhm };
}

/** The vias that would join a capacitor's plates to each other. None end under a plate layer. */
export function viasBetweenPlates(pdk: Pdk): ViaLayer[] {
  return findVias(pdk, pdk.roles.bottomPlate, pdk.roles.topPlate) ?? [];
}

export function viaEnclosureNm(via: ViaLayer, metal: string): number {
  return (metal === via.above ? via.enclosureAboveNm : via.enclosureBelowNm) ?? via.enclosureNm;
}

/** How many square cuts these are worth, in resistance and current: openings and bars count by their area. */
export function equivalentCuts(via: ViaLayer, cuts: readonly Rect[]): number {
  if (!via.isOpening && via.minBarLengthNm === undefined) return cuts.length;
  return cuts.reduce((sum, cut) => sum + rectArea(cut), 0) / (via.sizeNm * via.sizeNm);
}
