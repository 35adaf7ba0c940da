import { describe, expect, it } from 'vitest';
import { writeGds } from '../../src/gds/write.js';
import { checkGds } from '../../src/verify/check.js';
import { Drawing, SAMPLE_YAML, sampleDie } from '../support/drawing.js';
import { designFrom, ipd3 } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

const pdk = ipd3();

/** Pads at x = 100 and 1100, on y = 300. */
const blank = () => new Drawing(pdk).box('OUTLINE', 0, 0, 1200, 600).pad('P1', 100, 300).pad('P2', 1100, 300);
const between = (parts) =>
  designFrom(`name: t\nfrequencies: [2GHz]\nports: { P1: a, P2: b }\ncomponents:\n  ${parts.join('\n  ')}`);

/** Two bars of 100 Ω. */
function seriesResistors() {
  const die = blank().wire('M3', 20, [100, 300], [300, 300]).via(300, 300).wire('M1', 20, [300, 300], [400, 300]);
  die.wire('RES', 10, [395, 300], [505, 300]).wire('M1', 20, [500, 300], [600, 300]);
  die.wire('RES', 10, [595, 300], [705, 300]).wire('M1', 20, [700, 300], [800, 300]);
  return die.via(800, 300).wire('M3', 20, [800, 300], [1100, 300]);
}

/** Two of 488.48 fF, bottom plate to bottom plate. */
function seriesCapacitors() {
  const die = blank().wire('M3', 20, [100, 300], [400, 300]).wire('M3', 20, [600, 300], [1100, 300]);
  return die.capacitor('C1', 400, 300, 40).capacitor('C1', 600, 300, 40).wire('M1', 20, [400, 300], [600, 300]);
}

/** Each a hairpin 200 µm long. */
function seriesCoils(count) {
  const die = blank();
  const xs = [300, 700].slice(0, count);
  const corners = xs.flatMap((x) => [
    [x, 300],
    [x, 500],
    [x + 150, 500],
    [x + 150, 300],
  ]);
  for (const x of xs) die.box('IND', x - 20, 330, x + 170, 520);
  return die.wire('M3', 20, [100, 300], ...corners, [1100, 300]);
}

/** 488.48 fF beside the sample's C2 of 1088.64 fF. */
const parallelCapacitors = () =>
  sampleDie(pdk).capacitor('C2', 780, 360, 40).wire('M1', 20, [780, 360], [780, 100]).via(780, 100);
const sampleWith = (...change) => designFrom(SAMPLE_YAML.replace(...change));
const resistor = (name, ohm, nets = 'a, b') => `${name}: { type: resistor, value: ${ohm}ohm, nets: [${nets}] }`;
const capacitor = (fF, more = '') => `C1: { type: capacitor, value: ${fF}fF, nets: [a, b]${more} }`;

const CASES = [
  ['capacitors in parallel', parallelCapacitors(), sampleWith('1088.64', '1577.12'), true],
  ['a capacitor too many in parallel', parallelCapacitors(), sampleWith('', ''), false],
  ['capacitors in series', seriesCapacitors(), between([capacitor(244.24)]), true],
  ['capacitors in series, summed', seriesCapacitors(), between([capacitor(976.96)]), false],
  ['resistors in series', seriesResistors(), between([resistor('R1', 200)]), true],
  ['resistors in series of another value', seriesResistors(), between([resistor('R1', 100)]), false],
  [
    "the design's own series",
    seriesResistors(),
    between([resistor('R1', 100, 'a, m'), resistor('R2', 100, 'm, b')]),
    true,
  ],
  [
    'another split of the same sum',
    seriesResistors(),
    between([resistor('R1', 50, 'a, m'), resistor('R2', 150, 'm, b')]),
    false,
  ],
].map(([name, die, design, match]) => ({ name, library: die.library, design, match }));

describe('LVS of a part made of several', () => {
  it.each(CASES)('judges $name', ({ library, design, match }) => {
    const { lvs } = checkGds(library, pdk, design);
    expect(lvs.match, JSON.stringify(lvs.mismatches)).toBe(match);
  });

  it.skipIf(!hasKlayout)('agrees with the KLayout deck', () => {
    const verdicts = klayoutVerdicts(CASES.map(({ library, design }) => ({ gds: writeGds(library), pdk, design })));
    expect(verdicts.map(({ match }) => match)).toEqual(CASES.map(({ match }) => match));
  });

  it('holds a stated top plate to every member', () => {
    expect(checkGds(seriesCapacitors().library, pdk, between([capacitor(244.24, ', topPlate: a')])).lvs.match).toBe(
      false,
    );
  });

  it('adds coils in series, and says that their coupling is left out', () => {
    const check = (count, nH) =>
      checkGds(seriesCoils(count).library, pdk, between([`L1: { type: inductor, value: ${nH}nH, nets: [a, b] }`]));
    const oneNh = Number(/measures ([\d.]+) pH/.exec(check(1, 5).lvs.mismatches[0].message)[1]) / 1000;
    const both = check(2, 2 * oneNh);
    expect(both.lvs.mismatches).toEqual([]);
    expect(both.warnings.join()).toContain('L1 is made of 2 coils');
    expect(check(2, oneNh).lvs.match).toBe(false);
  });
});
