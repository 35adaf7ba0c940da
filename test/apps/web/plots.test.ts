import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { webPage } from '../../../src/apps/node/web-assets.js';
import { smallReport } from '../../report/small-die.js';
import { projectRoot, scratchFile } from '../../support/outside.js';
import {
  drag,
  dropFile,
  hasBrowser,
  isFirefox,
  launch,
  openPage,
  openTab,
  painted,
  pixelOf,
  textOf,
} from './browser.js';
import { seriesResistor, smallPage } from './small-page.js';

describe.skipIf(!hasBrowser())('the plots and the keyboard', () => {
  const WAIT = { timeout: 30_000 };
  let browser: Browser;
  let page: Page;
  let faults: string[];
  let visit: (url: string) => Promise<unknown>;

  async function open(reportChanges, dieChanges, tab = 'S-parameters') {
    await visit(smallPage(reportChanges, dieChanges).url);
    await openTab(page, tab);
    await painted(page);
  }
  /** The first plot's dB and GHz, as it tells a screen reader. */
  async function scales() {
    await painted(page);
    const label = await page.locator('.plot [role=img]').first().getAttribute('aria-label');
    return label
      .replaceAll('−', '-')
      .match(/-?[\d.]+/g)
      .map(Number);
  }
  async function dragOnPlot(from, to) {
    const { x, y, width, height } = await page.locator('.u-over').first().boundingBox();
    await drag(page, ...[from, to].map(([right, down]) => [x + right * width, y + down * height]));
  }
  const near = (values) => values.map((value) => expect.closeTo(value, 1));
  function flat(portNames, size) {
    const count = portNames.length ** 2;
    const matrix = { size: portNames.length, re: new Float64Array(count).fill(size), im: new Float64Array(count) };
    const network = { portNames, impedanceOhm: 50, frequenciesHz: [1e9, 1.8e9, 3e9], s: [matrix, matrix, matrix] };
    return { layout: network, schematic: network };
  }

  beforeAll(async () => {
    browser = await launch();
    ({ page, faults, visit } = await openPage(browser, 'about:blank', { offline: true }));
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => browser.close());

  it('zooms only the axis of the drag, and keeps the zoom until a double click', async () => {
    await open();
    expect(await scales()).toEqual([-40, 0, 1, 3]);
    await dragOnPlot([0.25, 0.5], [0.75, 0.53]);
    const zoomed = await scales();
    expect(zoomed).toEqual(near([-40, 0, 1.5, 2.5]));
    for (const name of ['S22', 'schematic']) await page.getByRole('checkbox', { name }).click();
    for (const tab of ['Area', 'S-parameters']) await openTab(page, tab);
    expect(await scales()).toEqual(zoomed);
    await dragOnPlot([0.5, 0.25], [0.51, 0.75]);
    expect((await scales()).map(Math.round).slice(0, 2)).toEqual([-30, -10]);
    expect((await scales()).slice(2)).toEqual(zoomed.slice(2));
    // Playwright's double click reaches Firefox as two single ones.
    await (isFirefox
      ? page.getByRole('button', { name: 'Reset zoom' }).click()
      : page.locator('.u-over').first().dblclick());
    expect(await scales()).toEqual([-40, 0, 1, 3]);
  });

  it('gives every trace of two pairs its own colour, and lowers the floor to them', async () => {
    const differential = [
      [0, 1],
      [2, 3],
    ];
    await open({ differential }, { networks: flat(['A', 'B', 'C', 'D'], 2e-4) });
    const inks = await page
      .locator('.readout .swatch')
      .evaluateAll((all) => all.map((it) => getComputedStyle(it).color));
    expect([inks.length, new Set(inks).size]).toEqual([14, 14]);
    expect(await textOf(page, '.readout')).toMatch(/Sdd11.*Sdd31.*Scd31.*Sdd33/);
    expect((await scales())[0]).toBe(-80);
  });

  it('shows a limit with all its digits, the corners, and the balance', async () => {
    const [goal] = smallReport().goals;
    const tight = { ...goal, parameter: 'S21', sense: 'above', limitDb: -0.96, valueDb: -0.9604, met: false };
    const measure = { kind: 'amplitude', unit: 'dB', limit: 0.1, value: 0 };
    const impliedGoals = [{ ...goal, parameter: 'S21/S31', limitDb: 0.1, measure }];
    await open({ goals: [goal, tight], impliedGoals }, { networks: flat(['A', 'B', 'C'], 10 ** (-0.9604 / 20)) });
    expect(await textOf(page, '.readout')).toContain('S21 −0.9604 ✗ ≥ −0.96');
    expect(await textOf(page, '.verdicts')).toContain('S11 ≤ −23 at 1.8 GHz ✓ −25.50 ✗ −25.50 to −21.90');
    expect(await page.getByRole('img', { name: 'S21/S31 amplitude in dB' }).count()).toBe(1);
  });

  it('lays a dropped measurement over the plots, judges it, maps its ports, and refuses a broken one', async () => {
    await open({}, {}, 'Parts');
    // In 50 Ω these are 0 and 0.01 / 0.962, whose mean is at −45.68 dB.
    await dropFile(page, scratchFile('load.s1p', '# GHz S RI R 75\n1.7 -0.2 0\n1.9 -0.19 0\n'));
    await expect.poll(() => textOf(page, '.measured'), WAIT).toContain('1 of 2 goals met as measured, 1 not judged');
    expect(await textOf(page, '.verdicts')).toMatch(/✓ −25.50 ✓ −45.68.*✓ −3.45 not judged/);
    expect(await page.locator('.smith .measured').count()).toBe(1);
    await page.getByRole('combobox', { name: 'Port 1' }).selectOption('P2');
    expect(await textOf(page, '.measured')).toContain('2 goals not judged: P1 was not measured');
    await dropFile(page, scratchFile('cut.s2p', '# GHz S RI R 50\n1 0 0 1\n'));
    await expect.poll(() => textOf(page, '.panel [role=alert]'), WAIT).toMatch(/^cut.s2p:2: /);
    await page.getByRole('button', { name: 'Remove' }).click();
    expect(await textOf(page, '.panel')).not.toMatch(/cut.s2p|not judged/);
  });

  it('updates a further trace set in place, also beside a draft', async () => {
    const contents = `import { NetworkTab } from './src/apps/web/network/network-tab.ts';
      globalThis.tab = new NetworkTab();
      document.body.replaceChildren(...document.querySelectorAll('style'), ...tab.render(
        { report: ${JSON.stringify(smallReport({ goals: [], corners: undefined }))} }, new AbortController().signal));`;
    const [{ text }] = buildSync({
      stdin: { contents, resolveDir: projectRoot },
      bundle: true,
      write: false,
      external: ['svgdom'],
    }).outputFiles;
    const html = webPage('sets', "script-src 'unsafe-inline'", [`<script>${text}</script>`]);
    await visit(pathToFileURL(scratchFile('sets.html', html)).href);
    async function estimate(ohmPerGhz) {
      const { s, ...network } = seriesResistor(ohmPerGhz);
      const plain = { ...network, s: s.map(({ size, re, im }) => ({ size, re: [...re], im: [...im] })) };
      await page.evaluate((network) => tab.setTraces('estimate', { network }), plain);
      await painted(page);
      await painted(page);
    }
    await estimate(5);
    await dragOnPlot([0.25, 0.5], [0.75, 0.5]);
    const [zoomed, canvas] = [await scales(), await page.locator('.plot canvas').first().elementHandle()];
    await page.getByRole('button', { name: '2.4 GHz' }).click();
    await estimate(50);
    expect(await textOf(page, '.readout')).toMatch(/^Estimate .*S21 −6.85/);
    expect([(await scales()).slice(2), await canvas.isVisible()]).toEqual([zoomed.slice(2), true]);
  });

  it('shows long names whole', async () => {
    const name = 'RF_INPUT_ANTENNA_SIDE';
    await open({}, { portName: name, networks: flat([name, 'P2'], 0.5) });
    const isWhole = (selector, frame) =>
      page.locator(selector, { hasText: name }).evaluate((node, frame) => {
        const range = document.createRange();
        range.selectNodeContents(node);
        const [own, around] = [range, node.closest(frame)].map((it) => it.getBoundingClientRect());
        return own.left >= around.left && own.right <= around.right;
      }, frame);
    expect([await isWhole('.names text', '.viewport'), await isWhole('.impedances span', '.panel')]).toEqual([
      true,
      true,
    ]);
    await openTab(page, 'Nets');
    expect(await isWhole('td', 'td')).toBe(true);
  });

  it('keeps the selection while Tab passes through the table', async () => {
    await open({}, {}, 'Parts');
    await page.mouse.click(...(await pixelOf(page, 250, 230)));
    while (!(await page.evaluate(() => document.activeElement.matches('tr')))) await page.keyboard.press('Tab');
    expect(await textOf(page, '.card.docked h3')).toMatch(/^in/);
    await page.keyboard.press('Space');
    expect(await textOf(page, '.card.docked h3')).toMatch(/^L1/);
  });

  it('measures by keyboard, with a cursor and a read-out', async () => {
    await open({}, {}, 'Parts');
    await page.keyboard.press('r');
    await expect.poll(() => textOf(page, '.position'), WAIT).toBe('x 400.0 y 300.0 µm');
    expect(await page.locator('.ruler .sight').isVisible()).toBe(true);
    // From the west edge of a bottom plate, at x = 392, to that of the next.
    const pxPerUm = (await pixelOf(page, 1, 0))[0] - (await pixelOf(page, 0, 0))[0];
    for (const key of ['ArrowLeft', 'Enter', ...Array(Math.round(12 * pxPerUm)).fill('ArrowLeft')])
      await page.keyboard.press(key);
    await expect.poll(() => textOf(page, '.reading'), WAIT).toBe('120 µm (Δx −120, Δy 0)');
  });

  it('says so when the file was cut short, wherever that was', async () => {
    const html = readFileSync(fileURLToPath(smallPage().url), 'utf8');
    for (const length of [1000, html.indexOf('id="die"') + 500, html.length - 100]) {
      await visit(pathToFileURL(scratchFile('cut.html', html.slice(0, length))).href);
      expect(await page.getByText('the file was cut short').isVisible()).toBe(true);
    }
  });
});
