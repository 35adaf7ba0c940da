import * as portable from '../../base/portable-math.js';
import { manhattan } from '../../geometry/shapes.js';
import type { Wire } from '../../layout/conductors.js';
import { type MetalLayer, metalNamed, type Pdk } from '../../pdk/pdk.js';
import { isFineProcess } from './coil-rules.js';
import type { CoilShape, Winding } from './winding.js';

// Closed forms, good to a few percent in L and a tenth in R. They rank shapes; the field solver gives every reported figure.

const MU0_H_PER_NM = 4e-16 * Math.PI;
const EPSILON0_F_PER_NM = 8.854e-21;
/** Crowding at the corners of a rectangular section raises the surface-current resistance by about a third. */
const CORNER_CROWDING = 4 / 3;
/** Cutting corners takes this share as much from the inductance as from the length. */
const INDUCTANCE_PER_LENGTH_CUT = 0.85;

export interface GuessContext {
  angularHz: number;
  metals: Map<string, { metal: MetalLayer; skinDepthNm: number }>;
  pdk: Pdk;
  isFine: boolean;
}

interface Bar {
  alongY: boolean;
  /** From `start` to `end` along its axis, at `offset` on the other. */
  start: number;
  end: number;
  offset: number;
  widthNm: number;
  metal: MetalLayer;
  skinDepthNm: number;
  /** The index of its coil, or −1 for the underpass that all share. */
  port: number;
}

export function guessContext(pdk: Pdk, frequencyHz: number): GuessContext {
  const angularHz = 2 * Math.PI * frequencyHz;
  const entries = [pdk.roles.coil, pdk.roles.underpass].map((name) => {
    const metal = metalNamed(pdk, name);
    const skinDepthNm = 1e9 * Math.sqrt(2 / (angularHz * 4e-7 * Math.PI * metal.conductivitySPerM));
    return [name, { metal, skinDepthNm }] as const;
  });
  return { angularHz, metals: new Map(entries), pdk, isFine: isFineProcess(pdk) };
}

/** Sums of partial inductances between parallel bars (H. M. Greenhouse, IEEE Trans. PHP-10, 1974). */
export function guessInductanceH(context: GuessContext, winding: Winding): number[][] {
  const bars = barsOf(context, winding);
  const matrix = winding.coils.map(() => winding.coils.map(() => 0));
  for (let first = 0; first < bars.length; first++) {
    const a = bars[first];
    for (let second = first; second < bars.length; second++) {
      const b = bars[second];
      if (a.alongY !== b.alongY) continue;
      const partialH = (first === second ? 0.5 : 1) * parallelFilamentsH(a, b, meanDistanceNm(a, b));
      for (let row = 0; row < matrix.length; row++) {
        for (let column = 0; column < matrix.length; column++) {
          if ((a.port >= 0 && a.port !== row) || (b.port >= 0 && b.port !== column)) continue;
          matrix[row][column] += partialH;
          matrix[column][row] += partialH;
        }
      }
    }
  }
  const share = inductanceShare(winding);
  return matrix.map((row) => row.map((henry) => share * henry));
}

export function inductanceShare({ lengthShare = 1 }: Winding): number {
  return 1 - INDUCTANCE_PER_LENGTH_CUT * (1 - lengthShare);
}

/** Of one winding, with equal currents in all. */
export function guessResistanceOhm(context: GuessContext, winding: Winding): number {
  const bars = barsOf(context, winding);
  const ports = winding.coils.length;
  let totalOhm = 0;
  for (const bar of bars) {
    const { widthNm, metal, skinDepthNm } = bar;
    const resistivityOhmNm = 1e9 / metal.conductivitySPerM;
    const directOhmPerNm = resistivityOhmNm / (widthNm * metal.thicknessNm);
    const surfaceOhm = resistivityOhmNm / skinDepthNm;
    const skinOhmPerNm = (CORNER_CROWDING * surfaceOhm) / (2 * (widthNm + metal.thicknessNm));
    const ownOhmPerNm = Math.sqrt(directOhmPerNm ** 2 + skinOhmPerNm ** 2);
    // Eddy loss of an elliptical section in the field of the other bars, which dies away when the skin is deep.
    const [major, minor] = [widthNm / 2, metal.thicknessNm / 2];
    const eddyNm = (((major + minor) ** 2 * 4) / major) * (portable.log((4 * major) / minor + 2) - 1);
    const eddyOhmPerNm =
      bar.port < 0
        ? 0
        : context.isFine
          ? thinEddyOhmNm(context, bar, eddyNm) * fieldPerNm(bar, bars) ** 2
          : surfaceOhm *
            eddyNm *
            fieldPerNm(bar, bars) ** 2 *
            (skinOhmPerNm / ownOhmPerNm) ** 2 *
            (skinOhmPerNm / ownOhmPerNm);
    totalOhm += (ownOhmPerNm * (bar.port < 0 ? ports ** 2 : 1) + eddyOhmPerNm) * Math.abs(bar.end - bar.start);
  }
  const { lengthShare = 1, crossoversNm = 0, coils } = winding;
  const low = metalNamed(context.pdk, context.pdk.roles.underpass);
  const crossoversOhm = (1e9 * crossoversNm) / (low.conductivitySPerM * low.thicknessNm * coils[0].widthNm);
  return (lengthShare * totalOhm) / ports + crossoversOhm;
}

