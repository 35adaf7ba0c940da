import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import * as ipd from '../../../src/index.js';
import { projectRoot, scratchFile, scratchFolder } from '../../support/outside.js';
import { refusal } from '../../support/refusal.js';

const TEXT = `name: load
frequencies: 2GHz
die: 1.2x1.2mm
ports: { P1: { net: a, side: west } }
components:
  R1: { type: resistor, value: 100, nets: [a, gnd] }
  R2: { type: resistor, value: 100, nets: [a, gnd] }
goals: [{ parameter: S11, below: -10dB }]`;
const pdk = ipd.loadPdk();
const design = ipd.parseDesign(TEXT, 'load.yaml');
const request = { type: 'capacitor', value: 1e-12, frequencyHz: 1e9, dimensions: {} };
const DRAFT = { stage: 'draft' };

function changed(original, change) {
  const copy = structuredClone(original);
  change(copy);
  return copy;
}

describe('the library', () => {
  let result: ipd.BuildResult;
  beforeAll(() => {
    result = ipd.build(design, pdk, { stage: 'extracted' });
  });

  it('answers each wrong argument of each function with an InputError', async () => {
    const calls = {
      build: [design, pdk, DRAFT],
      buildAsync: [design, pdk, DRAFT],
      conductorsOf: [{}],
      diffGds: [result.gds, result.gds, pdk],
      drawCell: [pdk, request, undefined],
      layerOfKind: [pdk, 'metal', 'M3'],
      loadDesign: [scratchFile('load.yaml', TEXT), {}],
      loadLayout: [join(projectRoot, 'test', 'release', 'saved', 'small.layout.yaml'), {}],
      loadPdk: ['ipd3'],
      parameterAt: [result.networks.layout, 0, 0, 2e9],
      parseDesign: [TEXT, 'load.yaml', {}],
      registerCell: ['unused', () => {}],
      viaStack: [pdk, 'M1', 'M3', { x: 0, y: 0 }, 40_000, 40_000],
      withBounds: [pdk, ipd.drawCell(pdk, request)],
      writeBuild: [scratchFolder(), design, pdk, result],
    };
    expect(Object.keys(calls).sort()).toEqual(
      Object.keys(ipd)
        .filter((name) => !name.endsWith('Error'))
        .sort(),
    );
    for (const [name, good] of Object.entries(calls)) {
      for (const [index, right] of good.entries()) {
        const takesAnyObject = right === DRAFT || JSON.stringify(right) === '{}';
        for (const wrong of [null, Number.NaN, true, [1], Symbol('x'), ...(takesAnyObject ? ['x'] : [{}])]) {
          const call = async () => Reflect.get(ipd, name)(...good.with(index, wrong));
          await expect(call(), `${name}, argument ${index}: ${String(wrong)}`).rejects.toThrow(ipd.InputError);
        }
      }
    }
  });

  it.each([
    [{ stage: 'tune' }, /^options.stage must be one of "draft", "extracted", "tuned", but is "tune"$/],
    [{ stages: 'draft' }, /options.stages must be spelt "stage"$/],
    [{ draft: true }, /options.draft must be left out/],
    [{ onProgress: 'log' }, /onProgress must be a function/],
    [{ stage: 'draft', corners: true }, /corners needs extraction/],
  ])('refuses the options %j', (options, message) => {
    expect(refusal(() => ipd.build(design, pdk, options))).toMatch(message);
  });

  it('refuses overrides that it would otherwise pass over', () => {
    expect(refusal(() => ipd.loadDesign('x', { value: { R1: 5 } }))).toMatch(/spelt "values"/);
    expect(refusal(() => ipd.loadDesign('x', { values: new Map() }))).toMatch(/a path, or a plain object/);
  });

  it.each([
    [(it) => Object.assign(it, { name: '../x' }), /cannot name the output files/],
    [(it) => Object.assign(it, { die: '3x1mm' }), /design.die must be an object, but is "3x1mm"/],
    [(it) => Object.assign(it, { frequenciesHz: [] }), /frequenciesHz must be at least 1 in length/],
    [(it) => Object.assign(it, { symmetry: [['R1', 'R3']] }), /no part or port "R3"/],
    [(it) => Object.assign(it.pads, { sizeNm: 1000 }), /pads: .* at least 70 µm/],
    [(it) => Object.assign(it.components[1], { name: 'R1' }), /load.yaml:7: two parts are named R1/],
    [(it) => Object.assign(it.components[1], { nets: ['a', '0'] }), /nets\[1] must be "gnd" for ground/],
    [(it) => Object.assign(it.components[1], { nets: ['a', 'gdn'] }), /load.yaml:7: net "gdn" has only one/],
    [(it) => Object.assign(it.components[1], { nets: ['a', 'a'] }), /shorted/],
    [
      (it) => Object.assign(it.components[0].value, { nominal: -1 }),
      /components\[0].value.nominal must be more than 0/,
    ],
    [(it) => Object.assign(it.components[0].value, { max: '2k' }), /max must be a number above 0, but is "2k"/],
    [(it) => Object.assign(it.goals[0], { to: 1 }), /count the ports from 0 to 0/],
    [(it) => Object.assign(it.goals[0], { parameter: 'S21' }), /mean S11/],
    [(it) => it.wires.push({ net: 'a', layer: 'M9', points: [1, 2].map((x) => ({ x, y: 1 })) }), /no metal "M9"/],
  ])('refuses a design after %s', (change, message) => {
    expect(refusal(() => ipd.build(changed(design, change), pdk, DRAFT))).toMatch(message);
  });

  it.each([
    [(it) => Object.assign(it.layers[0], { density: null }), /layers\[0].density must be an object, but is null/],
    [(it) => Object.assign(it, { gridNm: 0 }), /pdk.gridNm must be more than 0/],
    [(it) => Object.assign(it.roles, { coil: 'M4' }), /pdk.roles.coil: the process has no metal layer "M4"/],
    [(it) => Object.assign(it.layers[0], { thicknessNm: 50_000 }), /touches M1/],
  ])('refuses a process after %s', (change, message) => {
    expect(refusal(() => ipd.build(design, changed(pdk, change), DRAFT))).toMatch(message);
  });

  it('builds off-grid pads and an unequal pair, with warnings', () => {
    const study = changed(design, (it) => {
      it.pads.sizeNm = 80_010;
      it.symmetry = [['R1', 'R2']];
      it.components[1].value.nominal = 110;
    });
    const { status, warnings, components } = ipd.build(study, pdk, DRAFT).report;
    expect([status, components.map(({ achieved }) => Math.round(achieved))]).toEqual(['ok', [100, 110]]);
    expect(warnings).toEqual([expect.stringMatching(/off the grid/), expect.stringMatching(/must be equal/)]);
  });

  it('follows a process that the script changes between two calls', () => {
    const own = ipd.loadPdk();
    const widthUm = () => ipd.drawCell(own, request).dimensions.widthUm;
    const before = widthUm();
    own.capacitor.areaFPerNm2 *= 4;
    expect(widthUm() / before).toBeCloseTo(0.5, 1);
  });

  it.each([
    [() => undefined, /cell "own" must be an object, but is missing/],
    [(cell) => ({ ...cell, bounds: undefined }), /cell "own".bounds must be an object/],
    [(cell) => ({ ...cell, achieved: Number.NaN }), /achieved must be a finite number, but is NaN/],
    [(cell) => ({ ...cell, terminals: [] }), /terminals must be at least 2 in length/],
    [(cell) => ({ ...cell, shapes: [{ layer: 'CAPP', rect: cell.bounds }] }), /no layer "CAPP"; did you mean "CAP"/],
  ])('refuses a generator that gives %s', (spoil, message) => {
    ipd.registerCell('own', (process, asked) => spoil(ipd.drawCell(process, asked)));
    expect(refusal(() => ipd.drawCell(pdk, request, 'own'))).toMatch(message);
  });

  it('refuses a landing that holds no cut', () => {
    expect(refusal(() => ipd.viaStack(pdk, 'M1', 'M3', { x: 0, y: 0 }, 40, 40))).toMatch(/widthNm must be at least/);
  });

  it('writes nothing outside its folder, and no netlist of another design', async () => {
    const root = scratchFolder();
    const write = (...args) => ipd.writeBuild(join(root, 'out'), ...args);
    const renamed = { ...result, report: { ...result.report, name: '../x' } };
    await expect(write(design, pdk, renamed)).rejects.toThrow(/cannot name the output files/);
    await expect(write({ ...design, components: design.components.slice(1) }, pdk, result)).rejects.toThrow(/another/);
    expect(readdirSync(root)).toEqual([]);
  });

  it('writes a die whose parts were placed with their ends swapped', async () => {
    const parts = result.layout.parts.map((part, index) => ({ ...part, nets: index ? ['a', 'gnd'] : ['gnd', 'a'] }));
    const [path] = await ipd.writeBuild(scratchFolder(), design, pdk, {
      ...result,
      layout: { ...result.layout, parts },
    });
    expect(readFileSync(path).equals(result.gds)).toBe(true);
  });

  it('writes a netlist that finds the PDK it was built with from its own folder', async () => {
    const thick = ipd.loadPdk(scratchFile('thick.yaml', 'extends: ipd3\nlayers: { M3: { thickness: 12um } }'));
    const folder = join(scratchFolder(), 'deep', 'out');
    await ipd.writeBuild(folder, design, thick, ipd.build(design, thick, DRAFT));
    expect(ipd.loadDesign(join(folder, 'load.cir')).pdk).toEqual(thick);
  });

  it('spares the files behind a copy of a loaded design', async () => {
    const included = scratchFile('load.cir', '.subckt load a\nR1 a 0 50\n.ends\n');
    const folder = join(included, '..');
    writeFileSync(join(folder, 'top.cir'), '* top\n.include load.cir\n');
    const loaded = ipd.loadDesign(join(folder, 'top.cir'), { die: '1x1mm' });
    expect(loaded.files.slice(0, 2)).toEqual([join(folder, 'top.cir'), included]);
    const copy = structuredClone(loaded.design);
    const paths = await ipd.writeBuild(folder, copy, pdk, ipd.build(copy, pdk, DRAFT));
    expect(paths).toContain(join(folder, 'load.drawn.cir'));
    expect(readFileSync(included, 'utf8')).toBe('.subckt load a\nR1 a 0 50\n.ends\n');
  });
});
