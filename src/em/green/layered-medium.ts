import * as portable from '../../base/portable-math.js';
import { add, type Complex, scale } from '../../numeric/complex.js';
import { eliminate, triangle } from '../../numeric/symmetric.js';
import type { Dielectric } from '../../pdk/pdk.js';
import { EPSILON0_F_PER_UM, UM_PER_NM } from '../constants.js';
import type { Coat } from './coat.js';

/** Charge spread evenly between two heights, or on a sheet if they are equal. */
export interface Profile {
  bottomNm: number;
  topNm: number;
}

export function dielectricAt(dielectrics: readonly Dielectric[], zNm: number): Dielectric | undefined {
  return dielectrics.find(({ zBottomNm, thicknessNm }) => zNm >= zBottomNm && zNm < zBottomNm + thicknessNm);
}

/** Relative permittivity with both kinds of loss. No dielectric means air. */
export function permittivityOf(dielectric: Dielectric | undefined, frequencyHz: number): { re: number; im: number } {
  if (!dielectric) return { re: 1, im: 0 };
  const { permittivity, lossTangent, conductivitySPerM } = dielectric;
  const conduction = (conductivitySPerM * 1e-6) / (2 * Math.PI * frequencyHz * EPSILON0_F_PER_UM);
  return { re: permittivity, im: -permittivity * lossTangent - conduction };
}

/** A permittivity so great that it holds a height at zero potential. */
const GROUNDING = 1e20;

/**
 * A field's energy falls as exp(−2kx) from one edge, and in a gap it meets a second coat, which would make this 4.
 * The figure between them was chosen against 2-D solutions of coated lines.
 */
const COAT_DECAY = 3;

/**
 * The potential of charge that varies as exp(jk·x) in flat dielectric layers, with air above and below. Between two
 * heights the equation has an exact solution in cosh and sinh, so one unknown at each height is enough.
 */
export class LayeredMedium {
  private readonly heightsNm: number[];
  private readonly slabs: (Dielectric | undefined)[];
  private readonly slabsAtMetal: (Dielectric | undefined)[];

  constructor(
    dielectrics: readonly Dielectric[],
    private readonly profiles: readonly Profile[],
    private readonly planesNm: readonly number[] = [],
    private readonly coat?: Coat,
  ) {
    const heights = [
      ...[...dielectrics, ...(coat?.overMetal ?? [])].flatMap(({ zBottomNm, thicknessNm }) => [
        zBottomNm,
        zBottomNm + thicknessNm,
      ]),
      ...profiles.flatMap(({ bottomNm, topNm }) => [bottomNm, topNm]),
      ...planesNm,
    ];
    this.heightsNm = [...new Set(heights)].sort((a, b) => a - b);
    const middlesNm = this.heightsNm.slice(1).map((top, slab) => (top + this.heightsNm[slab]) / 2);
    this.slabs = middlesNm.map((zNm) => dielectricAt(dielectrics, zNm));
    this.slabsAtMetal = middlesNm.map((zNm, slab) => dielectricAt(coat?.overMetal ?? [], zNm) ?? this.slabs[slab]);
  }

  /** ε0·k times the mean potential of each profile due to unit charge on each, as a complex lower triangle. */
  potentials(wavenumberPerUm: number, frequencyHz: number): Float64Array {
    const nodes = this.heightsNm.length;
    const count = this.profiles.length;
    const { entries } = eliminate(nodes + count, nodes, (matrix) => {
      matrix[0] += 1;
      matrix[2 * (triangle(nodes) - 1)] += 1;
      for (const planeNm of this.planesNm) matrix[2 * (triangle(this.heightsNm.indexOf(planeNm) + 1) - 1)] += GROUNDING;
      for (const [index, { bottomNm, topNm }] of this.profiles.entries()) {
        if (bottomNm === topNm) matrix[2 * (triangle(nodes + index) + this.heightsNm.indexOf(bottomNm))] = 1;
      }
      for (let slab = 0; slab < nodes - 1; slab++) this.addSlab(matrix, slab, wavenumberPerUm, frequencyHz);
    });
    const potentials = new Float64Array(2 * triangle(count));
    for (let row = 0; row < count; row++) {
      const start = 2 * (triangle(nodes + row) + nodes);
      for (let at = 0; at < 2 * (row + 1); at++) potentials[2 * triangle(row) + at] = -entries[start + at];
    }
    return potentials;
  }

  /**
   * Where a coat rises over metal, there is dielectric only near that metal: a fine pattern of charge sees all of it, and
   * a coarse one none. Its upright walls add in series for a level field, and side by side for an upright one. Such a
   * slab acts as an isotropic one that is `stretch` times as thick.
   */
  private mediumIn(slab: number, wavenumberPerUm: number, frequencyHz: number): Complex & { stretch: number } {
    const beside = permittivityOf(this.slabs[slab], frequencyHz);
    if (!this.coat || this.slabsAtMetal[slab] === this.slabs[slab]) return { ...beside, stretch: 1 };
    const atMetal = permittivityOf(this.slabsAtMetal[slab], frequencyHz);
    const share = -portable.expm1(-COAT_DECAY * wavenumberPerUm * this.coat.thicknessNm * UM_PER_NM);
    const upright = add(scale(atMetal, share), scale(beside, 1 - share));
    const stretch = 1 / Math.sqrt(upright.re * (share / atMetal.re + (1 - share) / beside.re));
    return { ...scale(upright, stretch), stretch };
  }

  private addSlab(matrix: Float64Array, slab: number, wavenumberPerUm: number, frequencyHz: number): void {
    const nodes = this.heightsNm.length;
    const [bottomNm, topNm] = [this.heightsNm[slab], this.heightsNm[slab + 1]];
    const { re, im, stretch } = this.mediumIn(slab, wavenumberPerUm, frequencyHz);
    const depth = wavenumberPerUm * (topNm - bottomNm) * UM_PER_NM * stretch;
    const add = (at: number, factor: number): void => {
      matrix[2 * at] += factor * re;
      matrix[2 * at + 1] += factor * im;
    };
    add(triangle(slab) + slab, 1 / portable.tanh(depth));
    add(triangle(slab + 1) + slab + 1, 1 / portable.tanh(depth));
    add(triangle(slab + 1) + slab, -1 / portable.sinh(depth));
    // Charge inside the slab loads both faces, and adds a potential of its own that vanishes on them.
    const load = portable.tanh(depth / 2) / depth;
    const own = (depth < 1e-3 ? depth / 12 : (1 - 2 * load) / depth) / (re * re + im * im);
    const shares = this.profiles.map((profile) =>
      profile.bottomNm <= bottomNm && profile.topNm >= topNm
        ? (topNm - bottomNm) / (profile.topNm - profile.bottomNm)
        : 0,
    );
    for (let row = 0; row < shares.length; row++) {
      if (shares[row] === 0) continue;
      const start = 2 * triangle(nodes + row);
      matrix[start + 2 * slab] += shares[row] * load;
      matrix[start + 2 * slab + 2] += shares[row] * load;
      for (let column = 0; column <= row; column++) {
        matrix[start + 2 * (nodes + column)] -= shares[row] * shares[column] * own * re;
        matrix[start + 2 * (nodes + column) + 1] += shares[row] * shares[column] * own * im;
      }
    }
  }
}
