import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { VIOLATION } from '../../report/small-die.js';
import { drag, hasBrowser, isFirefox, launch, openPage, openTab, painted, pixelOf, saved, textOf } from './browser.js';
import { FILES, MARKUP_NAME, smallPage } from './small-page.js';

describe.skipIf(!hasBrowser())('the shared page', () => {
  let browser: Browser;
  let page: Page;
  let faults: string[];
  let visit: (url: string) => Promise<unknown>;

  async function open(reportChanges, colorScheme = 'light') {
    const made = smallPage(reportChanges);
    await page.emulateMedia({ colorScheme });
    await visit(made.url);
    await page.locator('.names text').first().waitFor();
    return made;
  }
  const clickAt = async (xUm, yUm) => page.mouse.click(...(await pixelOf(page, xUm, yUm)));
  const pxPerUm = async () => (await pixelOf(page, 1, 0))[0] - (await pixelOf(page, 0, 0))[0];
  const near = (values, digits = 0) => values.map((value) => expect.closeTo(value, digits));

  beforeAll(async () => {
    browser = await launch();
    ({ page, faults, visit } = await openPage(browser, 'about:blank', { offline: true, hasTouch: true }));
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => browser.close());

  it('fills the window, zooms about the pointer, pans, and fits again', async () => {
    await open();
    const fitted = await page.locator('.die').boundingBox();
    expect(fitted.height / (await page.locator('.viewport').boundingBox()).height).toBeGreaterThan(0.9);
    const scale = await pxPerUm();
    const anchor = (await pixelOf(page, 200, 450)).map(Math.round);
    await page.mouse.move(...anchor);
    const position = await textOf(page, '.position');
    expect(/^x (\S+) y (\S+) µm$/.exec(position).slice(1).map(Number)).toEqual(near([200, 450]));

    await page.mouse.wheel(0, -300);
    await expect.poll(pxPerUm).toBeCloseTo(2 * scale, 2);
    expect(await textOf(page, '.position')).toBe(position);
    const [length] = (await textOf(page, '.scale')).split(' ');
    expect((await page.locator('.scale-bar').boundingBox()).width).toBeCloseTo(length * 2 * scale, 0);

    const before = await pixelOf(page, 0, 0);
    await drag(page, anchor, [anchor[0] + 120, anchor[1] + 45]);
    expect(await pixelOf(page, 0, 0)).toEqual(near([before[0] + 120, before[1] + 45]));
    await page.keyboard.press('f');
    expect(await page.locator('.die').boundingBox()).toEqual(fitted);
  });

  // Playwright has no way to send two touches to Firefox.
  it.skipIf(isFirefox)('zooms about the middle of a pinch', async () => {
    await open();
    const scale = await pxPerUm();
    const [x, y] = await pixelOf(page, 300, 400);
    const session = await page.context().newCDPSession(page);
    const touch = (type, half) =>
      session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: half
          ? [
              { x: x - half, y },
              { x: x + half, y },
            ]
          : [],
      });
    await touch('touchStart', 50);
    for (const half of [80, 110, 150]) await touch('touchMove', half);
    await touch('touchEnd');
    await expect.poll(pxPerUm).toBeCloseTo(3 * scale, 1);
    expect(await pixelOf(page, 300, 400)).toEqual(near([x, y], -1));
  });

  it('measures between edges, square to them, and ignores the seam inside a wire', async () => {
    await open();
    await page.getByRole('button', { name: 'Ruler' }).click();
    await clickAt(250, 216);
    await clickAt(252, 183);
    expect(await textOf(page, '.reading')).toBe('38 µm (Δx 0, Δy −38)');
    await clickAt(42, 338);
    await clickAt(118, 412);
    expect(await textOf(page, '.reading')).toBe('106.301 µm (Δx 80, Δy 70)');
    // The ground strip starts at the middle of its pad, x = 80.
    await clickAt(41, 150);
    await clickAt(84, 150);
    expect(Number.parseFloat(await textOf(page, '.reading'))).toBeCloseTo(44, -0.3);
    await page.keyboard.press('Escape');
    await expect.poll(() => textOf(page, '.reading')).toBe('');
  });

  it('hides layers one by one', async () => {
    await open();
    const shown = (layer) => page.locator(`.mask [data-layer="${layer}"]`).isVisible();
    await page.getByRole('checkbox', { name: 'M3' }).click();
    expect([await shown('M1'), await shown('M3')]).toEqual([true, false]);
    await clickAt(500, 150);
    expect(await page.locator('.card.docked').isVisible()).toBe(false);
    await page.keyboard.press('1');
    await page.keyboard.press('3');
    expect([await shown('M1'), await shown('M3')]).toEqual([false, true]);
  });

  it('describes a part, and selects from the picture and from the table', async () => {
    await open();
    await page.mouse.move(...(await pixelOf(page, 300, 300)));
    expect(await textOf(page, '[role=tooltip]')).toMatch(
      /Target 1.5 nH Achieved 1.503 nH Error \+0.20 % Q 41.3.*Trace 20 µm Turns 2.5.*Area 0.03 mm²/,
    );
    await clickAt(300, 300);
    expect(await textOf(page, 'tr[aria-selected=true] td')).toBe('L1');

    await page.getByRole('grid').getByText('Lcom').click();
    expect(await textOf(page, '.card.docked')).toContain('2.1 nH / 450 pH');
    const { x, y, width, height } = await page.locator('.selected .frame').boundingBox();
    expect([x + width / 2, y + height / 2]).toEqual(near(await pixelOf(page, 420, 300)));
  });

  it('lights a net on all its layers', async () => {
    await open();
    const litLayers = () =>
      page.locator('.selected [data-layer]').evaluateAll((groups) => groups.map(({ dataset }) => dataset.layer));
    await clickAt(250, 230);
    expect(await textOf(page, '.card.docked h3')).toMatch(/^in/);
    expect(await litLayers()).toEqual(['M2', 'M3']);
    await clickAt(80, 450);
    expect(await litLayers()).toEqual(['M1', 'M3']);
  });

  it('keeps a name that looks like markup as text', async () => {
    await open();
    await clickAt(540, 300);
    expect(await textOf(page, '.card.docked h3')).toContain(MARKUP_NAME);
    for (const tab of await page.getByRole('tab').all()) {
      await tab.click();
      expect(await page.locator('img, [onerror]').count()).toBe(0);
    }
    expect(await page.title()).toBe('</title><b> · ipd');
  });

  it('shows the area against its budget, and the stack with assumed figures marked', async () => {
    await open({ die: { widthMm: 4.5, heightMm: 2.2, areaMm2: 9.9, areaLambda2: 6e-4, budgetMm2: 19.8 } });
    await openTab(page, 'Area');
    expect(await textOf(page, '.panel')).toMatch(
      /19.8 mm², of which the die takes 50.0 %.*coils 0.9000 9.1 %.*free 7.9200 80.0 %/,
    );
    const widths = await Promise.all(
      ['.area-bar', '.area-bar span:last-child'].map(async (bar) => (await page.locator(bar).boundingBox()).width),
    );
    expect(widths[1] / widths[0]).toBeCloseTo(0.4, 1);
    await openTab(page, 'Process');
    expect(await page.locator('.cross-section text').allTextContents()).toEqual(
      expect.arrayContaining(['10 µm*, 58 MS/m*', 'εr 2.65, tan δ 0.002*', 'εr 11.9*, 3000 Ω·cm*']),
    );
  });

  it('opens on the faults of a failed die, zooms to one, and names its mask as failed', async () => {
    await open({ name: 'small', status: 'failed-checks', checks: { violations: [VIOLATION] } });
    const scale = await pxPerUm();
    await page.getByRole('button', { name: 'DRC space at (400, 200) µm' }).click();
    const { x, y, width, height } = await page.locator('.viewport').boundingBox();
    expect(await pixelOf(page, 400, 200)).toEqual(near([x + width / 2, y + height / 2]));
    expect(await pxPerUm()).toBeGreaterThan(4 * scale);
    expect((await saved(page, 'GDS')).name).toBe('small.failed.gds');
  });

  it('reads out layout and schematic at the cursor, with goals and impedance', async () => {
    await open();
    await openTab(page, 'S-parameters');
    expect(await textOf(page, '.readout')).toContain('✓ ≤ −23.0');
    await painted(page);
    const { x, y, width, height } = await page.locator('.u-over').first().boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await expect.poll(() => textOf(page, '.frequency')).toBe('2 GHz');
    // 100 Ω and 10 Ω in series: S21 is 1/2 and 1/1.1.
    expect(await textOf(page, '.readout')).toContain('S21 −6.02 0.0° −0.83');
    expect(await textOf(page, '.impedances')).toContain('P1 150.0 + j0.0');
    expect(await page.locator('.smith .marks circle').first().getAttribute('cx')).toBe('50');
    await page.getByRole('checkbox', { name: 'S22' }).click();
    expect(await page.locator('.smith .marks circle').count()).toBe(1);
    expect(await textOf(page, '.panel')).toContain('simulated, not measured');
  });

  it("saves the build's files unchanged", async () => {
    const { gds } = await open({ name: 'small' });
    expect(await saved(page, 'GDS')).toEqual({ name: 'small.gds', bytes: Buffer.from(gds) });
    expect(await saved(page, 'SVG')).toEqual({ name: 'small.svg', bytes: Buffer.from(FILES.svg) });
    expect(await saved(page, 'Touchstone')).toEqual({ name: 'small.s2p', bytes: Buffer.from(FILES.touchstone) });
  });

  it('offers no S-parameters for a draft', async () => {
    await open({ stage: 'draft', goals: [], extraction: undefined });
    await openTab(page, 'S-parameters');
    expect(await textOf(page, '.panel')).toContain('A draft has no S-parameters');
    expect(await page.getByRole('button', { name: 'Touchstone' }).isDisabled()).toBe(true);
  });

  // Playwright cannot set it in Firefox.
  it.skipIf(isFirefox)('follows the dark setting until the user switches', async () => {
    await open({}, 'dark');
    const background = () => page.locator('body').evaluate((body) => getComputedStyle(body).backgroundColor);
    expect(await background()).toBe('rgb(27, 31, 37)');
    await page.keyboard.press('t');
    expect(await background()).toBe('rgb(255, 255, 255)');
  });

  it('works by keyboard alone', async () => {
    await open();
    const [x] = await pixelOf(page, 0, 0);
    await page.keyboard.press('ArrowRight');
    expect((await pixelOf(page, 0, 0))[0]).toBeLessThan(x);
    while (!(await page.evaluate(() => document.activeElement.matches('tr')))) await page.keyboard.press('Tab');
    await page.keyboard.press('ArrowDown');
    expect(await textOf(page, '.card.docked h3')).toMatch(/^Lcom/);
    await page.keyboard.press('[');
    expect(await textOf(page, '.card.docked h3')).toMatch(/^L1/);
    await page.keyboard.press('?');
    expect(await textOf(page, 'dialog')).toContain('Fit to the window');
  });
});
