import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadPdk } from '../../src/apps/node/load.js';
import { memo } from '../../src/base/memo.js';
import { simulate } from '../../src/circuit/nodal.js';
import { spiceSubcircuit } from '../../src/circuit/spice.js';
import { nominalValue } from '../../src/design/design.js';
import { withDevices } from '../../src/design/devices-of.js';
import { parseDesign } from '../../src/design/parse-design.js';
import { parseSpice } from '../../src/design/spice/parse-spice.js';
import { INDUCTOR } from '../../src/devices/coil/devices.js';
import { BUILT_IN, DEVICES, Registry } from '../../src/devices/registry.js';
import { wound } from '../../src/devices/windings.js';
import { lvsDeck } from '../../src/export/klayout-lvs.js';
import { build } from '../../src/flow/build.js';
import { readGds } from '../../src/gds/read.js';
import { reportSections } from '../../src/report/sections.js';
import { parameterAt } from '../../src/rf/parameters.js';
import { checkGds } from '../../src/verify/check.js';
import { COUPLED_LOOPS } from './coupled-loops.js';

const pdk = loadPdk();
const read = (text, devices = DEVICES) => withDevices(parseDesign(text, 'design.yaml', {}, devices), devices);
const lvsOf = ({ gds }, design) => checkGds(readGds(gds, 'die.gds'), pdk, design).lvs;
const s21Of = (design, frequencyHz) => {
  const values = new Map(design.components.map((part) => [part.name, nominalValue(part)]));
  return parameterAt(simulate(design, values, [frequencyHz]), 1, 0, frequencyHz);
};

describe('a device of a new kind, from one file', () => {
  const devices = new Registry([...BUILT_IN, COUPLED_LOOPS]);
  const text = `
frequencies: 5GHz
die: { width: 1.6mm, height: 1mm }
sweep: { from: 4GHz, to: 6GHz, points: 3 }
ports: { P1: { net: a, side: west }, P2: { net: b, side: east } }
components:
  T1: { type: coupled-loops, nets: [a, gnd, b, gnd], self: 0.5nH, k: 0.1 }
  C1: { type: capacitor, nets: [a, gnd], value: 2pF }
  C2: { type: capacitor, nets: [b, gnd], value: 2pF }
goals: [{ parameter: S21, above: -7dB }]
`;
  const design = read(text, devices);
  const remember = memo(1);
  const result = () => remember('', () => build(design, pdk));

  it('is short, and known to its own registry alone', () => {
    expect(readFileSync(new URL('coupled-loops.ts', import.meta.url), 'utf8').split('\n').length).toBeLessThan(150);
    const parsed = parseDesign(text, 'design.yaml', {}, devices);
    expect(structuredClone(parsed)).toEqual(parsed);
    expect(nominalValue(parsed.components[0])).toEqual({ self: 0.5e-9, k: 0.1 });
    expect(() => read(text)).toThrow(/design.yaml:7: components.T1/);
    expect(() => read(text.replace(', k: 0.1', ''), devices)).toThrow(/it needs both "self" and "k"/);
    expect(() => read(text.replace('b, gnd], self', 'b], self'), devices)).toThrow(/it needs four nets/);
  });

  it('is simulated as the closed form has it', () => {
    // Alone, its even and odd modes are L(1 ± k) across each port.
    const reflection = (sign) => {
      const x = (2 * Math.PI * 5e9 * 0.5e-9 * (1 + sign * 0.1)) / 50;
      return { re: (x * x - 1) / (x * x + 1), im: (2 * x) / (x * x + 1) };
    };
    const { re, im } = s21Of({ ...design, components: design.components.slice(0, 1) }, 5e9);
    expect(re).toBeCloseTo((reflection(1).re - reflection(-1).re) / 2, 12);
    expect(im).toBeCloseTo((reflection(1).im - reflection(-1).im) / 2, 12);
  });

  it('is placed, routed, checked, extracted, tuned and reported', () => {
    const { report, layout } = structuredClone(result());
    expect(report).toMatchObject({ stage: 'tuned', status: 'ok', checks: { violations: [], lvs: { match: true } } });
    expect(report.checks.lvs.unmeasured).toBeUndefined();
    expect(report.goals[0].untunedDb).toBeLessThan(-7);
    const [loops] = report.components;
    expect(Math.abs(loops.achieved.k / 0.1 - 1)).toBeGreaterThan(0.02);
    expect(loops.extracted.inductanceH / loops.achieved.self).toBeCloseTo(1, 1);
    expect(JSON.stringify(reportSections(report))).toMatch(/Pairs are self \/ k.*coupled-loops.*pH \/ 0\.\d+/);
    expect(spiceSubcircuit(design, layout)).toMatch(/LT1_a a 0 \S+\nLT1_b b 0 \S+\nKLT1 LT1_a LT1_b 0\.\d+/);
  });

  it('fails LVS with a winding connected backwards, or another coupling', () => {
    expect(lvsOf(result(), read(text.replace('b, gnd], self', 'gnd, b], self'), devices)).match).toBe(false);
    expect(lvsOf(result(), read(text.replace('a, gnd, b, gnd', 'gnd, a, gnd, b'), devices)).match).toBe(true);
    expect(lvsOf(result(), read(text.replace('k: 0.1', 'k: 0.03'), devices)).mismatches).toMatchObject([
      { kind: 'value' },
    ]);
  });

  it('is refused by the KLayout deck, which could not measure it', () => {
    expect(() => lvsDeck(pdk, design)).toThrow(/cannot recognise the coupled-loops T1/);
  });
});

