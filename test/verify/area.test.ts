import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { flatten } from '../../src/gds/flatten.js';
import { readGds } from '../../src/gds/read.js';
import { writeGds } from '../../src/gds/write.js';
import { isAxial } from '../../src/geometry/edges.js';
import { edgesOfRings } from '../../src/geometry/polygons.js';
import { measureArea } from '../../src/verify/area.js';
import { Drawing } from '../support/drawing.js';
import { ipd3 } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { variedLibrary } from '../support/gds.js';
import { hasKlayout, klayoutAreas } from '../support/klayout.js';
import { referenceFile } from '../support/outside.js';

/** Exactly on a rectilinear layer, and within 0.2 % on any other. */
function expectKlayoutsAreas(files) {
  const peers = klayoutAreas(files.map(({ bytes }) => bytes));
  for (const [index, { name, bytes }] of files.entries()) {
    const library = readGds(bytes, name);
    const { layers, bboxUm, topCells, databaseUnitNm } = measureArea(library);
    const peer = peers[index];
    const drawn = flatten(library).layers;
    expect(topCells.toSorted(), name).toEqual(peer.topCells.toSorted());
    for (const [side, value] of bboxUm.entries()) {
      expect(Math.abs(value - peer.bboxUm[side]), name).toBeLessThan(0.0035 * databaseUnitNm);
    }
    const keys = layers.map(({ layer, datatype }) => `${layer}/${datatype}`);
    expect(keys.filter((_, at) => layers[at].areaUm2 > 0).sort(), name).toEqual(Object.keys(peer.areasUm2).sort());
    for (const [at, { areaUm2 }] of layers.entries()) {
      const tolerance = edgesOfRings(drawn[at].polygons).every(isAxial) ? 1e-13 : 2e-3;
      const error = Math.abs(areaUm2 - (peer.areasUm2[keys[at]] ?? 0));
      expect(error, `${name}, layer ${keys[at]}`).toBeLessThanOrEqual(tolerance * areaUm2);
    }
  }
}

describe('area', () => {
  it('counts overlaps once, and names the layers that the PDK knows', () => {
    const drawing = new Drawing(ipd3()).box('M3', 0, 0, 30, 10).box('M3', 20, 0, 40, 20).text('NAME', 'far', 900, 900);
    drawing.cell.polygons.push({ ...drawing.cell.polygons[0], datatype: 9 });
    expect(measureArea(drawing.library, ipd3())).toMatchObject({
      bboxUm: [0, 0, 40, 20],
      bboxAreaMm2: 0.0008,
      layers: [
        { layer: 5, datatype: 0, name: 'M3', areaUm2: 600, density: 0.75 },
        { layer: 5, datatype: 9, name: undefined, areaUm2: 300 },
      ],
    });
  });

  it.skipIf(!hasKlayout)('agrees with KLayout on random paths, placements, arrays and units', () => {
    const files = Array.from({ length: caseCount(40) }, (_, seed) => {
      const unitM = [1e-9, 2.5e-10, 1e-8][seed % 3];
      const library = { ...variedLibrary(seed, { rectilinear: seed % 2 === 0 }), unitM, unitInUserUnits: unitM * 1e6 };
      return { name: `seed ${seed}`, bytes: writeGds(library) };
    });
    expectKlayoutsAreas(files);
  });

  const folder = referenceFile('gds');
  it.skipIf(!hasKlayout || !folder)('agrees with KLayout on the public reference files', () => {
    const names = readdirSync(folder).filter((name) => /\.gds(\.gz)?$/.test(name));
    expect(names.length).toBeGreaterThan(0);
    expectKlayoutsAreas(names.map((name) => ({ name, bytes: readFileSync(join(folder, name)) })));
  });
});
