// The comparison with openEMS, and dies that are stored so that their long runs outlive the floorplanner.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { extract } from '../../src/em/extract.js';
import { add, complex, divide, multiply, subtract } from '../../src/numeric/complex.js';
import { entry } from '../../src/numeric/complex-matrix.js';
import { scatteringFromImpedance } from '../../src/rf/parameters.js';
import { projectRoot } from '../support/outside.js';

const MOST_TRANSMISSION_GAP_DB = 0.15;
const MOST_COMPLEX_GAP = 0.05;
/** Stronger paths are judged in dB, and all others as complex numbers. */
const TRANSMISSION_ABOVE_DB = -6;

export const storedFile = (die, name) => join(projectRoot, 'test', 'em', 'fixtures', die, name);
export const dividerFile = (name) => storedFile('divider', name);

/** The conductors and ports from which die.gds.gz was drawn. */
export const storedDivider = () => JSON.parse(gunzipSync(readFileSync(dividerFile('conductors.json.gz'))).toString());

/** Our S of the stored divider, as [re, im] by port numbers from 0. */
export function extractedDivider(pdk, frequenciesHz) {
  return extracted(pdk, storedDivider(), frequenciesHz);
}

export function extracted(pdk, { conductors, ports }, frequenciesHz) {
  const impedances = extract(pdk, conductors, ports).sweep(frequenciesHz);
  return (frequencyHz, to, from) => {
    const { re, im } = entry(scatteringFromImpedance(impedances[frequenciesHz.indexOf(frequencyHz)], 50), to, from);
    return [re, im];
  };
}

export const decibels = (value) => 20 * Math.log10(Math.hypot(...value));
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** L1, L2 and k of a two-port in 50 Ω, from the reactances of Z = 50 (1 + S) / (1 − S). */
export function transformerFigures(s, frequencyHz) {
  const [[s11, s12], [s21, s22]] = [0, 1].map((to) => [0, 1].map((from) => complex(...s(frequencyHz, to, from))));
  const [one, through] = [complex(1), multiply(s12, s21)];
  const determinant = subtract(multiply(subtract(one, s11), subtract(one, s22)), through);
  const henry = (numerator) => (50 * divide(numerator, determinant).im) / (2 * Math.PI * frequencyHz);
  const own = (near, far) => henry(add(multiply(add(one, near), subtract(one, far)), through));
  const [primary, secondary] = [own(s11, s22), own(s22, s11)];
  return { primary, secondary, k: henry(add(s12, s21)) / Math.sqrt(primary * secondary) };
}

/** An openEMS run that drove every port, in the form of `extracted`. */
export function solved({ frequenciesHz, columns }) {
  return (frequencyHz, to, from) => columns[from].s[to][frequenciesHz.indexOf(frequencyHz)];
}

/** Each S-parameter of an openEMS run beside ours. `gap` and `aim` are in dB if `inDb`. */
export function compared({ frequenciesHz, columns }, ours) {
  return columns.flatMap(({ driven, s }) =>
    s.flatMap((values, to) =>
      values.map((value, index) => {
        const our = ours(frequenciesHz[index], to, driven - 1);
        const inDb = to !== driven - 1 && decibels(our) > TRANSMISSION_ABOVE_DB;
        return {
          name: `S${to + 1}${driven} at ${frequenciesHz[index] / 1e9} GHz`,
          value,
          our,
          inDb,
          gap: inDb ? Math.abs(decibels(value) - decibels(our)) : distance(value, our),
          aim: inDb ? MOST_TRANSMISSION_GAP_DB : MOST_COMPLEX_GAP,
        };
      }),
    ),
  );
}