const series = (keys, more = '') => `
frequencies: 2GHz
die: { width: 1mm, height: 0.8mm }
ports: { P1: a, P2: b }
components:
  X1: { nets: [a, b], ${keys} }
${more}`;

it('keeps the generators of two registries apart', () => {
  const widths = [30_000, 40_000].map((widthNm) => {
    const devices = new Registry();
    devices.registerCell('own', (process, request) => DEVICES.size(process, { ...request, dimensions: { widthNm } }));
    return read(series('type: capacitor, value: 0.4pF, cell: own'), devices);
  });
  expect(
    widths.map((design) => build(design, pdk, { stage: 'draft' }).report.components[0].dimensions.widthUm),
  ).toEqual([30, 40]);
});

it('lets a further device add a form with a tap to a type', () => {
  const halves = {
    inductancesH: (value) => [
      [value / 2, 0],
      [0, value / 2],
    ],
  };
  const tapped = {
    ...INDUCTOR,
    ...wound(
      [
        [0, 2],
        [2, 1],
      ],
      halves,
    ),
    terminalCount: 3,
    placement: { growth: 1, swap: [1, 0, 2] },
    keys: { tap: { takes: 'net', description: 'The centre.' } },
    variant: ({ tap }) => (tap ? tapped : undefined),
  };
  const devices = new Registry([...BUILT_IN, tapped]);
  const [plain, grounded] = ['', ', tap: 0'].map((tap) => read(series(`type: inductor, value: 2nH${tap}`), devices));
  expect(grounded.components[0]).toMatchObject({ type: 'inductor', nets: ['a', 'b', 'gnd'] });
  expect(s21Of(grounded, 2e9).re).toBeCloseTo(0, 12);
  expect(s21Of(plain, 2e9).re).toBeGreaterThan(0.9);
});

describe("a capacitor's topPlate", () => {
  const withTop = (net) => read(series(`type: capacitor, value: 1pF, topPlate: ${net}`));

  it.each([
    ['a', 'b'],
    ['b', 'a'],
  ])('on %s is held by the placer, LVS and the netlist', (top, bottom) => {
    const result = build(withTop(top), pdk, { stage: 'draft' });
    expect(result.report.status).toBe('ok');
    expect(result.layout.parts[0].nets).toEqual([top, bottom]);
    expect(lvsOf(result, withTop(bottom)).mismatches).toMatchObject([{ kind: 'reversed-part' }]);
    const { design } = parseSpice(spiceSubcircuit(withTop(top), result.layout), 'die.cir');
    expect(design.components[0].fixedNets).toEqual({ topPlate: top });
  });

  it('holds for a mirror image too, even on ground', () => {
    const pair = (second) =>
      read(
        series(
          'type: resistor, value: 100ohm',
          `  C1: { type: capacitor, nets: [a, gnd], value: 1pF${second} }
  C2: { type: capacitor, nets: [gnd, b], value: 1pF, topPlate: 0 }
symmetry: [[C1, C2], [P1, P2]]`,
        ),
      );
    const { layout, report } = build(pair(''), pdk, { stage: 'draft' });
    expect(report.status).toBe('ok');
    expect(layout.parts.slice(1).map(({ nets }) => nets[0])).toEqual(['gnd', 'gnd']);
    expect(() => build(pair(', topPlate: a'), pdk, { stage: 'draft' })).toThrow(/"topPlate" nets must mirror/);
  });

  it('must be one of its nets, and on a capacitor', () => {
    expect(() => withTop('c')).toThrow(/design.yaml:6.*"topPlate" is "c", but its nets are "a" and "b"/);
    expect(() => read(series('type: resistor, value: 50, topPlate: a'))).toThrow(/"topPlate" does not apply/);
  });
});

it('has no type of part named outside src/devices', () => {
  const source = new URL('../../src/', import.meta.url);
  // The public union lists them, a PDK file has a section "capacitor", and the synthesiser writes a divider of them.
  const exempt = /^(devices\/|synth\/|pdk\/|layout\/layout\.ts$)/;
  const named = new RegExp(`['"\`](${DEVICES.types.join('|')})['"\`]|\\b(${DEVICES.types.join('|')}): [\\d[']`);
  const offenders = readdirSync(source, { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.ts') && !exempt.test(path))
    .filter((path) => named.test(readFileSync(new URL(path, source), 'utf8').replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '')));
  expect(offenders).toEqual([]);
});
