import { describe, expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { DEVICES } from '../../src/devices/registry.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { emptyCell } from '../../src/gds/library.js';
import { ORIENTATIONS } from '../../src/geometry/transform.js';
import { cutAtCoils } from '../../src/verify/coils.js';
import { extractNetlist } from '../../src/verify/lvs/extract.js';
import { partGeometries } from '../../src/verify/lvs/part-geometry.js';
import { Masks } from '../../src/verify/masks.js';
import { point } from '../support/drawing.js';
import { ipd3, ipd3With } from '../support/fixtures.js';

const coil = (turns) => ({ widthNm: 430_000, heightNm: 490_000, traceNm: 12_000, turns });
const CELLS = [
  ...[0.25, 0.5, 0.75, 1].map((turns) => ['inductor', coil(turns)]),
  ...[1.25, 1.5, 1.75, 2, 3].map((turns) => ['inductor', { ...coil(turns), spaceNm: 14_000 }]),
  ['common-inductor', coil(0.25)],
  ...[0.5, 0.75, 1, 1.25].map((turns) => ['common-inductor', { ...coil(turns), spaceNm: 14_000 }]),
  ['capacitor', { widthNm: 70_000, heightNm: 50_000 }],
  ['resistor', { legs: 1, traceNm: 12_000, heightNm: 90_000 }],
  ...[2, 3, 4, 5].map((legs) => ['resistor', { legs, traceNm: 12_000, spaceNm: 14_000, heightNm: 90_000 }]),
];

describe("a part's placement and dimensions from its polygons", () => {
  it.each([
    ['ipd3', ipd3()],
    ['large landings', ipd3With('layers: { M2: { minArea: 1000um2 } }')],
  ])('are those that were drawn, on %s', (_, pdk) => {
    for (const [index, [type, dimensions]] of CELLS.entries()) {
      const library = cellToLibrary('part', drawCell(pdk, { type, dimensions, frequencyHz: 2e9 }), pdk);
      const placement = { ...ORIENTATIONS[index % ORIENTATIONS.length], origin: point(70, -9) };
      const references = [{ ...placement, cell: 'part', angleDeg: 90 * placement.quarterTurns, magnification: 1 }];
      const top = { ...emptyCell('top'), references };
      const masks = new Masks({ ...library, cells: [...library.cells, top] }, top, pdk);
      const [device] = extractNetlist(masks, cutAtCoils(masks)).devices;
      expect
        .soft(partGeometries(device, DEVICES.of({ type }), pdk), `${type} ${JSON.stringify(dimensions)}`)
        .toContainEqual({ placement, dimensions: expect.objectContaining(dimensions) });
    }
  });
});