/**
 * A wide strip carries eddy currents even when it is thinner than the skin: they grow as σ·t·w³·ω²·B²/12 until they
 * screen the field, and then flow in its sheet resistance.
 */
function thinEddyOhmNm({ angularHz }: GuessContext, { widthNm, metal, skinDepthNm }: Bar, eddyNm: number): number {
  const siemensPerNm = metal.conductivitySPerM / 1e9;
  const unscreened = (siemensPerNm * metal.thicknessNm * widthNm ** 2 * widthNm * (angularHz * MU0_H_PER_NM) ** 2) / 12;
  const screened = eddyNm / (siemensPerNm * Math.min(skinDepthNm, metal.thicknessNm / 2));
  return (unscreened * screened) / (unscreened + screened);
}

/**
 * As 1/Q, with one end grounded: half the traces' capacitance to the substrate, in series with the substrate's own
 * conductance and capacitance (C. P. Yue and S. S. Wong, IEEE Trans. Electron Devices 47, 2000). Fine processes alone
 * count it, since others are made on substrates chosen for their low loss.
 */
export function guessSubstrateLoss(
  { pdk, angularHz, isFine }: GuessContext,
  { widthNm, heightNm }: Pick<CoilShape, 'widthNm' | 'heightNm'>,
  winding: Winding,
  inductanceH: number,
): number {
  const [substrate] = pdk.dielectrics;
  const { zBottomNm } = metalNamed(pdk, pdk.roles.coil);
  const oxide = pdk.dielectrics.findLast((dielectric) => dielectric.zBottomNm < zBottomNm);
  if (!isFine || !oxide || zBottomNm <= 0) return 0;
  const oxideF = (EPSILON0_F_PER_NM * oxide.permittivity * traceAreaNm2(winding)) / zBottomNm / 2;
  const sideNm = (widthNm + heightNm) / 2;
  const [siemens, substrateF] = [
    (substrate.conductivitySPerM * sideNm) / 1e9,
    EPSILON0_F_PER_NM * substrate.permittivity * sideNm,
  ];
  const shuntSiemens =
    ((angularHz * oxideF) ** 2 * siemens) / (siemens ** 2 + (angularHz * (oxideF + substrateF)) ** 2);
  return angularHz * inductanceH * shuntSiemens;
}

/** Across one of two windings that lie over each other: a quarter of all between them. It is slight unless the process is fine. */
export function guessStackedCapacitanceF({ pdk, isFine }: GuessContext, windings: Winding[]): number {
  if (!isFine) return 0;
  const [low, high] = [pdk.roles.coil, pdk.roles.underpass]
    .map((name) => metalNamed(pdk, name))
    .sort((a, b) => a.zBottomNm - b.zBottomNm);
  const between = pdk.dielectrics.findLast((dielectric) => dielectric.zBottomNm < high.zBottomNm)?.permittivity ?? 1;
  const gapNm = high.zBottomNm - low.zBottomNm - low.thicknessNm;
  return (EPSILON0_F_PER_NM * between * Math.min(...windings.map(traceAreaNm2))) / gapNm / 4;
}

/** Of one of its coils. */
function traceAreaNm2({ coils }: Winding): number {
  const lengthNm = ({ points }: Wire): number =>
    points.slice(1).reduce((sum, to, at) => sum + manhattan(points[at], to), 0);
  return coils.reduce((sum, coil) => sum + coil.widthNm * lengthNm(coil), 0) / coils.length;
}

