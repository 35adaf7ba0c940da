import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { serveView, type ViewServer } from '../../../src/apps/node/view-server.js';
import { viewedFile } from '../../../src/apps/node/view-source.js';
import { readGds } from '../../../src/gds/read.js';
import { writeGds } from '../../../src/gds/write.js';
import { rectCorners } from '../../../src/geometry/shapes.js';
import { scratchFile } from '../../support/outside.js';
import { drag, dropFile, hasBrowser, isFirefox, launch, openPage, openTab, painted, textOf } from './browser.js';
import { FILLED_DIES } from './filled-dies.js';
import { manyPolygons } from './many-polygons.js';
import { RC_DESIGN, rcDie } from './rc-die.js';
import { serveFile } from './served.js';
import { smallPage } from './small-page.js';

describe.skipIf(!hasBrowser())('the GDSII viewer', () => {
  const WAIT = { timeout: 60_000 };
  let browser: Browser;
  let server: ViewServer | undefined;
  let page: Page;
  let faults: string[];

  async function serve(name, bytes, flags) {
    const served = await serveFile(name, bytes, flags);
    server = served;
    ({ page, faults } = await openPage(browser, served.url));
    await drawn();
    return served.path;
  }
  async function drawn() {
    await painted(page);
    await page.locator('.gds-picture[aria-busy=false] canvas:not([hidden])').nth(1).waitFor();
  }
  /** The fraction of the sharp bitmap's pixels that have ink. */
  const inked = () =>
    page
      .locator('.gds-picture canvas')
      .last()
      .evaluate((canvas) => {
        const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
        context.drawImage(canvas, 0, 0);
        const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((level, index) => index % 4 === 3 && level > 0).length / (canvas.width * canvas.height);
      });

  const says = (selector, text) => expect.poll(() => textOf(page, selector), WAIT).toMatch(text);
  /** The x and y at the middle of the picture, in µm, as the read-out gives them. */
  async function middleUm() {
    const { x, y, width, height } = await page.locator('.viewport').boundingBox();
    await painted(page);
    await page.mouse.move(x + width / 2, y + height / 2, { steps: 2 });
    return (await textOf(page, '.position'))
      .replaceAll('−', '-')
      .match(/-?[\d.]+/g)
      .map((um) => Math.round(um) + 0);
  }
  /** With a sliver of M2 centred at (151, 160) µm. */
  function withSliver(gds) {
    const library = readGds(gds, 'rc.gds');
    const points = rectCorners({ x0: 150_500, y0: 150_000, x1: 151_500, y1: 170_000 });
    library.cells.at(-1).polygons.push({ layer: 3, datatype: 0, points });
    return writeGds(library);
  }
  const markerReport = (count) => {
    const item = (_, at) =>
      `<item><category>M2.'a.1'</category><cell>rc</cell><values><value>edge: (${at % 100},${Math.floor(at / 100)};${(at % 100) + 0.5},${Math.floor(at / 100)})</value></values></item>`;
    return `<report-database><top-cell>rc</top-cell><items>${Array.from({ length: count }, item).join('')}</items></report-database>`;
  };

  beforeAll(async () => {
    browser = await launch();
  });
  afterEach(async () => {
    await page.context().close();
    await server?.close();
    server = undefined;
    expect(faults).toEqual([]);
  });
  afterAll(() => browser.close());

  it('shows layers, areas and cells, measures, shows one cell alone, and keeps the place when the file is saved', async () => {
    const path = await serve('small.gds', smallPage().gds);
    await expect.poll(() => textOf(page, '.panel'), WAIT).toMatch(/800 × 600 µm = 0.48 mm².*3\/0 M2 3 7500.0 1.56 %/);
    await openTab(page, 'Cells');
    expect(await textOf(page, '.panel')).toMatch(/_L1_\w+ 56 × 56 3136 3/);
    await page.getByRole('button', { name: 'L1' }).click();
    await expect.poll(() => textOf(page, '.heading'), WAIT).toMatch(/cell \w+_L1_\w+, 3 polygons/);
    await drawn();
    const { x, y, width, height } = await page.locator('.viewport').boundingBox();
    await page.keyboard.press('r');
    for (const downPx of [36, height - 37]) await page.mouse.click(x + width / 2, y + downPx);
    expect(await textOf(page, '.reading')).toBe('56 µm (Δx 0, Δy −56)');
    await page.keyboard.press('g');
    await page.keyboard.type('12, -7 um\n');
    expect(await middleUm()).toEqual([12, -7]);
    const library = readGds(readFileSync(path), path);
    library.cells.find(({ name }) => name.includes('_L1_')).polygons.push(library.cells[0].polygons[0]);
    writeFileSync(path, writeGds(library));
    await says('.heading', /cell \w+_L1_\w+, 4 polygons/);
    expect(await middleUm()).toEqual([12, -7]);
  });

  it('hides layers, redraws after a pan, and follows the file on disk', async () => {
    const path = await serve('many.gds', manyPolygons(20_000));
    await expect.poll(() => textOf(page, '.panel'), WAIT).toContain('101/0 5,000 240000.0');
    const all = await inked();
    await says('.heading', /DRC not run/);
    await page.keyboard.press('1');
    expect(await page.getByRole('checkbox', { name: '101/0' }).isChecked()).toBe(false);
    await drawn();
    expect((await inked()) / all).toBeCloseTo(0.75, 1);
    await drag(page, [100, 300], [950, 300]);
    await drawn();
    expect((await inked()) / all).toBeLessThan(0.3);
    writeFileSync(path, manyPolygons(800));
    await expect.poll(() => textOf(page, '.heading'), WAIT).toContain('800 polygons');
  });

  it('lists faults, markers and differences, and zooms to them by mouse and by key', async () => {
    const gds = rcDie();
    const [design, markers, diff] = [
      ['rc.yaml', RC_DESIGN.replace('1pF', '2pF')],
      ['deck.lyrdb', markerReport(5000)],
      ['built.gds', gds],
    ].map(([name, data]) => scratchFile(name, data));
    const path = await serve('edited.gds', withSliver(gds), { design, markers, diff });
    await says('.heading', /DRC \d violations? LVS \d mismatch(es)? Report 5,000 markers Masks differ on 1 layer ipd3/);
    await page.getByRole('treeitem', { name: 'M2 only in A 20 µm²' }).click();
    await page.getByRole('treeitem', { name: '20 µm², at (151, 160) µm' }).click();
    expect(await middleUm()).toEqual([151, 160]);
    await page.getByRole('treeitem', { name: 'M2 › a.1' }).click();
    for (const key of ['PageDown', 'ArrowUp']) await page.keyboard.press(key);
    await says('.card', /M2 › a.1: 14 of 5,000/);
    for (const key of ['End', 'ArrowUp', 'ArrowUp', '[']) await page.keyboard.press(key);
    expect(await middleUm()).toEqual([98, 49]);
    expect(await page.getByRole('treeitem').count()).toBeLessThan(80);
    await page.keyboard.press('Escape');
    await page.locator('.viewport').click();
    await says('.card', /of 5,000/);

    for (const [file, data] of [
      [path, gds],
      [design, RC_DESIGN],
      [markers, markerReport(0)],
    ])
      writeFileSync(file, data);
    await says('.heading', /DRC clean LVS matches Report empty Masks the same/);
    const { port } = server;
    await server.close();
    await says('.connection', /has stopped/);
    writeFileSync(path, withSliver(gds));
    server = await serveView(viewedFile(path, undefined, { design, markers, diff }), port);
    await says('.heading', /DRC \d violation/);
    await says('.review', /has changed since deck.lyrdb was read/);
    rmSync(markers);
    await says('.review', /under ipd3 LVS .* Masks .*deck.lyrdb/);
    // The browser logs each request that found no server, or no file.
    faults = faults.filter((fault) => !/ERR_|events|status of 500/.test(fault));
  });

  it('checks a dropped file under --pdk, under a chosen process and under a dropped one, and against a dropped design', async () => {
    await serve('many.gds', manyPolygons(400), { pdk: scratchFile('strict.yaml', 'extends: ipd3\ndieEdge: 200um\n') });
    await dropFile(page, scratchFile('rc.gds', rcDie()));
    await says('.heading', /^rc.gds.*DRC \d+ violations LVS not run strict/);
    await dropFile(page, scratchFile('rc.yaml', RC_DESIGN));
    await page.getByRole('combobox', { name: 'Process' }).selectOption('ipd3');
    await says('.heading', /DRC clean LVS matches ipd3/);
    await dropFile(page, scratchFile('typo.yaml', 'extends: ipd3\ndieEgde: 1um\n'));
    await says('.review', /DRC not run typo.yaml:2: /);
    await page.getByRole('button', { name: 'Compare with previous' }).click();
    await says('.review', /Masks differ on \d+ layers A is this file, and B is many.gds/);
  });

  it.skipIf(isFirefox)('draws 1.1 million squares in nested, turned arrays', async () => {
    await serve('filled.gds', writeGds(FILLED_DIES['nested arrays turned by 30°']));
    await says('.heading', /1,102,500 polygons/);
    expect(await inked()).toBeGreaterThan(0.1);
  });

  it('opens a file dropped on the shared page, refuses a broken one, and goes back', async () => {
    const { url, gds } = smallPage();
    ({ page, faults } = await openPage(browser, url, { offline: true }));
    await page.locator('.die').waitFor();
    await dropFile(page, scratchFile('deck.lyrdb', markerReport(3)));
    await says('.heading', /polygons.*DRC (clean|\d+ viol).*Report 3 markers/);
    await dropFile(page, scratchFile('dropped.gds', manyPolygons(400)));
    await expect
      .poll(() => textOf(page, '.heading'), WAIT)
      .toMatch(/^dropped.gds 400 polygons, 4 layers DRC not run LVS/);
    await drawn();
    expect(await inked()).toBeGreaterThan(0);
    await dropFile(page, scratchFile('cut.gds', gds.subarray(0, 200)));
    await expect.poll(() => textOf(page, '.notice'), WAIT).toMatch(/^cut.gds: .*byte/i);
    await says('.heading', /Not checked/);
    await page.getByRole('button', { name: 'Back' }).click();
    expect(await page.locator('.die').isVisible()).toBe(true);
  });

  it('hides a layer in a lit net too', async () => {
    ({ page, faults } = await openPage(browser, smallPage().url));
    await openTab(page, 'Nets');
    await page.locator('.panel tbody tr').first().click();
    const lit = () =>
      page.locator('.selected [data-layer]').evaluateAll((groups) => groups.map(({ dataset }) => dataset.layer));
    const [first, ...others] = await lit();
    await page.getByRole('checkbox', { name: first, exact: true }).click();
    expect(await lit()).toEqual(others);
  });
});
