import { describe, expect, it } from 'vitest';
import { memo } from '../../src/base/memo.js';
import { simulate } from '../../src/circuit/nodal.js';
import { schematicSubcircuit } from '../../src/circuit/spice.js';
import { nominalValue } from '../../src/design/design.js';
import { parseDesign } from '../../src/design/parse-design.js';
import { parseSpice } from '../../src/design/spice/parse-spice.js';
import { DEVICES } from '../../src/devices/registry.js';
import { drivenCoil } from '../../src/devices/windings.js';
import { balancedFigures } from '../../src/em/coil-figures.js';
import { build } from '../../src/flow/build.js';
import { valueNumbers } from '../../src/gds/annotations.js';
import { readGds } from '../../src/gds/read.js';
import { writeGds } from '../../src/gds/write.js';
import { parameterAt } from '../../src/rf/parameters.js';
import { checkGds } from '../../src/verify/check.js';
import { nominalValues } from '../circuit/support.js';
import { describeCoil, libraryOf, misreadDimensions, seededCoils } from '../support/coil-shapes.js';
import { ipd3 } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

const pdk = ipd3();
const HZ = 2.4e9;
const size = (type, value, options?, dimensions = {}) =>
  DEVICES.size(pdk, { type, value, options, dimensions, frequencyHz: HZ });
const designOf = (parts, more = '') =>
  parseDesign(
    `frequencies: 2.4GHz
die: { width: 1.3mm, height: 1mm }
ports: { P1: { net: a, side: west }, P2: { net: b, side: east } }
components:
${parts.map((part, at) => `  X${at + 1}: { ${part} }`).join('\n')}
${more}`,
    'design.yaml',
  );

describe('seeded octagons, symmetric coils and transformers', () => {
  const cells = seededCoils(pdk, caseCount(15), 3);

  it('are clean, with several cuts in every via, and LVS reads their dimensions back', () => {
    for (const cell of cells) {
      const cuts = cell.conductors.vias.map((via) => via.cuts.filter(({ layer }) => layer === 'VIA2').length);
      expect(checkGds(libraryOf(cell, pdk), pdk).violations, describeCoil(cell)).toEqual([]);
      expect(Math.min(...cuts), describeCoil(cell)).toBeGreaterThan(1);
      expect(misreadDimensions(cell, pdk), describeCoil(cell)).toEqual([]);
    }
  });

  it.skipIf(!hasKlayout)('are clean in KLayout', () => {
    const jobs = cells.slice(0, caseCount(5)).map((cell) => ({ gds: writeGds(libraryOf(cell, pdk)), pdk }));
    expect(klayoutVerdicts(jobs).flatMap(({ rules }) => rules)).toEqual([]);
  });
});

describe('sizing', () => {
  it.each([
    ['inductor', 2e-9, { shape: 'octagon' }],
    ['inductor', 3e-9, { symmetric: true, tap: true }],
    ['transformer', { primary: 3e-9, secondary: 5e-9, k: 0.7 }, undefined],
  ])('meets the value of a %s, and its dimensions draw it again', (type, value, options) => {
    const cell = size(type, value, options);
    for (const [at, figure] of valueNumbers(value).entries())
      expect(Math.abs(valueNumbers(cell.achieved)[at] / figure - 1)).toBeLessThan(0.005);
    expect(DEVICES.draw(pdk, cell, HZ)).toEqual(cell);
  });

  it('gives the range of k, and can draw its top', () => {
    const fixed = { turns: 1, secondaryTurns: 1, traceNm: 12_000 };
    const sized = (k) => size('transformer', { primary: 1e-9, secondary: 1e-9, k }, { style: 'interleaved' }, fixed);
    let most = 0;
    expect(() => {
      try {
        sized(0.9);
      } catch (error) {
        most = Number(error.message.split(' ').at(-1));
        throw error;
      }
    }).toThrow(/a k of 0.9 is out of reach .* 0\.\d\d to 0\.\d\d$/);
    expect(sized(most).achieved.k / most).toBeCloseTo(1, 2);
  });

  it.each([
    ['inductor', { symmetric: true }, { turns: 2.5 }, /whole turns, not 2.5/],
    ['inductor', { shape: 'octagon' }, { turns: 6 }, /the smallest that works is/],
    ['transformer', undefined, { turns: 3 }, /3 and 3 turns of 12 µm .* the smallest that works is/],
    ['transformer', undefined, { turns: 1.5 }, /whole turns, not 1.5/],
  ])('refuses a %s of %o with %o', (type, options, turns, message) => {
    expect(() => size(type, undefined, options, { widthNm: 250_000, traceNm: 12_000, ...turns })).toThrow(message);
  });
});

it('a symmetric coil resonates sooner with an end grounded', () => {
  const cell = size('inductor', undefined, { symmetric: true }, { widthNm: 300_000, traceNm: 14_000, turns: 2 });
  const { differential, singleEnded } = balancedFigures(pdk, drivenCoil(DEVICES.of(cell), cell), 6e9);
  expect(differential.inductanceH / cell.achieved).toBeCloseTo(1, 0);
  expect(singleEnded.inductanceH).toBeGreaterThan(differential.inductanceH);
  expect(singleEnded.q).toBeLessThan(differential.q);
});