/** Across the coil: a third of a disc's on the substrate, the turn-to-turn share, and half that of the underpass. */
export function guessCapacitanceF(
  { pdk }: GuessContext,
  shape: Omit<CoilShape, 'shiftNm'>,
  { underpass }: Winding,
): number {
  const [top, low] = [metalNamed(pdk, pdk.roles.coil), metalNamed(pdk, pdk.roles.underpass)];
  const around = pdk.dielectrics.findLast((dielectric) => dielectric.zBottomNm <= top.zBottomNm)?.permittivity ?? 1;
  const substrate = pdk.dielectrics[0]?.permittivity ?? 1;
  const turns = Math.max(shape.quarterTurns / 4, 1);
  const sideNm = (shape.widthNm + shape.heightNm) / 2;
  const discNm = (4 * sideNm * (substrate + 1)) / 2 / 3;
  const betweenTurnsNm = (around * (1 + top.thicknessNm / shape.spaceNm) * 3 * sideNm * (turns - 1)) / turns ** 2;
  const crossingNm2 = (underpass?.wire.widthNm ?? 0) * shape.traceNm * Math.floor(turns);
  return EPSILON0_F_PER_NM * (discNm + betweenTurnsNm + (around * crossingNm2) / (top.zBottomNm - low.zBottomNm) / 2);
}

function barsOf({ metals }: GuessContext, { coils, underpass }: Winding): Bar[] {
  const bars: Bar[] = [];
  const add = ({ layer, points, widthNm }: Wire, port: number): void => {
    const material = metals.get(layer);
    if (!material) return;
    for (let index = 1; index < points.length; index++) {
      const from = points[index - 1];
      const to = points[index];
      const alongY = from.x === to.x;
      const { metal, skinDepthNm } = material;
      const offset = alongY ? from.x : from.y;
      bars.push({
        alongY,
        start: alongY ? from.y : from.x,
        end: alongY ? to.y : to.x,
        offset,
        widthNm,
        metal,
        skinDepthNm,
        port,
      });
    }
  };
  coils.forEach(add);
  if (underpass) add(underpass.wire, -1);
  return bars;
}

/** The geometric mean distance, which for a bar itself grows as the current moves out to the surface. */
function meanDistanceNm(a: Bar, b: Bar): number {
  const thicknessNm = a.metal.thicknessNm;
  const skinned = thicknessNm / (thicknessNm + 2 * a.skinDepthNm);
  const ownNm = (a.widthNm + thicknessNm) * (0.2235 + 0.075 * skinned);
  const across = a.offset - b.offset;
  const rise = a.metal.zBottomNm + thicknessNm / 2 - b.metal.zBottomNm - b.metal.thicknessNm / 2;
  const areStacked = a.metal !== b.metal && a.port >= 0 && b.port >= 0;
  if (areStacked) return Math.sqrt(across * across + rise * rise + ownNm * ownNm);
  return Math.max(ownNm, Math.sqrt(across * across + rise * rise));
}

/** Neumann's integral for parallel filaments, signed by their directions. */
function parallelFilamentsH(a: Bar, b: Bar, distanceNm: number): number {
  const term = (signedSpan: number): number => {
    const span = Math.abs(signedSpan);
    const diagonal = Math.sqrt(span * span + distanceNm * distanceNm);
    return span * portable.log((span + diagonal) / distanceNm) - diagonal;
  };
  return (
    (MU0_H_PER_NM / (4 * Math.PI)) *
    (term(a.end - b.start) + term(a.start - b.end) - term(a.end - b.end) - term(a.start - b.start))
  );
}

/** The vertical field for unit current at a bar's middle (Biot and Savart). */
function fieldPerNm(bar: Bar, bars: Bar[]): number {
  const middle = (bar.start + bar.end) / 2;
  let field = 0;
  for (const other of bars) {
    const parallel = other.alongY === bar.alongY;
    const along = parallel ? middle : bar.offset;
    const across = (parallel ? bar.offset : middle) - other.offset;
    if (other.port < 0 || Math.abs(across) < bar.widthNm / 2) continue;
    const cosine = (end: number): number => (end - along) / Math.sqrt((end - along) ** 2 + across * across);
    field += ((other.alongY ? -1 : 1) * (cosine(other.end) - cosine(other.start))) / (4 * Math.PI * across);
  }
  return field;
}
