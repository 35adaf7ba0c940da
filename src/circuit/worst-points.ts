// Where in its band each goal is at its worst.
import { inOrder } from '../design/design.js';
import { type Goal, holdsAt, type Specification, touchstoneFilesOf } from '../design/specification.js';
import { add, type Complex, complex, multiply } from '../numeric/complex.js';
import type { ComplexMatrix } from '../numeric/complex-matrix.js';
import { polesOf } from '../numeric/poles.js';
import { entriesOfMatrix } from '../rf/connect.js';
import { embeddingAt } from './embedding.js';
import { delayStepHz, hasSignedReading, isDelay, isRipple, readingOf } from './measures.js';

/** The bare die's S matrix at any frequency. It is asked some hundreds of times for each band. */
export type Response = (frequencyHz: number) => ComplexMatrix;

/** A band is cut into pieces of at most this share of its top frequency, so that few poles matter to each. */
const PIECE = { share: 1 / 8, steps: 32 };
/** A step is halved while an S-parameter moves by more than this over it. */
const SMOOTH_CHANGE = 0.05;
const MOST_HALVINGS = 8;
/** The highest local peaks among the samples are each followed to the top. */
const PEAKS_FOLLOWED = 6;
const GOLDEN = (3 - Math.sqrt(5)) / 2;
const GOLDEN_STEPS = 18;

/** For each goal with a band, its worst frequency; for ripple, those of the highest and the lowest value. */
export function worstFrequencies(design: Specification, response: Response): number[] {
  return inOrder(peaksOfGoals(design, response).flatMap((peaksHz) => peaksHz.slice(0, 1)));
}

/** For each goal with a band, and each side of a ripple, the frequencies of its local worst points, the worst first. */
export function peaksOfGoals(design: Specification, response: Response): number[][] {
  const bare = remembered(response);
  const judged = remembered((frequencyHz) => embeddingAt(design, frequencyHz)(bare(frequencyHz)));
  const files = design.ports.flatMap(touchstoneFilesOf);
  const samplesOfBand = new Map<string, number[]>();
  const samplesOf = (goal: Goal): number[] => {
    const [fromHz, toHz] = goal.frequenciesHz;
    // Interpolated data has corners, which no rational function follows; each of them is a sample instead.
    const cornersHz = files.flatMap(({ frequenciesHz }) => frequenciesHz.filter((hz) => holdsAt(goal, hz)));
    const seedsHz = [...resonanceSamples(files.length > 0 ? bare : judged, fromHz, toHz), ...cornersHz];
    return smoothed(judged, inOrder([fromHz, toHz, ...seedsHz.filter((hz) => hz > fromHz && hz < toHz)]));
  };
  return design.goals
    .filter((goal) => goal.band)
    .flatMap((goal) => {
      const samplesHz = samplesOfBand.get(`${goal.frequenciesHz}`) ?? samplesOf(goal);
      samplesOfBand.set(`${goal.frequenciesHz}`, samplesHz);
      const read = readingOf(goal, design.differential);
      const readAt = (hz: number): number => read(hz, judged(hz), judged(isDelay(goal) ? delayStepHz(hz) : hz));
      if (hasSignedReading(goal)) return [peaks((hz) => Math.abs(readAt(hz)), samplesHz)];
      const signs = isRipple(goal) ? [1, -1] : [goal.sense === 'below' ? 1 : -1];
      return signs.map((sign) => peaks((hz) => sign * readAt(hz), samplesHz));
    });
}

export function remembered<Value>(compute: (frequencyHz: number) => Value): (frequencyHz: number) => Value {
  const known = new Map<number, Value>();
  return (frequencyHz) => {
    const value = known.get(frequencyHz) ?? compute(frequencyHz);
    known.set(frequencyHz, value);
    return value;
  };
}

