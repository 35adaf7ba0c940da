/** Inside the solver, lengths are micrometres and everything else is SI. */
export const UM_PER_NM = 1e-3;
export const MU0_H_PER_UM = 4e-13 * Math.PI;
export const EPSILON0_F_PER_UM = 8.8541878128e-18;
export const LIGHT_UM_PER_S = 2.99792458e14;

export function skinDepthUm(conductivitySPerM: number, frequencyHz: number): number {
  return 1 / Math.sqrt(Math.PI * frequencyHz * MU0_H_PER_UM * conductivitySPerM * 1e-6);
}
