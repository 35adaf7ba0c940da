import type { Rect } from '../../geometry/shapes.js';
import type { Axis } from './raster.js';

/** [x0, y0, z0, x1, y1, z1] in nm. */
export type Box = [number, number, number, number, number, number];

/** Along x, y and z. */
type Triple = [number, number, number];

/** The dielectrics within half a layer of cells, as one uniaxial medium. */
export interface Medium {
  zNm: [number, number];
  permittivity: Triple;
  conductivitySPerM: Triple;
  permeability: Triple;
}

/** A conformal slab where it rises over the metal. Of two, the earlier lies inside. */
export interface Coat {
  permittivity: number;
  conductivitySPerM: number;
  boxes: Box[];
}

/** Flat boxes of openEMS's conducting sheet, which has the skin effect of a plate with current on both faces. */
export interface Sheet {
  name: string;
  conductivitySPerM: number;
  thicknessM: number;
  priority: number;
  boxes: Box[];
}

export interface Lumped {
  name: string;
  along: Axis | 'z';
  box: Box;
  resistanceOhm?: number;
  capacitanceF?: number;
}

/** The gaps act in parallel. Each box starts on ground and ends on the signal pad. */
export interface ModelPort {
  name: string;
  along: Axis;
  gaps: Box[];
}

/** All that the script hands to openEMS. */
export interface FullWaveModel {
  name: string;
  impedanceOhm: number;
  workingHz: number[];
  sweepHz: number[];
  cellNm: number;
  linesNm: Record<Axis | 'z', number[]>;
  media: Medium[];
  coats: Coat[];
  sheets: Sheet[];
  lumped: Lumped[];
  ports: ModelPort[];
}

export function boxOf({ x0, y0, x1, y1 }: Rect, z0: number, z1 = z0): Box {
  return [x0, y0, z0, x1, y1, z1];
}

/** The mesh would change the circuit. A finer one may not. */
export class MeshTooCoarse extends Error {}
