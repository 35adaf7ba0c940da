import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as portable from '../../src/base/portable-math.js';
import { seededRandom } from '../../src/base/random.js';
import { projectRoot } from '../support/outside.js';

const byName = { ...portable };
const random = seededRandom(1);
const between = (low, high) => () => low + (high - low) * random();
const anySize = () => Math.exp(between(-700, 700)());
const smallOrNot = () => between(-20, 20)() * 10 ** between(-12, 0)();

it.each([
  ['exp', 2, between(-700, 700)],
  ['expm1', 4, smallOrNot],
  ['log', 3, anySize],
  ['log', 3, between(0.4, 2.5)],
  ['log10', 4, anySize],
  ['log1p', 4, () => Math.abs(smallOrNot())],
  ['sinh', 4, smallOrNot],
  ['tanh', 4, smallOrNot],
  ['sin', 3, between(-100, 100)],
  ['cos', 3, between(-100, 100)],
  ['atan2', 4, smallOrNot, smallOrNot],
  ['hypot', 3, smallOrNot, smallOrNot],
  ['pow', 40, between(0.01, 20), between(-4, 4)],
  ['pow', 40, between(-3, 3), () => Math.round(between(-30, 30)())],
])("%s is within %d units in the last place of the engine's", (name, units, ...draws) => {
  let worst = 0;
  for (let trial = 0; trial < 20_000; trial++) {
    const values = draws.map((draw) => draw());
    worst = Math.max(worst, Math.abs(byName[name](...values) / Math[name](...values) - 1));
  }
  expect(worst / Number.EPSILON).toBeLessThanOrEqual(units);
});

it('agrees at zero, at the ends of the range and past them', () => {
  for (const name of ['exp', 'expm1', 'log', 'log10', 'log1p', 'sinh', 'tanh']) {
    for (const x of [0, -1, 1, 800, -800, 5e-324, 1.7e308, Infinity, -Infinity, Number.NaN]) {
      expect(byName[name](x).toPrecision(13), `${name}(${x})`).toBe(Math[name](x).toPrecision(13));
    }
  }
  expect([portable.pow(0, 0), portable.pow(0, 0.5), portable.pow(10, -5), portable.pow(-8, 1 / 3)]).toEqual([
    1,
    0,
    1e-5,
    Number.NaN,
  ]);
  expect([1e-9, 1000, 1e15].map(portable.log10)).toEqual([-9, 3, 15]);
});

it('is used wherever a number decides the mask', () => {
  const engineBound =
    /Math\.(a?sinh?|a?cosh?|a?tan[h2]?|exp|expm1|log\w*|pow|cbrt|hypot)\b|(?<!\b2) \*\* (?!2\b(?!\.))/;
  // Every other folder is searched, so that a new one is too.
  const exempt = /^(apps|base|export|finish|gds|geometry|input|report|synth|verify|design[\\/](spice|values))[\\/]/;
  const source = join(projectRoot, 'src');
  const offenders = readdirSync(source, { recursive: true })
    .filter((path) => path.endsWith('.ts') && !exempt.test(path))
    .filter((path) => engineBound.test(readFileSync(join(source, path), 'utf8')));
  expect(offenders).toEqual([]);
});
