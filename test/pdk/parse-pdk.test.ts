import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { doubtsAbout } from '../../src/pdk/doubts.js';
import { parsePdk } from '../../src/pdk/parse-pdk.js';
import { layerNamed } from '../../src/pdk/pdk.js';
import { ipd3, ipd3With } from '../support/fixtures.js';
import { mutations } from '../support/mutations.js';
import { projectRoot } from '../support/outside.js';
import { refusal, worksOrRefuses } from '../support/refusal.js';

describe('ipd3', () => {
  const pdk = ipd3();

  it('has the stack of its specification', () => {
    const slabs = [...pdk.layers.slice(0, 6), ...pdk.dielectrics];
    expect(slabs.map(({ name, zBottomNm, thicknessNm }) => [name, zBottomNm / 1000, thicknessNm / 1000])).toEqual([
      ['M1', 1, 1],
      ['VIA1', 2, 0.2],
      ['M2', 2.2, 0.65],
      ['VIA2', 2.85, 5],
      ['M3', 7.85, 10],
      ['RES', 1, 0.05],
      ['silicon', -500, 500],
      ['dielectric1', 0, 2.2],
      ['dielectric2', 2.2, 18.65],
    ]);
    expect(pdk.dielectrics[0].conductivitySPerM).toBeCloseTo(1 / 30, 12);
    expect(layerNamed(pdk, 'VIA2').resistancePerCutOhm).toBeCloseTo(5e-6 / (5.8e7 * 36e-12), 12);
    expect(pdk.capacitor).toEqual({
      areaFPerNm2: 0.2966e-21,
      edgeFPerNm: 0.087e-18,
      bottomEnclosureNm: 3000,
      maxVoltageV: 50,
    });
    expect(doubtsAbout(pdk)).toEqual([]);
  });

  it('claims only the two permittivities as published', () => {
    const known = pdk.figures.filter(({ source }) => source !== 'assumed');
    expect(known.map(({ text, source }) => `${source} ${text}`)).toEqual(['published 6.7', 'published 2.65']);
  });
});

describe('a PDK that extends another', () => {
  it('replaces figures, which then count as from the foundry, and keeps the rest', () => {
    const pdk = ipd3With(`
layers:
  M3: { z: 6.85um, thickness: { published: 5um }, sheetResistance: 4 mohm/sq, density: { max: 60% } }
  VIA1: { resistance: 0.5 ohm }
wafer: none`);
    expect(pdk).toMatchObject({ name: 'changed', wafer: undefined });
    expect(layerNamed(pdk, 'M3')).toMatchObject({ thicknessNm: 5000, minWidthNm: 10_000, density: { max: 0.6 } });
    expect(layerNamed(pdk, 'M3').conductivitySPerM).toBeCloseTo(5e7, 0);
    expect(layerNamed(pdk, 'VIA2').thicknessNm).toBe(4000);
    expect(layerNamed(pdk, 'VIA1').resistancePerCutOhm).toBe(0.5);
    const sources = Object.fromEntries(pdk.figures.map(({ path, source }) => [path, source]));
    expect(['z', 'thickness', 'minWidth'].map((key) => sources[`layers.M3.${key}`])).toEqual([
      'foundry',
      'published',
      'assumed',
    ]);
  });

  it('says what a positive width bias means, since foundries differ in its sign', () => {
    const doubts = (bias) => doubtsAbout(ipd3With(`layers: { M2: { widthBias: ${bias} } }`));
    expect(doubts('1um')).toEqual([expect.stringMatching(/M2 is taken to be made 1 µm wider than drawn.*write -1 µm/)]);
    expect(doubts('-1 µm')).toEqual([]);
  });

  it('doubts a capacitance that no longer follows from the stack', () => {
    expect(doubtsAbout(ipd3With('dielectrics: { dielectric1: { permittivity: 4 } }'))[0]).toMatch(/gives 0\.1771 fF/);
  });

  it('refuses a circle', () => {
    const text = 'extends: a.yaml';
    expect(refusal(() => parsePdk(text, 'a.yaml', (file) => ({ text, file })))).toMatch(/^a\.yaml:1: .*leads back/);
  });
});

describe('a PDK that cannot work', () => {
  it.each([
    [
      'layers: { M3: { thikness: 5um } }',
      /^changed\.yaml:2: layers\.M3: unknown key "thikness"; did you mean "thickness"/,
    ],
    ['layers: { M3: { thickness: 5 } }', /^changed\.yaml:2: layers\.M3\.thickness: "5" has no unit/],
    ['layers: { M3: { thickness: { asumed: 5um } } }', /did you mean "assumed"/],
    ['layers: { M3: { thickness: { assumed: -5um } } }', /negative/],
    ['layers: { M3: { thickness: { assumed: 5um, published: 5um } } }', /either/],
    ['layers: { M3: { kind: copper } }', /one of metal, via/],
    ['layers: { m3: { thickness: 5um } }', /^changed\.yaml:2: .*did you mean "M3"/],
    ['layers: { M3: { minWidth: 10.01um } }', /^changed\.yaml:2: .*off the grid.*10 µm or 10\.05 µm/],
    ['grid: 4um', /off the grid of 4 µm/],
    ['layers: { M3: { gds: 1/0 } }', /1\/0 is also M1/],
    ['layers: { CAP: { gds: 5/25 } }', /pin text of M3/],
    ['layers: { M3: { gds: 70000/0 } }', /0 to 32767/],
    ['layers: { M2: { thickness: 6um } }', /no room for VIA2/],
    ['layers: { VIA2: { above: M4 } }', /"M4" is not a layer of kind metal/],
    ['layers: { VIA2: none }', /no vias lead/],
    ['layers: { VIA2: { below: M1 } }', /VIA1 already leads up from M1/],
    ['layers: { M3: { maxWidth: 5um } }', /less than minWidth/],
    ['layers: { PAD: { metal: M2 } }', /must be M3/],
    ['layers: { RES: { contact: M2 } }', /one metal/],
    ['roles: { underpass: M2 }', /one metal/],
    ['roles: { topPlate: M1 }', /no vias lead/],
    ['roles: { coil: VIA2 }', /not a layer of kind metal/],
    ['roles: { capacitorMarker: IND }', /already the coilMarker/],
    ['pads: { probe: { size: 60um } }', /at least 70 µm/],
    ['pads: { bond: { pitch: 105um } }', /pitch of at least 110 µm/],
    ['tolerances: { capacitance: 5 }', /no unit.*5%/],
    ['capacitor: { perArea: 0.3 fF }', /is a capacitance, but a capacitance per area/],
    ['capacitor: none', /"capacitor" is missing/],
    ['substrate: { silicon: none }', /at least one slab/],
    ['dielectrics: { dielectirc2: none }', /did you mean "dielectric2"/],
  ])('is refused: %s', (changes, message) => {
    expect(refusal(() => ipd3With(changes))).toMatch(message);
  });

  it('never throws anything but its own error', () => {
    const whole = readFileSync(join(projectRoot, 'pdk', 'ipd3', 'pdk.yaml'), 'utf8');
    for (const text of mutations(whole, 150)) worksOrRefuses(() => parsePdk(text, 'p.yaml'));
  });
});
