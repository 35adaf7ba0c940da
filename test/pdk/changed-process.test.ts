import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { build } from '../../src/flow/build.js';
import { readGds } from '../../src/gds/read.js';
import { parsePdk } from '../../src/pdk/parse-pdk.js';
import { faultsOf } from '../support/dies.js';
import { example, ipd3With } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { randomDesign } from '../support/netlists.js';
import { projectRoot } from '../support/outside.js';

const NAMES = { M1: 'Bottom', VIA1: 'Cut12', M2: 'Middle', VIA2: 'Cut23', M3: 'Thick', RES: 'TaN', PAD: 'Window' };
const MARKERS = { IND: 'CoilId', CAP: 'MimId', NAME: 'Label', OUTLINE: 'Boundary' };

const OTHER_FIGURES = `
extends: renamed
grid: 0.2um
pinDatatype: 2
dieEdge: 45um
layers:
  Bottom: { gds: 31/4, thickness: 1.5um, minWidth: 7um, minSpace: 7.4um }
  Cut12: { gds: 32/4, size: 4.2um, minSpace: 7um, enclosure: 3um }
  Middle: { gds: 33/4, z: 2.8um, thickness: 1um, minWidth: 8um, minSpace: 7um }
  Cut23: { gds: 34/4, size: 9um, minSpace: 8um, enclosure: 3.4um }
  Thick: { gds: 35/4, z: 9um, thickness: 6um, minWidth: 12.2um, minSpace: 11.4um, conductivity: 4.1e7 S/m }
  TaN: { gds: 36/4, sheetResistance: 8 ohm/sq, contactOverlap: 7um, minWidth: 7um, minSpace: 8um }
  Window: { gds: 37/4, enclosure: 8um, minWidth: 70um, minSpace: 30um }
  CoilId: { gds: 90/1 }
  MimId: { gds: 90/2 }
  Label: { gds: 91/0 }
  Boundary: { gds: 235/0 }
dielectrics: { dielectric1: { thickness: 2.8um } }
capacitor: { perArea: 0.198 fF/um2, perEdge: 0.07 fF/um, bottomEnclosure: 4.6um }
pads: { probe: { size: 95um, pitch: 175um } }
`;

function changedPdk() {
  const renamed = readFileSync(join(projectRoot, 'pdk', 'ipd3', 'pdk.yaml'), 'utf8').replace(
    /\b[A-Z][A-Z\d]+\b/g,
    (name) => ({ ...NAMES, ...MARKERS })[name] ?? name,
  );
  return parsePdk(OTHER_FIGURES, 'other.yaml', (file) => ({ text: renamed, file }));
}

describe('the divider on a process with other layer names, numbers, grid, thicknesses and rules', () => {
  const { design } = example('dual-band-wilkinson');
  const pdk = changedPdk();
  let result: ReturnType<typeof build>;
  beforeAll(() => {
    result = build(design, pdk, { stage: 'draft' });
  });

  it('is clean, on the new layers and the new grid', () => {
    expect(result.report.checks).toMatchObject({ violations: [], lvs: { match: true } });
    const polygons = readGds(result.gds, 'other.gds').cells.flatMap((cell) => cell.polygons);
    const drawn = new Set(polygons.map(({ layer, datatype }) => `${layer}/${datatype}`));
    expect([...drawn].sort().join(' ')).toBe('235/0 31/4 32/4 33/4 34/4 35/4 36/4 37/4 90/1 90/2');
    expect(polygons.flatMap(({ points }) => points).filter(({ x, y }) => x % 200 || y % 200)).toEqual([]);
  });

  it('reaches each value', () => {
    for (const { name, type, target, achieved } of result.report.components) {
      const ratios =
        type === 'common-inductor' ? [achieved.even / target.even, achieved.odd / target.odd] : [achieved / target];
      for (const ratio of ratios)
        expect(Math.abs(ratio - 1), name).toBeLessThan(type.endsWith('inductor') ? 0.02 : 0.01);
    }
  });

  it.skipIf(!hasKlayout)('is clean to KLayout too', () => {
    expect(klayoutVerdicts([{ gds: result.gds, pdk, design }])).toMatchObject([{ rules: [], match: true }]);
  });
});

describe.each([
  ['those rules', changedPdk()],
  ['a greatest width', ipd3With('layers: { M3: { minWidth: 6um, minSpace: 7um, maxWidth: 90um } }')],
])('auto dies on a process with %s', (_, pdk) => {
  it.each(Array.from({ length: caseCount(1) }, (_, index) => 2001 + index))(
    'route and pass DRC and LVS (seed %i)',
    (seed) => {
      expect(faultsOf(build(randomDesign(seed, 8), pdk, { stage: 'draft' }))).toEqual([]);
    },
  );
});