/** Even samples, and around each pole too narrow for them a cluster that closes in to its own width. */
export function resonanceSamples(response: Response, fromHz: number, toHz: number): number[] {
  const pieces = Math.ceil((toHz - fromHz) / (PIECE.share * toHz));
  const halfHz = (toHz - fromHz) / (2 * pieces);
  const step = 2 / PIECE.steps;
  const even = Array.from({ length: PIECE.steps + 1 }, (_, index) => index * step - 1);
  return Array.from({ length: pieces }, (_, piece) => fromHz + (2 * piece + 1) * halfHz).flatMap((middleHz) => {
    const poles = polesOf(
      even,
      even.map((x) => blend(response(middleHz + x * halfHz))),
    );
    const places = [...even];
    for (const { re, im } of poles.filter((pole) => Math.abs(pole.re) < 1 + step && Math.abs(pole.im) < 2 * step)) {
      places.push(re);
      for (let away = Math.max(Math.abs(im) / 4, 1e-9); away < 4 * step; away *= 2) places.push(re - away, re + away);
    }
    return places.map((x) => middleHz + x * halfHz);
  });
}

/** One number with the poles of the whole matrix. The weights are uneven, so that no symmetry cancels a pole. */
function blend(s: ComplexMatrix): Complex {
  return entriesOfMatrix(s).reduce((sum, wave) => add(multiply(sum, complex(0.57, 0.76)), wave));
}

function smoothed(response: Response, samplesHz: number[]): number[] {
  const between = (lowHz: number, highHz: number, halvings: number): number[] => {
    const [low, high] = [response(lowHz), response(highHz)];
    const isRough = low.re.some(
      (re, at) => Math.abs(re - high.re[at]) + Math.abs(low.im[at] - high.im[at]) > SMOOTH_CHANGE,
    );
    if (!isRough || halvings === MOST_HALVINGS) return [];
    const middleHz = (lowHz + highHz) / 2;
    return [...between(lowHz, middleHz, halvings + 1), middleHz, ...between(middleHz, highHz, halvings + 1)];
  };
  // Two samples that differ only by rounding would make a peak of noise, and hide a true one beside them.
  const apartHz = samplesHz.filter((hz, index) => !(samplesHz[index + 1] - hz < 1e-12 * hz));
  return apartHz.flatMap((hz, index) => (index === 0 ? [hz] : [...between(apartHz[index - 1], hz, 0), hz]));
}

/** The frequencies of the highest local maxima, the highest first. */
function peaks(heightAt: (frequencyHz: number) => number, samplesHz: number[]): number[] {
  const heights = samplesHz.map(heightAt);
  const around = (at: number): number[] => [Math.max(at - 1, 0), Math.min(at + 1, heights.length - 1)];
  // A sharp peak rises above its sample by no more than about the drop to its lower neighbour.
  const promise = (at: number): number => 2 * heights[at] - Math.min(...around(at).map((next) => heights[next]));
  const local = [...heights.keys()].filter((at) => around(at).every((next) => heights[next] <= heights[at]));
  const best = (score: (at: number) => number): number[] =>
    local.toSorted((a, b) => score(b) - score(a)).slice(0, PEAKS_FOLLOWED);
  return [...new Set([...best((at) => heights[at]), ...best(promise)])]
    .map((at) => {
      const [lowHz, highHz] = around(at).map((next) => samplesHz[next]);
      return climb(heightAt, lowHz, samplesHz[at], highHz);
    })
    .sort((a, b) => heightAt(b) - heightAt(a));
}

/** Golden-section search from a sample that is no lower than its neighbours. At a band's edge it is one of them. */
function climb(heightAt: (frequencyHz: number) => number, fromHz: number, startHz: number, toHz: number): number {
  let [lowHz, topHz, highHz] = [fromHz, startHz, toHz];
  let top = heightAt(topHz);
  const isEdge = startHz === fromHz || startHz === toHz;
  if (isEdge && heightAt(startHz + 1e-3 * (fromHz + toHz - 2 * startHz)) <= top) return startHz;
  for (let step = 0; step < GOLDEN_STEPS; step++) {
    const goesUp = highHz - topHz > topHz - lowHz;
    const triedHz = topHz + GOLDEN * ((goesUp ? highHz : lowHz) - topHz);
    const tried = heightAt(triedHz);
    if (tried > top)
      [lowHz, topHz, highHz, top] = goesUp ? [topHz, triedHz, highHz, tried] : [lowHz, triedHz, topHz, tried];
    else if (goesUp) highHz = triedHz;
    else lowHz = triedHz;
  }
  // The fewest digits that lose nothing of the peak.
  const rounded = [5, 7, 9].map((digits) => Number(topHz.toPrecision(digits)));
  return rounded.find((hz) => hz >= fromHz && hz <= toHz && heightAt(hz) >= top - 1e-7 * Math.abs(top)) ?? topHz;
}
