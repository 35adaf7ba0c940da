import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadPdk } from '../../src/apps/node/load.js';
import { DEVICES } from '../../src/devices/registry.js';
import { solveBranches } from '../../src/devices/windings.js';
import { strapWiring } from '../../src/document/strap-wiring.js';
import { rectGap } from '../../src/geometry/shapes.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { conductorRects } from '../../src/layout/rects.js';
import { projectRoot } from '../support/outside.js';

const fixture = (name) => loadPdk(join(projectRoot, 'test', 'pdk', 'fixtures', `${name}.yaml`));
const gan = fixture('gan-air-bridge');
const SPIRAL = { type: 'inductor', dimensions: { turns: 2.5, widthUm: 300, heightUm: 300, traceUm: 16, spaceUm: 10 } };

describe('a strapped coil', () => {
  it('has the resistance of its two metals in parallel', () => {
    const ohms = (pdk) => solveBranches(pdk, DEVICES.draw(pdk, SPIRAL, 1e9), [[0, 1]], 1e6).resistanceOhm[0][0];
    const [thickS, thinS] = [4.1e7 * 4e-6, 1 / 0.025];
    expect(ohms(gan) / ohms({ ...gan, straps: undefined })).toBeCloseTo(thickS / (thickS + thinS), 1);
  });
});

describe('a strapped wire', () => {
  const wire = (layer, ...ends) => ({
    layer,
    widthNm: 20_000,
    points: ends.map(([x, y]) => ({ x: 1000 * x, y: 1000 * y })),
  });
  const net = (name, ...wires) => ({ net: name, conductors: conductorsOf({ wires }) });

  it('gives way to a part and to another net, and is joined on either side of them', () => {
    const part = { x0: 900_000, y0: -50_000, x1: 1_000_000, y1: 50_000 };
    const nets = [net('a', wire('MET2', [0, 0], [950, 0])), net('b', wire('MET1', [400, -100], [400, 100]))];
    const [{ conductors }, other] = strapWiring(gan, nets, [part], () => false);
    const below = conductorRects(gan, conductors).filter(({ layer }) => layer === 'MET1');
    for (const obstacle of [part, conductorRects(gan, other.conductors)[0].rect])
      expect(Math.min(...below.map(({ rect }) => rectGap(rect, obstacle)))).toBe(6000);
    const xs = conductors.vias.map(({ at }) => at.x);
    expect([xs.filter((x) => x < 400_000).length, xs.filter((x) => x > 400_000).length]).toEqual([3, 4]);
  });
});

describe('a coil on another metal than the wires', () => {
  it('ends on the wiring metals, with the inductance that it has without those leads', () => {
    const copper = fixture('thick-copper');
    const cell = DEVICES.draw(copper, SPIRAL, 1e9);
    const bare = DEVICES.draw({ ...copper, roles: { ...copper.roles, wire: 'CU3' } }, SPIRAL, 1e9);
    expect(cell.terminals.map(({ layer }) => layer)).toEqual(['CU2', 'AL1']);
    expect(cell.achieved).toBe(bare.achieved);
  });
});
