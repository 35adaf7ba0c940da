import type { Stack } from '../pdk/pdk.js';
import { LIGHT_UM_PER_S, skinDepthUm, UM_PER_NM } from './constants.js';

/** A frequency above which the model should not be trusted, and why. */
export interface Limit {
  hz: number;
  basis: string;
}

/** Waves along the surface see the mean of the air and the densest dielectric that is thick enough to guide them. */
export function surfaceSpeedUmPerS({ dielectrics }: Stack): number {
  const totalNm = dielectrics.reduce((sum, { thicknessNm }) => sum + thicknessNm, 0);
  const thick = dielectrics.filter(({ thicknessNm }) => thicknessNm >= 0.1 * totalNm);
  return LIGHT_UM_PER_S / Math.sqrt((1 + Math.max(1, ...thick.map(({ permittivity }) => permittivity))) / 2);
}

/** A quasi-static field acts at once across the whole structure, and drives no eddy current in the substrate. */
export function quasiStaticLimit(stack: Stack, extentUm: number): Limit {
  const retardation = {
    hz: surfaceSpeedUmPerS(stack) / (4 * extentUm),
    basis: 'the metal spans a quarter wavelength, and the model leaves out retardation and radiation',
  };
  const eddies = stack.dielectrics.map(({ name, thicknessNm, conductivitySPerM }) => ({
    hz: (skinDepthUm(conductivitySPerM, 1) / (3 * Math.min(thicknessNm * UM_PER_NM, extentUm))) ** 2,
    basis: `eddy currents begin to flow in ${name}, and the model leaves them out`,
  }));
  return lowestLimit([retardation, ...eddies]);
}

export function lowestLimit(limits: Limit[]): Limit {
  return limits.reduce((lowest, limit) => (limit.hz < lowest.hz ? limit : lowest));
}
