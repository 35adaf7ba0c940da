// The rules that a PDK lists under the foundry's names, beyond those that its layers and other sections imply.
import type { Pdk } from './pdk.js';

export const LENGTH_CHECKS = [
  'minWidth',
  'maxWidth',
  'maxLength',
  'minSpace',
  'minEnclosure',
  'minExit',
  'minDiagonal',
] as const;
export const OTHER_CHECKS = [
  'minArea',
  'maxArea',
  'maxTotalArea',
  'maxCount',
  'minShare',
  'forbidden',
  'orthogonal',
] as const;

export type CheckName = (typeof LENGTH_CHECKS)[number] | (typeof OTHER_CHECKS)[number];

/** Layers are written as `parseDerivedLayer` reads them. */
export interface ListedRule {
  name: string;
  check: CheckName;
  /** It holds for each of these, which `$` stands for. */
  for?: string[];
  layer: string;
  /** The second layer of a space, an enclosure, an exit or a share. */
  other?: string;
  limitNm?: number;
  /** An area in nm², a count or a fraction. */
  limit?: number;
  /** A space holds only beside metal that is wider than this, where it is not under `outside`. */
  widerThanNm?: number;
  outside?: string;
  /** A width or a space holds only between edges that run side by side for longer than this. */
  runNm?: number;
  /** A width holds only between edges at 45°, and a space only beside one. */
  isDiagonal?: boolean;
  /** The two layers may overlap in part: only edges that face each other are measured. */
  mayCross?: boolean;
  /** What a violation means, in the user's words. */
  note?: string;
}

/** The space that lines of a metal need when they may be of any width, length and direction. */
export function wideSpaceNm({ rules = [], roles }: Pdk, metal: string, place: 'wiring' | 'coil' = 'wiring'): number {
  const spacesNm = rules
    .filter((rule) => rule.check === 'minSpace' && rule.other === undefined)
    .filter(({ layer, for: each }) => layer === metal || (layer === '$' && each?.includes(metal)))
    .filter(({ outside }) => place === 'wiring' || outside !== roles.coilMarker)
    .map(({ limitNm = 0 }) => limitNm);
  return Math.max(0, ...spacesNm);
}
