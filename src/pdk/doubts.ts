import { formatLength } from '../base/format.js';
import { metalNamed, type Pdk } from './pdk.js';

const VACUUM_F_PER_NM = 8.8541878128e-21;
const FF_PER_UM2 = 1e21;
const TOLERATED_RATIO = 1.1;

/** Figures that are legal but likely wrong, as when one is changed and its companion is not. */
export function doubtsAbout(pdk: Pdk): string[] {
  const doubts: string[] = [];
  const [stated, implied] = [pdk.capacitor.areaFPerNm2, parallelPlateFPerNm2(pdk)];
  // Inside an opening the plates are nearer than their metals are elsewhere.
  if (!pdk.capacitor.opening && Math.max(stated / implied, implied / stated) > TOLERATED_RATIO) {
    const show = (value: number): string => `${Number((value * FF_PER_UM2).toPrecision(4))} fF/µm²`;
    const disagreement = `capacitor.perArea is ${show(stated)}, but the stack between the plates gives ${show(implied)}`;
    doubts.push(`${pdk.name}: ${disagreement}; capacitors are sized by perArea`);
  }
  const coil = metalNamed(pdk, pdk.roles.coil);
  const topNm = Math.max(...pdk.dielectrics.map((slab) => slab.zBottomNm + slab.thicknessNm));
  if (topNm < coil.zBottomNm) {
    const heights = `the dielectrics end at ${formatLength(topNm)}, below ${coil.name} at ${formatLength(coil.zBottomNm)}`;
    doubts.push(`${pdk.name}: ${heights}, so it is simulated as lying in air`);
  }
  // Etching mostly narrows a line, and some foundries quote that loss as a positive bias.
  for (const layer of pdk.layers) {
    if (layer.kind !== 'metal' || layer.widthBiasNm <= 0) continue;
    const bias = formatLength(layer.widthBiasNm);
    const meaning = `layers.${layer.name}.widthBias is positive, so ${layer.name} is taken to be made ${bias} wider than drawn`;
    doubts.push(`${pdk.name}: ${meaning}; if it is made narrower, write -${bias}`);
  }
  return doubts;
}

function parallelPlateFPerNm2(pdk: Pdk): number {
  const bottom = metalNamed(pdk, pdk.roles.bottomPlate);
  const [fromNm, toNm] = [bottom.zBottomNm + bottom.thicknessNm, metalNamed(pdk, pdk.roles.topPlate).zBottomNm];
  const vacuumGapNm = pdk.dielectrics.reduce((gapNm, { zBottomNm, thicknessNm, permittivity }) => {
    const filledNm = Math.max(0, Math.min(toNm, zBottomNm + thicknessNm) - Math.max(fromNm, zBottomNm));
    return gapNm - filledNm * (1 - 1 / permittivity);
  }, toNm - fromNm);
  return VACUUM_F_PER_NM / vacuumGapNm;
}
