import { metalNamed, metalsBetween, type Pdk } from './pdk.js';

/** The metals from the lowest of these to the highest, on all of which a via stack that joins them lands. */
export function spanOf(pdk: Pdk, metals: string[]): string[] {
  const byHeight = metals.toSorted((a, b) => metalNamed(pdk, a).zBottomNm - metalNamed(pdk, b).zBottomNm);
  return metalsBetween(pdk, byHeight[0], byHeight[byHeight.length - 1]);
}

/** Whether the top plate's metal makes a capacitor wherever it lies over the bottom plate's. */
export function isAnyOverlapCapacitor(pdk: Pdk): boolean {
  return !metalNamed(pdk, pdk.roles.topPlate).isPlate && pdk.capacitor.opening === undefined;
}
