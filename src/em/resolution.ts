import { contentKey, memo } from '../base/memo.js';
import type { Stack } from '../pdk/pdk.js';
import { UM_PER_NM } from './constants.js';
import { type ChargeModeSettings, ChargeModes } from './green/charge-modes.js';
import { type CurrentModeSettings, CurrentModes } from './green/current-modes.js';
import { type KernelSettings, PotentialKernel } from './green/potential-kernel.js';
import type { CellSettings } from './mesh/charge-cells.js';
import type { MeshSettings } from './mesh/mesher.js';
import { surfaceSpeedUmPerS } from './validity.js';

/** Every choice that trades accuracy for time. */
interface Resolution {
  mesh: Omit<MeshSettings, 'mitred' | 'junctions'>;
  cells: CellSettings;
  current: CurrentModeSettings;
  charge: ChargeModeSettings;
  kernel: KernelSettings;
}

const BARS_IN_WAVELENGTH = 30;
const LONGEST_BAR_UM = 400;

/** From `highestHz` down to about `lowestHz`, each a third of the last. */
function descending(highestHz: number, lowestHz: number): number[] {
  const frequenciesHz = [highestHz];
  for (let hz = highestHz / 3; frequenciesHz.length < 3 || hz > lowestHz / 2; hz /= 3) frequenciesHz.push(hz);
  return frequenciesHz;
}

function longestBarNm(stack: Stack, highestHz: number): number {
  return Math.min(surfaceSpeedUmPerS(stack) / highestHz / BARS_IN_WAVELENGTH, LONGEST_BAR_UM) / UM_PER_NM;
}

export function refinedResolution(stack: Stack, highestHz: number, refinement: number): Resolution {
  const nearWidths = 2.5 * refinement;
  const parts = Math.round(refinement);
  return {
    mesh: { longestBarNm: longestBarNm(stack, highestHz) / refinement, plateCells: Math.round(2 * refinement) },
    cells: { parts, crowding: true },
    current: { frequenciesHz: descending(highestHz, 3e8), tolerance: 0.015 / refinement ** 2, refinement, nearWidths },
    charge: { frequenciesHz: [highestHz / 3, highestHz / 300], tolerance: 0.0015 / refinement ** 2, refinement },
    kernel: { frequenciesHz: descending(highestHz, 1e6), wallParts: parts, nearWidths, farWidths: 5 * refinement },
  };
}

/** Made for the two decades below `highestHz`, and best near a quarter of it. */
export function coarseResolution(stack: Stack, highestHz: number): Resolution {
  return {
    mesh: { longestBarNm: 3 * longestBarNm(stack, highestHz), plateCells: 1 },
    cells: { parts: 1, crowding: false },
    current: { frequenciesHz: [highestHz / 4], tolerance: 0.1, refinement: 0.5, nearWidths: 1 },
    charge: { frequenciesHz: [highestHz / 4], tolerance: Infinity, refinement: 0.3 },
    kernel: { frequenciesHz: [highestHz / 4], wallParts: 1, nearWidths: 1, farWidths: 2 },
  };
}

/** For tuning. The coarse model's currents overstate loss by a tenth or more, and finer ones cost little in a whole die. */
export function tuningResolution(stack: Stack, highestHz: number): Resolution {
  return { ...coarseResolution(stack, highestHz), current: refinedResolution(stack, highestHz, 1).current };
}

/** Tuning extracts nearly the same die again and again, and the Green's function and most sections stay the same. */
const rememberedModes = memo<{ current: CurrentModes; charge: ChargeModes }>(8);

export function modesFor(
  stack: Stack,
  layers: string[],
  { current, charge, kernel }: Resolution,
): ReturnType<typeof rememberedModes> {
  return rememberedModes(JSON.stringify([contentKey(stack), layers, current, charge, kernel]), () => ({
    current: new CurrentModes(stack, current),
    charge: new ChargeModes(stack, new PotentialKernel(stack, layers, kernel), charge),
  }));
}
