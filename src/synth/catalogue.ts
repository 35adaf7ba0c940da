import { UnmetError } from '../base/errors.js';
import { formatQuantity } from '../base/format.js';
import { capacitanceRangeF } from '../devices/capacitor.js';
import { type Candidate, findCandidates } from '../devices/coil/coil-search.js';
import { problemOf, rankCandidates, targetsOf } from '../devices/coil/estimate.js';
import type { Range } from '../devices/device.js';
import { resistanceRangeOhm } from '../devices/resistor.js';
import type { PartValue } from '../layout/layout.js';
import { metalNamed, type Pdk } from '../pdk/pdk.js';

export interface CoilFigures {
  q: number;
  areaMm2: number;
}

/** What a process's cells can draw, and at what Q and size, interpolated: the cells' own search is too slow to call often. */
export interface Catalogue {
  /** Where the Qs hold. */
  frequencyHz: number;
  inductanceH: Range;
  capacitanceF: Range;
  resistanceOhm: Range;
  /** A common inductor's even mode. */
  evenH: Range;
  oddEvenRatio(evenH: number): Range;
  coil(inductanceH: number): CoilFigures;
  common(evenH: number, oddH: number): CoilFigures;
  capacitorMm2PerF: number;
}

const COIL_SAMPLES_H = [0.2, 0.5, 1.5, 4, 10, 25].map((nanohenries) => nanohenries * 1e-9);
const EVEN_SAMPLES_H = [0.6, 1.2, 2.5, 6, 15].map((nanohenries) => nanohenries * 1e-9);
const RATIO_SAMPLES = [0.15, 0.2, 0.27, 0.36, 0.45, 0.55];
/** Fewer traces than the sizer tries, as multiples of the narrowest. So the sizer reaches at least as far. */
const TRACES = { inductor: [2, 5], 'common-inductor': [2] };

interface Sample extends CoilFigures {
  atH: number;
  /** Odd over even; 1 for a plain coil. */
  ratio: number;
}

export function catalogueOf(pdk: Pdk, frequencyHz: number): Catalogue {
  const firstDrawable = (even: number, ratios: number[]): Sample[] => {
    for (const ratio of ratios) {
      const samples = sample(pdk, frequencyHz, { even, odd: ratio * even });
      if (samples.length > 0) return samples;
    }
    return [];
  };
  const coils = COIL_SAMPLES_H.flatMap((inductanceH) => sample(pdk, frequencyHz, inductanceH));
  const tight = EVEN_SAMPLES_H.flatMap((even) => firstDrawable(even, RATIO_SAMPLES));
  const loose = tight.flatMap(({ atH }) => firstDrawable(atH, RATIO_SAMPLES.toReversed()));
  if (coils.length === 0 || tight.length === 0) {
    const kind = coils.length === 0 ? 'inductor' : 'common inductor';
    throw new UnmetError(`${pdk.name} cannot draw any ${kind} of a few nH for ${formatQuantity(frequencyHz, 'Hz')}`);
  }
  return {
    frequencyHz,
    inductanceH: rangeOf(coils.map(({ atH }) => atH)),
    capacitanceF: rangeOf(capacitanceRangeF(pdk, {})),
    resistanceOhm: rangeOf(resistanceRangeOhm(pdk, {})),
    evenH: rangeOf(tight.map(({ atH }) => atH)),
    oddEvenRatio: (evenH) => ({ min: interpolate(tight, evenH).ratio, max: interpolate(loose, evenH).ratio }),
    coil: (inductanceH) => interpolate(coils, inductanceH),
    common: (evenH, oddH) => blend(interpolate(tight, evenH), interpolate(loose, evenH), 'ratio', oddH / evenH),
    capacitorMm2PerF: 1e-12 / pdk.capacitor.areaFPerNm2,
  };
}

/** Empty when the value is out of reach. */
function sample(pdk: Pdk, frequencyHz: number, value: PartValue): Sample[] {
  const type = typeof value === 'number' ? 'inductor' : 'common-inductor';
  const request = { type, value, frequencyHz, dimensions: {} } as const;
  const withTrace = (times: number): Candidate[] => {
    const traceNm = times * metalNamed(pdk, pdk.roles.coil).minWidthNm;
    return findCandidates(problemOf(pdk, { ...request, dimensions: { traceNm } }), targetsOf(value));
  };
  const [atH, oddH = atH] = targetsOf(value);
  return rankCandidates(TRACES[type].flatMap(withTrace), request)
    .slice(0, 1)
    .map(({ q, areaNm2 }) => ({ atH, ratio: oddH / atH, q, areaMm2: areaNm2 * 1e-12 }));
}

function interpolate(samples: Sample[], atH: number): Sample {
  let above = Math.min(1, samples.length - 1);
  while (above < samples.length - 1 && samples[above].atH < atH) above++;
  return blend(samples[Math.max(above - 1, 0)], samples[above], 'atH', atH);
}

/** A straight line from one sample to the other on logarithmic axes, and level beyond them. */
function blend(from: Sample, to: Sample, along: 'atH' | 'ratio', at: number): Sample {
  if (!(at > from[along])) return from;
  if (at >= to[along]) return to;
  const share = Math.log(at / from[along]) / Math.log(to[along] / from[along]);
  const between = (start: number, end: number): number => start * Math.exp(share * Math.log(end / start));
  return {
    atH: between(from.atH, to.atH),
    ratio: between(from.ratio, to.ratio),
    q: between(from.q, to.q),
    areaMm2: between(from.areaMm2, to.areaMm2),
  };
}

export function rangeOf(values: number[]): Range {
  return { min: Math.min(...values), max: Math.max(...values) };
}

/** Refuses a value that no cell can draw. `subject` starts the message, such as "Lm is fixed at". */
export function requireInReach(subject: string, value: number, unit: string, { min, max }: Range): void {
  if (value >= min * (1 - 1e-9) && value <= max * (1 + 1e-9)) return;
  const range = `${formatQuantity(min, unit, 3)} to ${formatQuantity(max, unit, 3)}`;
  throw new UnmetError(`${subject} ${formatQuantity(value, unit)}, but the cells of this process reach ${range}`);
}
