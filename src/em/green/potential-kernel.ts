import * as portable from '../../base/portable-math.js';
import { diagonalMatrix } from '../../numeric/envelope.js';
import { eliminate, packedIndex, triangle, unitResponse } from '../../numeric/symmetric.js';
import { addScaled, dot, principalDirections, scaled, splitParts } from '../../numeric/vectors.js';
import type { Slab, Stack } from '../../pdk/pdk.js';
import { coatOf } from './coat.js';
import { conductingLayer } from './conducting-layer.js';
import { SIGMAS_UM } from './gaussians.js';
import { planesNm } from './ground-planes.js';
import type { Kernel } from './kernel.js';
import { LayeredMedium, type Profile } from './layered-medium.js';

const TERMS = SIGMAS_UM.length;
const WAVENUMBER_SAMPLES = 2 * TERMS + 6;

/** Wavenumbers, and what the spectrum at each adds to each Gaussian's weight in the least-squares fit. */
function makeSpectralFit(): { wavenumberPerUm: number; shares: Float64Array }[] {
  const [lowest, highest] = [0.5 / SIGMAS_UM[TERMS - 1], 1.6 / SIGMAS_UM[0]];
  const wavenumbers = Array.from(
    { length: WAVENUMBER_SAMPLES },
    (_, index) => lowest * portable.pow(highest / lowest, index / (WAVENUMBER_SAMPLES - 1)),
  );
  // The Hankel transform of exp(−r²/σ²)/σ, times k.
  const spectra = SIGMAS_UM.map((sigma) =>
    Float64Array.from(wavenumbers, (k) => Math.PI * sigma * k * portable.exp(-((k * sigma) ** 2) / 4)),
  );
  const normalEquations = eliminate(TERMS + WAVENUMBER_SAMPLES, TERMS, (entries) => {
    for (const [term, spectrum] of spectra.entries()) {
      for (let other = 0; other <= term; other++) entries[2 * packedIndex(term, other)] = dot(spectrum, spectra[other]);
      for (const [sample, value] of spectrum.entries()) entries[2 * packedIndex(TERMS + sample, term)] = value;
    }
  });
  return wavenumbers.map((wavenumberPerUm, sample) => ({
    wavenumberPerUm,
    shares: splitParts(unitResponse(normalEquations, TERMS, sample))[0].map((share, term) => share / SIGMAS_UM[term]),
  }));
}

let spectralFit: ReturnType<typeof makeSpectralFit> | undefined;

function fittedWavenumbers(): ReturnType<typeof makeSpectralFit> {
  spectralFit ??= makeSpectralFit();
  return spectralFit;
}

/** A layer's lower face, its upper face, and its side wall in `walls` parts. */
function profilesOf({ zBottomNm, thicknessNm }: Slab, walls: number): Profile[] {
  const height = (part: number): number =>
    part === walls ? zBottomNm + thicknessNm : zBottomNm + (thicknessNm * part) / walls;
  return [
    { bottomNm: height(0), topNm: height(0) },
    { bottomNm: height(walls), topNm: height(walls) },
    ...Array.from({ length: walls }, (_, part) => ({ bottomNm: height(part), topNm: height(part + 1) })),
  ];
}

/** How much a Gaussian's weight matters to pieces of metal some 10 by 300 µm, within `extentUm` of each other. */
function relevance(sigmaUm: number, extentUm: number): number {
  return Math.min(sigmaUm / 10, 1) * Math.min(sigmaUm, 300) * Math.min((extentUm / sigmaUm) ** 2, 1);
}

export interface KernelSettings {
  /** Samples of the band in which the kernel is used. */
  frequenciesHz: number[];
  wallParts: number;
  nearWidths: number;
  farWidths: number;
  /** A port returns at infinity, so the widest Gaussians count too: they set the potential that all the metal shares. */
  hasDistantGround?: boolean;
}

const DIE_EXTENT_UM = 2000;

/** Of the basis over frequency: relative to the whole Green's function, and to its lossy part. */
const TOLERANCE = 6e-3;
const LOSS_TOLERANCE = 0.1;

/**
 * ε0 times the quasi-static Green's function of the lossy dielectric stack, between the profiles of some layers.
 * Its dependence on frequency is low in rank, so the kernel's functions are a fixed real basis, and `factors` mixes them.
 */
export class PotentialKernel implements Kernel {
  readonly settledTerm = 0;
  readonly count: number;
  readonly nearWidths: number;
  readonly farWidths: number;
  readonly profiles = new Map<string, Profile[]>();
  private readonly firstProfile = new Map<string, number>();
  private readonly pairs: number;
  private readonly medium: LayeredMedium;
  private readonly metric: Float64Array;
  private readonly basis: Float64Array[];
  /** For each function and wavenumber: what the potential between each two profiles adds to the function's factor. */
  private readonly spectralBasis: Float64Array[][];
  private readonly weightsByLayers = new Map<string, Float64Array[]>();
  private readonly factorsByFrequency = new Map<number, { re: number; im: number }[]>();