describe('in a netlist', () => {
  const values = 'primary: 2nH, secondary: 3nH, k: 0.6';

  it.each([
    `type: transformer, ${values}, nets: [a, gnd, gnd, b], shape: octagon`,
    'type: transformer, primary: 2nH, secondary: 2nH, k: 0.6, nets: [a, gnd, b, gnd], style: stacked',
    `type: transformer, ${values}, nets: [a, b, b, gnd], primaryTap: gnd`,
    `type: transformer, ${values}, nets: [a, gnd, b, gnd], primaryTap: b, secondaryTap: a`,
    'type: inductor, value: 2nH, nets: [a, b], symmetric: true, tap: gnd',
  ])('NAME.cir gives back %s', (part) => {
    const design = designOf([part]);
    const [again] = parseSpice(schematicSubcircuit(design, nominalValues(design)), 'f.cir').design.components;
    const facts = (it) => [it.name, it.type, it.nets, it.options, it.fixedNets, nominalValue(it)];
    expect(facts(again)).toEqual(facts(design.components[0]));
  });

  it('a negative K turns the secondary round', () => {
    const [part] = parseSpice('*\n.subckt d a b\nL1 a 0 1n\nL2 b 0 2n\nK1 L1 L2 -0.4\n.ends', 'f.cir').design
      .components;
    expect([part.nets, nominalValue(part)]).toEqual([
      ['a', 'gnd', 'gnd', 'b'],
      { primary: 1e-9, secondary: 2e-9, k: 0.4 },
    ]);
  });

  it('halves that were edited apart are refused', () => {
    const design = designOf(['type: inductor, value: 3nH, nets: [a, b], symmetric: true, tap: gnd']);
    const text = schematicSubcircuit(design, nominalValues(design)).replace('a 0 1e-9', 'a 0 2e-9');
    expect(() => parseSpice(text, 'f.cir')).toThrow(/do not make a tapped inductor/);
  });

  it('a tap that carries no current changes nothing', () => {
    const [plain, tapped] = ['', ', secondaryTap: open'].map((tap) => {
      const part = designOf([`type: transformer, ${values}, nets: [a, gnd, b, gnd]`]).components[0];
      const components = [tap ? { ...part, options: { secondaryTap: true }, nets: [...part.nets, 'open'] } : part];
      const design = { ...designOf(['type: resistor, value: 1, nets: [a, b]']), components };
      return parameterAt(simulate(design, nominalValues(design), [HZ]), 1, 0, HZ);
    });
    expect(tapped.re).toBeCloseTo(plain.re, 8);
    expect(tapped.im).toBeCloseTo(plain.im, 8);
  });

  it.each([
    ['type: inductor, value: 2nH, nets: [a, b], tap: gnd', /design.yaml:5.*"tap" needs "symmetric: true"/],
    ['type: transformer, primary: 1nH, secondary: 1nH, k: 1, nets: [a, 0, b, 0]', /design.yaml:5.*must be below 1/],
  ])('refuses %s', (part, message) => expect(() => designOf([part])).toThrow(message));
});

describe('in a die', () => {
  const withNets = (nets, tap = 'tap: gnd') =>
    designOf([
      `type: transformer, width: 300um, trace: 12um, turns: 1, secondaryTurns: 2, nets: [${nets}], secondaryTap: b`,
      `type: inductor, width: 250um, trace: 12um, turns: 2, shape: octagon, symmetric: true, nets: [c, b], ${tap}`,
    ]);
  const [right, backwards] = ['a, gnd, c, gnd', 'a, gnd, gnd, c'].map((nets) => withNets(nets));
  const remember = memo(1);
  const built = () => remember('', () => build(right, pdk, { stage: 'draft' }));

  it('they are routed and measured, and a winding connected backwards is a mismatch', () => {
    expect(built().report).toMatchObject({ status: 'ok', checks: { violations: [], lvs: { match: true } } });
    const matches = (design) => checkGds(readGds(built().gds, 'die.gds'), pdk, design).lvs.match;
    expect([withNets('gnd, a, gnd, c'), backwards, withNets('a, gnd, c, gnd', 'tap: a')].map(matches)).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('the mismatch names the winding', () => {
    expect(checkGds(readGds(built().gds, 'die.gds'), pdk, backwards).lvs.mismatches).toMatchObject([
      { kind: 'reversed-part', message: expect.stringContaining('has a winding connected backwards') },
    ]);
  });

  it.skipIf(!hasKlayout)('the KLayout deck agrees', () => {
    const designs = [right, withNets('gnd, a, gnd, c'), backwards, withNets('a, gnd, c, gnd', 'tap: a')];
    const verdicts = klayoutVerdicts(designs.map((design) => ({ gds: built().gds, pdk, design })));
    expect(verdicts[0]).toEqual({ rules: [], match: true, faults: [] });
    expect(verdicts.map(({ match }) => match)).toEqual([true, true, false, false]);
  });
});
