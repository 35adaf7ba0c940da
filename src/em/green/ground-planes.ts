// The back metal and a package's plane: conductors without end, which act on currents as mirrors.
import * as portable from '../../base/portable-math.js';
import { type Complex, complex, divide, multiply } from '../../numeric/complex.js';
import type { BackMetal, Stack } from '../../pdk/pdk.js';
import { skinDepthUm, UM_PER_NM } from '../constants.js';

/** The height of the back metal's inner face. */
export function backPlaneNm({ backMetal, dielectrics }: Stack): number | undefined {
  return backMetal && dielectrics[0].zBottomNm;
}

/** The planes that the die's metal sees, from the bottom up. The back metal hides a plane below it. */
export function planesNm(stack: Stack): number[] {
  const [backNm, packageNm] = [backPlaneNm(stack), stack.groundPlaneNm];
  if (packageNm === undefined) return backNm === undefined ? [] : [backNm];
  return backNm === undefined ? [packageNm] : packageNm > backNm ? [backNm, packageNm] : [backNm];
}

/** Between two planes, the images of a Gaussian that is this many times wider than their gap cancel it. */
const CANCELLED_GAPS = 2.5;
/** Those of a narrower one vanish within this many round trips. */
const ROUND_TRIPS = 6;

/** A level current at `zUm` and its images. Those that are flipped lie upside down and flow the other way. */
export function withImages(planesUm: number[], zUm: number, sigmaUm: number): { zUm: number; isFlipped: boolean }[] {
  const [lowUm, highUm] = planesUm;
  if (lowUm === undefined) return [{ zUm, isFlipped: false }];
  const pair = (shiftUm: number): ReturnType<typeof withImages> => [
    { zUm: zUm + shiftUm, isFlipped: false },
    { zUm: 2 * lowUm - zUm + shiftUm, isFlipped: true },
  ];
  if (highUm === undefined) return pair(0);
  const gapUm = highUm - lowUm;
  if (sigmaUm > CANCELLED_GAPS * gapUm) return [];
  return Array.from({ length: 2 * ROUND_TRIPS + 1 }, (_, trip) => pair(2 * gapUm * (trip - ROUND_TRIPS))).flat();
}

/** The back metal recedes by this share of its depth, to find its loss by Wheeler's incremental inductance. */
export const RECESSION = 0.002;

export function sheetResistanceOhm({ conductivitySPerM, thicknessNm }: BackMetal): number {
  return 1 / (conductivitySPerM * thicknessNm * 1e-9);
}

/** Of one square, with the field on one side: the sheet resistance times γt·coth γt. */
export function surfaceImpedanceOhm(metal: BackMetal, frequencyHz: number): Complex {
  const depths = (metal.thicknessNm * UM_PER_NM) / skinDepthUm(metal.conductivitySPerM, frequencyHz);
  const echo = portable.exp(-2 * depths);
  const [re, im] = [echo * portable.cos(2 * depths), -echo * portable.sin(2 * depths)];
  const thickOhm = depths * sheetResistanceOhm(metal);
  return multiply(complex(thickOhm, thickOhm), divide(complex(1 + re, im), complex(1 - re, -im)));
}
