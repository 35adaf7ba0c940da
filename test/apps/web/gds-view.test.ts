import { writeFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import type { ViewServer } from '../../../src/apps/node/view-server.js';
import { scratchFile } from '../../support/outside.js';
import { drag, dropFile, hasBrowser, launch, openPage, openTab, painted, textOf } from './browser.js';
import { manyPolygons } from './many-polygons.js';
import { serveFile } from './served.js';
import { smallPage } from './small-page.js';

describe.skipIf(!hasBrowser())('the GDSII viewer', () => {
  const WAIT = { timeout: 60_000 };
  let browser: Browser;
  let server: ViewServer | undefined;
  let page: Page;
  let faults: string[];

  async function serve(name, bytes) {
    const served = await serveFile(name, bytes);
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

  it('shows layers, areas and cells, measures, and shows one cell alone', async () => {
    await serve('small.gds', smallPage().gds);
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
  });

  it('hides layers, redraws after a pan, and follows the file on disk', async () => {
    const path = await serve('many.gds', manyPolygons(20_000));
    await expect.poll(() => textOf(page, '.panel'), WAIT).toContain('101/0 5,000 240000.0');
    const all = await inked();
    await page.getByRole('checkbox', { name: '101/0' }).click();
    await drawn();
    expect((await inked()) / all).toBeCloseTo(0.75, 1);
    await drag(page, [100, 300], [950, 300]);
    await drawn();
    expect((await inked()) / all).toBeLessThan(0.3);
    writeFileSync(path, manyPolygons(800));
    await expect.poll(() => textOf(page, '.heading'), WAIT).toContain('800 polygons');
  });

  it('opens a file dropped on the shared page, refuses a broken one, and goes back', async () => {
    const { url, gds } = smallPage();
    ({ page, faults } = await openPage(browser, url, { offline: true }));
    await page.locator('.die').waitFor();
    await dropFile(page, scratchFile('dropped.gds', manyPolygons(400)));
    await expect.poll(() => textOf(page, '.heading'), WAIT).toBe('dropped.gds 400 polygons, 4 layers');
    await drawn();
    expect(await inked()).toBeGreaterThan(0);
    await dropFile(page, scratchFile('cut.gds', gds.subarray(0, 200)));
    await expect.poll(() => textOf(page, '.notice'), WAIT).toMatch(/^cut.gds: .*byte/i);
    await page.getByRole('button', { name: 'Back' }).click();
    expect(await page.locator('.die').isVisible()).toBe(true);
  });
});
