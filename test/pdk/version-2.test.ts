import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { viaStack } from '../../src/devices/via-stack.js';
import { wiringRules } from '../../src/devices/wiring-rules.js';
import { parseProcess, processChanges, processLines, withRulesOf } from '../../src/document/process-record.js';
import { doubtsAbout } from '../../src/pdk/doubts.js';
import { parsePdk } from '../../src/pdk/parse-pdk.js';
import { layerNamed, resistorKinds, viasBetween } from '../../src/pdk/pdk.js';
import { upgradedPdk } from '../../src/pdk/upgrade.js';
import { pdkText } from '../../src/report/pdk-text.js';
import { mutations } from '../support/mutations.js';
import { projectRoot } from '../support/outside.js';
import { refusal, worksOrRefuses } from '../support/refusal.js';

const readBase = (name) => ({ text: readFileSync(join(projectRoot, 'pdk', name, 'pdk.yaml'), 'utf8'), file: name });
const changed = (base, changes = '') => parsePdk(`extends: ${base}\n${changes}`, 'changed.yaml', readBase);
const ORIGIN = { x: 0, y: 0 };

describe.each(['ipd3', 'sg13g2', 'gaas2', 'glass3'])('%s', (name) => {
  const pdk = changed(name);

  it('is consistent, and survives the record of a saved die', () => {
    expect(doubtsAbout(pdk)).toEqual([]);
    expect(parseProcess(processLines(pdk).join('\n'))).toEqual({
      ...pdk,
      figures: expect.arrayContaining(pdk.figures),
    });
  });

  it('is the same process once written as one file of version 2', () => {
    const text = `extends: ${name}\ndescription: "a: b, #c"\ngrid: 0.005um`;
    const whole = upgradedPdk(text, 'changed.yaml', readBase);
    expect(parsePdk(whole, 'whole.yaml')).toEqual({ ...parsePdk(text, 'changed.yaml', readBase), version: 2 });
  });

  it('throws only its own error when damaged', () => {
    for (const text of mutations(readBase(name).text, 12)) worksOrRefuses(() => parsePdk(text, 'p.yaml'));
  });
});

describe('version 2', () => {
  it("names a source for each of IHP's figures, and gives the resistances of IHP's formula", () => {
    const pdk = changed('sg13g2');
    expect(pdk.figures.filter(({ source, reference }) => source !== 'assumed' && !reference)).toEqual([]);
    expect(pdkText(pdk)).toContain('minWidth 2um (rules TM2.a)');
    const [{ sheetOhmPerSquare, widthOffsetNm, endOhmM }] = resistorKinds(pdk);
    expect((sheetOhmPerSquare * 1270) / (20_000 + widthOffsetNm) + (2 * endOhmM) / 20e-6).toBeCloseTo(20, 1);
    expect(wiringRules(pdk)).toMatchObject({ wireNm: 15_000, spaceNm: 5000, pitchNm: 20_000 });
  });

  it('ends a via on a plate, and joins metals given in either order', () => {
    const pdk = changed('glass3');
    expect(viasBetween(pdk, 'M2', 'TOP')).toMatchObject([
      { name: 'VIA1', below: 'TOP', zBottomNm: 2600, thicknessNm: 5400 },
    ]);
    expect(viaStack(pdk, 'M3', 'M1', ORIGIN, 30_000, 30_000)).toMatchObject({ bottom: 'M1', top: 'M3' });
    expect(resistorKinds(pdk)).toEqual([]);
  });

  it('draws one opening, and few fine cuts at the space of an array', () => {
    expect(viaStack(changed('gaas2'), 'M1', 'M2', ORIGIN, 40_000, 20_000).cuts).toEqual([
      { layer: 'VIA', rect: { x0: -18_000, y0: -8000, x1: 18_000, y1: 8000 } },
    ]);
    const pdk = changed('sg13g2');
    expect(viaStack(pdk, 'Metal1', 'TopMetal1', ORIGIN, 40_000, 40_000).cuts).toHaveLength(5 * 16 * 16);
    const [first, second] = viaStack(pdk, 'Metal1', 'Metal2', ORIGIN, 3000, 3000).cuts;
    expect(second.rect.y0 - first.rect.y1).toBe(290);
  });

  it('keeps the rules that a die was drawn by, in every section', () => {
    const drawnOn = changed('sg13g2');
    const today = changed(
      'sg13g2',
      'wiring: { width: 20um }\nresistors: { Rppd: { sheetResistance: 250 ohm/sq, contact: { gap: 1um } } }',
    );
    expect(processChanges(drawnOn, withRulesOf(drawnOn, today)).join()).toMatch(/sheetResistance/);
    expect(withRulesOf(drawnOn, today)).toMatchObject({
      wiring: { widthNm: 15_000 },
      resistors: [{ sheetOhmPerSquare: 250, contact: { gapNm: 200 } }, {}],
    });
  });

  it('extends and is extended by version 1', () => {
    expect(changed('sg13g2', 'version: 1\nroles: { underpass: Metal5 }')).toMatchObject({
      version: 2,
      roles: { underpass: 'Metal5' },
    });
    expect(changed('ipd3', 'version: 2\nroles: { crossing: [M1, M2] }').straps).toEqual({ underpass: ['M2'] });
    expect(layerNamed(changed('sg13g2', 'layers: { TopVia1: { enclosure: 1um } }'), 'TopVia1').enclosureNm).toBe(1000);
  });

  it.each([
    ['ipd3', 'version: 3\nnovelty: 1', /^changed\.yaml:2: this PDK is version 3/],
    ['glass3', 'roles: { crossing: TOP }', /^changed\.yaml:2: roles\.crossing: TOP is a plate/],
    ['glass3', 'roles: { crossing: M2 }', /has to cross/],
    ['glass3', 'roles: { ground: backMetal }', /needs a layer of kind backVia/],
    ['glass3', 'layers: { VIA1: { stopsOn: none } }', /no vias lead from TOP up to M2/],
    ['gaas2', 'backMetal: none', /needs a "backMetal"/],
    ['gaas2', 'capacitor: { opening: M1 }', /not a layer of kind mask/],
    ['sg13g2', 'resistors: { Rppd: { contact: { via: Via1 } } }', /does not lead up from GatPoly/],
    ['sg13g2', 'resistors: { Rppd: { contact: { gap: 0.201um } } }', /off the grid/],
  ])('refuses on %s: %s', (base, changes, message) => {
    expect(refusal(() => changed(base, changes))).toMatch(message);
  });
});
