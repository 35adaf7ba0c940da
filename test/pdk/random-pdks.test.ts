import { describe, expect, it } from 'vitest';
import { DEVICES } from '../../src/devices/registry.js';
import { build } from '../../src/flow/build.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { checkGds } from '../../src/verify/check.js';
import { faultsOf } from '../support/dies.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { randomDesignFor, randomPdk } from '../support/random-pdks.js';

describe.each(Array.from({ length: caseCount(3) }, (_, index) => 13 + index))('random process %i', (seed) => {
  const pdk = randomPdk(seed);
  const design = randomDesignFor(pdk, seed, 3);
  let result: ReturnType<typeof build>;
  const drafted = () => (result ??= build(design, pdk, { stage: 'draft' }));

  it('gives a draft that passes DRC and LVS', () => {
    expect(faultsOf(drafted())).toEqual([]);
  });

  it.skipIf(!hasKlayout)('and passes the exported decks', () => {
    expect(klayoutVerdicts([{ gds: drafted().gds, pdk, design }])).toMatchObject([{ rules: [], match: true }]);
  });
});

it("keeps a wide top plate clear of the bottom plate's vias, where these pass through its metal", () => {
  const pdk = randomPdk(76);
  expect(pdk.rules).toMatchObject([{ layer: pdk.roles.topPlate, check: 'minSpace' }]);
  const cell = DEVICES.size(pdk, { type: 'capacitor', value: 2e-12, dimensions: {}, frequencyHz: 2e9 });
  expect(checkGds(cellToLibrary('C1', cell, pdk), pdk).violations).toEqual([]);
});

it("keeps the vias of a pad's lead clear of the bridge's beside them", () => {
  const pdk = randomPdk(115);
  expect(faultsOf(build(randomDesignFor(pdk, 115, 2), pdk, { stage: 'draft' }))).toEqual([]);
});
