import { expect, it } from 'vitest';
import { viewerHtml } from '../../../src/apps/node/viewer-html.js';
import { unpackPageData } from '../../../src/apps/web/page-data.js';
import { seededRandom } from '../../../src/base/random.js';
import { touchstone } from '../../../src/rf/touchstone.js';
import { smallDie, smallReport } from '../../report/small-die.js';
import { ipd3 } from '../../support/fixtures.js';

/** Noise, which no compression can shrink. */
async function pageWithSweep(ports, points) {
  const random = seededRandom(1);
  const noise = () => Float64Array.from({ length: ports * ports }, random);
  const frequenciesHz = Array.from({ length: points }, (_, index) => 1.7e9 + (index * 1e9) / (points - 1));
  const [layout, schematic] = [0, 1].map(() => ({
    portNames: Array.from({ length: ports }, (_, port) => `P${port}`),
    impedanceOhm: 50,
    frequenciesHz,
    s: frequenciesHz.map(() => ({ size: ports, re: noise(), im: noise() })),
  }));
  const pdk = ipd3();
  const result = {
    layout: smallDie(pdk),
    report: smallReport(),
    gds: Uint8Array.of(0, 255),
    networks: { layout, schematic },
  };
  const files = { svg: '', touchstone: touchstone(layout) };
  const html = viewerHtml(result, pdk, files);
  const data = await unpackPageData(/id="die"[^>]*>([^<]*)/.exec(html)[1]);
  return { bytes: Buffer.byteLength(html), data, files, layout };
}

it('holds eight ports over the usual sweep in under 1.5 MB', async () => {
  const { bytes, data, files, layout } = await pageWithSweep(8, 201);
  expect(bytes).toBeLessThan(1.5e6);
  expect(data.files).toEqual(files);
  expect(data.gds).toEqual(Uint8Array.of(0, 255));
  expect(data.networks.layout.s[200].im[63]).toBeCloseTo(layout.s[200].im[63], 6);
});

it("stays under 1.5 MB with the longest sweep, and keeps the goals' frequencies", async () => {
  const { bytes, data } = await pageWithSweep(3, 10_001);
  expect(bytes).toBeLessThan(1.5e6);
  expect(data.files.touchstone).toBeUndefined();
  expect(data.networks.layout.frequenciesHz).toEqual(expect.arrayContaining([1.7e9, 1.8e9, 2.4e9, 2.7e9]));
});