  constructor(
    stack: Stack,
    layers: readonly string[],
    { frequenciesHz, wallParts, nearWidths, farWidths, hasDistantGround }: KernelSettings,
  ) {
    this.nearWidths = nearWidths;
    this.farWidths = farWidths;
    const all: Profile[] = [];
    for (const name of layers) {
      const profiles = profilesOf(conductingLayer(stack, name), wallParts);
      this.firstProfile.set(name, all.length);
      this.profiles.set(name, profiles);
      all.push(...profiles);
    }
    this.pairs = triangle(all.length);
    this.medium = new LayeredMedium(stack.dielectrics, all, planesNm(stack), coatOf(stack));
    this.metric = new Float64Array(TERMS * this.pairs).map(
      (_, at) => relevance(SIGMAS_UM[Math.floor(at / this.pairs)], hasDistantGround ? Infinity : DIE_EXTENT_UM) ** 2,
    );
    const samples = frequenciesHz.flatMap((frequencyHz) => {
      const [re, im] = this.exactWeights(frequencyHz);
      const allowed = TOLERANCE * this.norm(re);
      const allowedLoss = Math.min(allowed, Math.max(LOSS_TOLERANCE * this.norm(im), 1e-3 * allowed));
      return [scaled(re, 1 / allowed), scaled(im, 1 / allowedLoss)];
    });
    this.basis = principalDirections(samples, diagonalMatrix(this.metric), 1);
    this.count = this.basis.length;
    this.spectralBasis = this.basis.map((direction) => {
      const weighted = direction.map((value, at) => value * this.metric[at]);
      return fittedWavenumbers().map(({ shares }) => {
        const sum = new Float64Array(this.pairs);
        for (const [term, share] of shares.entries())
          addScaled(sum, share, weighted.subarray(term * this.pairs, (term + 1) * this.pairs));
        return sum;
      });
    });
  }

  factors(frequencyHz: number): { re: number; im: number }[] {
    let factors = this.factorsByFrequency.get(frequencyHz);
    if (!factors) {
      const spectra = fittedWavenumbers().map(({ wavenumberPerUm }) =>
        splitParts(this.medium.potentials(wavenumberPerUm, frequencyHz)),
      );
      factors = this.spectralBasis.map((direction) => ({
        re: spectra.reduce((sum, [re], sample) => sum + dot(re, direction[sample]), 0),
        im: spectra.reduce((sum, [, im], sample) => sum + dot(im, direction[sample]), 0),
      }));
      this.factorsByFrequency.set(frequencyHz, factors);
    }
    return factors;
  }

  weights(layerA: string, layerB: string, term: number): Float64Array {
    const key = `${layerA} ${layerB}`;
    let weights = this.weightsByLayers.get(key);
    if (!weights) {
      const [rows, columns] = [layerA, layerB].map((layer) => this.profileIndices(layer));
      const pairs = rows.flatMap((row) => columns.map((column) => packedIndex(row, column)));
      weights = SIGMAS_UM.map((_, each) =>
        Float64Array.from(this.basis.flatMap((direction) => pairs.map((pair) => direction[each * this.pairs + pair]))),
      );
      this.weightsByLayers.set(key, weights);
    }
    return weights[term];
  }

  /** The real part of the Green's function between one layer's profiles. */
  losslessWeights(layer: string, term: number, frequencyHz: number): Float64Array {
    const weights = this.weights(layer, layer, term);
    const sum = new Float64Array(weights.length / this.count);
    for (const [index, { re }] of this.factors(frequencyHz).entries()) {
      addScaled(sum, re, weights.subarray(index * sum.length, (index + 1) * sum.length));
    }
    return sum;
  }

  private profileIndices(layer: string): number[] {
    const first = this.firstProfile.get(layer);
    if (first === undefined) throw new Error(`The kernel was not made for ${layer}`);
    return (this.profiles.get(layer) ?? []).map((_, index) => first + index);
  }

  private norm(weights: Float64Array): number {
    return Math.sqrt(weights.reduce((sum, value, at) => sum + value * value * this.metric[at], 0));
  }

  /** Real and imaginary parts, by term and then by pair of profiles. */
  private exactWeights(frequencyHz: number): [Float64Array, Float64Array] {
    const weights = new Float64Array(2 * TERMS * this.pairs);
    for (const { wavenumberPerUm, shares } of fittedWavenumbers()) {
      const potentials = this.medium.potentials(wavenumberPerUm, frequencyHz);
      for (let term = 0; term < TERMS; term++)
        addScaled(weights.subarray(term * potentials.length), shares[term], potentials);
    }
    return splitParts(weights);
  }
}
