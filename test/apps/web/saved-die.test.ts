import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { serveView, type ViewServer } from '../../../src/apps/node/view-server.js';
import { viewedFile } from '../../../src/apps/node/view-source.js';
import { projectRoot, scratchFile } from '../../support/outside.js';
import { drag, dropFile, hasBrowser, isFirefox, launch, openPage, pixelOf, saved, textOf } from './browser.js';
import { manyPolygons } from './many-polygons.js';
import { buildWithCli, serveFile, settled } from './served.js';

const SMALL = readFileSync(join(projectRoot, 'test/release/saved/small.layout.yaml'), 'utf8').replace(
  '  R4: {',
  '  # The bleeder.\n  R4: {',
);

/** Quick to draw and to extract. It misses its goal until it is tuned. */
const LOAD = `name: load # one part
frequencies: 1GHz
values: { termination_resistance_of_the_input: 60ohm }
ports: { P: a }
components:
  R1: { type: resistor, value: termination_resistance_of_the_input, nets: [a, 0] }
goals:
  - { parameter: S11, below: -25dB }
`;

describe.skipIf(!hasBrowser())('the workbench on a saved die', () => {
  const WAIT = { timeout: 120_000 };
  let browser: Browser;
  let server: ViewServer & { path: string };
  let page: Page;
  let faults: string[];

  async function open(name, data) {
    server = await serveFile(name, data);
    ({ page, faults } = await openPage(browser, server.url));
  }
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const box = (name) => page.getByRole('textbox', { name, exact: true });
  const layoutNow = async () => (await saved(page, 'Save layout')).bytes.toString();
  const onDisk = () => readFileSync(server.path, 'utf8');
  const dragOnDie = async (from, to) => drag(page, await pixelOf(page, ...from), await pixelOf(page, ...to));
  const isGuarded = () => page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
  const backgroundDone = () => page.locator('.run-background[aria-busy=false]').waitFor({ state: 'attached' });
  async function keys(...names) {
    for (const name of names) await page.keyboard.press(name);
    return settled(page);
  }
  async function typeAtEndOf(line, text) {
    await page.locator('.cm-line:visible', { hasText: line }).click();
    await page.keyboard.press('End');
    await page.keyboard.type(text);
  }

  beforeAll(async () => {
    browser = await launch();
  });
  afterEach(async () => {
    await page.context().close();
    await server.close();
    // Browsers log each request that a server refuses, or does not answer.
    expect(faults.filter((fault) => !/net::ERR_|connection to|status of 409/.test(fault))).toEqual([]);
  });
  afterAll(() => browser.close());

  it('moves parts, wires and pads by mouse and keys, refuses what cannot be, undoes, and saves to disk', async () => {
    await open('small.layout.yaml', SMALL);
    await settled(page);
    await dragOnDie([950, 440], [950, 500]);
    expect(await settled(page)).toMatch(/^Drawn and checked/);
    expect(await textOf(page, '.heading')).toContain('DRC clean LVS matches');
    const moved = await layoutNow();
    expect(moved).toMatch(/# The bleeder.\n {2}R4: .*\n.*at: \[950um, (49\d|50\d)um\]/);
    const othersOf = (text) =>
      text.split('\n').filter((line) => /net: in|role: frame|size: \{ (width|turns)/.test(line));
    expect(othersOf(moved)).toEqual(othersOf(SMALL));

    await dragOnDie([350, 440], [670, 440]);
    expect(await settled(page)).toBe('Not changed');
    expect(await textOf(page, '[role=alert]')).toMatch(/^Not done: C1 overlaps L2 .*as it was/);
    await keys('Escape');
    await dragOnDie([790, 240], [790, 200]);
    await settled(page);
    expect(await textOf(page, '.card.docked')).toContain('Wire on M3');
    expect(Math.abs((await box('y').inputValue()) - 200)).toBeLessThan(5);
    await keys('d', 'd', 'Shift+ArrowDown', 'Shift+ArrowDown');
    expect(await box('y').inputValue()).toBe('420');
    await keys(']', '>');
    expect(await box('width').inputValue()).toBe('53.4');

    await keys('Control+z', 'Control+z', 'Control+z', 'Control+z');
    expect(await layoutNow()).toBe(moved);
    await press('Undo');
    expect([await layoutNow(), await isGuarded()]).toEqual([SMALL, false]);
    await keys('Control+y', 'Control+y');
    expect([onDisk(), await isGuarded()]).toEqual([SMALL, true]);
    await press('Save to disk');
    await expect.poll(isGuarded, WAIT).toBe(false);
    expect(onDisk()).toBe(await layoutNow());
    const { bytes } = await saved(page, 'GDS');
    expect(bytes.equals(readFileSync(join(buildWithCli(onDisk(), '--draft'), 'small.gds')))).toBe(true);

    await typeAtEndOf('impedance: 50ohm', ': [');
    expect(await settled(page)).toBe('Not built');
    const fault = await textOf(page, '.fault-message');
    await dragOnDie([670, 440], [670, 480]);
    expect(await textOf(page, '[role=alert]')).toContain(fault);
    expect(await textOf(page, '[role=alert]')).toContain('Nothing can be moved until this is mended');
  });

  it.skipIf(isFirefox)(
    'keeps a tuned die through edits of the design, slides it, retunes it, and reopens it',
    async () => {
      await open('load.yaml', LOAD);
      await settled(page);
      const label = page.locator('.values span', { hasText: 'termination' });
      expect(await label.evaluate((span) => span.scrollWidth <= span.clientWidth)).toBe(true);
      await press('Extract');
      await settled(page);
      expect((await saved(page, 'GDS')).name).toBe('load.missed.gds');
      await press('Tune');
      expect(await settled(page)).toMatch(/^Tuned/);
      const tuned = await saved(page, 'GDS');
      expect([tuned.name, await isGuarded()]).toEqual(['load.gds', true]);

      await page.getByRole('button', { name: 'load.yaml' }).click();
      await typeAtEndOf('# one part', 's');
      expect(await page.locator('.banner:visible').count()).toBe(0);
      await typeAtEndOf('frequencies', '\nimpedance: 75ohm');
      expect(await textOf(page, '.banner:visible')).toContain('the kept die does not follow it');
      await page.getByRole('button', { name: 'load.layout.yaml' }).click();
      await typeAtEndOf('# A saved die', ' Mine.');
      expect(await textOf(page, '.heading')).toContain('Tuned');
      const layout = await saved(page, 'Save layout');
      expect(layout.name).toBe('load.layout.yaml');

      await backgroundDone();
      const { x, y, width, height } = await page.getByRole('slider', { name: 'termination' }).boundingBox();
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + 0.9 * width, y + height / 2, { steps: 3 });
      await expect
        .poll(() => textOf(page, '.verdicts'), WAIT)
        .toMatch(/Layout Schematic Estimate|Layout Estimate.*✓.*✗/);
      await page.mouse.up();
      await expect.poll(() => textOf(page, '.heading'), WAIT).toContain('Missed goals');
      await expect.poll(() => textOf(page, '.verdicts'), WAIT).toMatch(/Layout Earlier.*✗.*✓/);
      await press('Retune');
      expect(await settled(page)).toMatch(/^Tuned/);
      const placesOf = (text) => text.match(/(at|pad): \[.*?\]|^die:.*| Mine\./gm);
      expect(placesOf(await layoutNow())).toEqual(placesOf(layout.bytes.toString()));

      await press('Drop die');
      await settled(page);
      expect(await textOf(page, '.heading')).toContain('Draft');
      await dropFile(page, scratchFile(layout.name, layout.bytes));
      await expect.poll(() => textOf(page, '.heading'), WAIT).toContain('1 of 1 goals met');
      expect((await saved(page, 'GDS')).bytes).toEqual(tuned.bytes);
    },
  );

  it('says that the server has gone, takes up with the next, and saves over no change and no other file', async () => {
    await open('load.yaml', LOAD);
    await settled(page);
    const restart = async (path) => {
      await server.close();
      await expect.poll(() => textOf(page, '.connection:visible'), WAIT).toContain('ipd view has stopped');
      await press('Save to disk');
      await expect
        .poll(() => textOf(page, '.bench .banner'), WAIT)
        .toContain('was not saved: ipd view does not answer');
      writeFileSync(server.path, LOAD.replace('60ohm', '70ohm'));
      server = { ...(await serveView(viewedFile(path), server.port)), path: server.path };
    };
    await typeAtEndOf('60ohm', '\n');
    await box('termination_resistance_of_the_input').fill('55ohm');
    await restart(server.path);
    await page.locator('.clash').waitFor();
    expect(await page.locator('.connection').isHidden()).toBe(true);
    await press('Save to disk');
    await expect.poll(() => textOf(page, '.bench .banner'), WAIT).toContain('first choose a side');
    expect(onDisk()).toContain('70ohm');
    await press('Take this');

    const other = scratchFile('load.yaml', LOAD.replace('60ohm', '70ohm'));
    await restart(other);
    await expect.poll(() => textOf(page, '.connection'), WAIT).toContain('another file');
    await press('Save to disk');
    await expect
      .poll(() => textOf(page, '.bench .banner'), WAIT)
      .toContain('not saved: ipd view now shows another file');
  });

  it.skipIf(isFirefox)(
    'redraws after Cancel, advises no flag, and keeps the fault of a design that is dragged',
    async () => {
      await open('load.yaml', LOAD);
      await settled(page);
      await page.locator('tr[data-name=R1]').click();
      const centre = /Centre (\S+), (\S+) µm/
        .exec(await textOf(page, '.card.docked'))
        .slice(1)
        .map(Number);
      await keys('Escape');
      // In one turn of the page, since so small a draft is over before a hand could reach the button.
      await box('termination_resistance_of_the_input').evaluate((input) => {
        input.value = '61ohm';
        input.dispatchEvent(new Event('input'));
        document.querySelector('.cancel').click();
      });
      expect(await textOf(page, '.heading')).toBe('load Not checked');
      await press('Redraw');
      expect(await settled(page)).toMatch(/^Drawn and checked/);

      await box('Die width').fill('0.1mm');
      expect(await settled(page)).toBe('Not built');
      expect(await textOf(page, '[role=alert]')).toMatch(/^((?!--).)* mm would do((?!--).)*$/);
      await typeAtEndOf('frequencies', ': [');
      await settled(page);
      const fault = await textOf(page, '.fault-message');
      await dragOnDie(centre, [centre[0] + 40, centre[1]]);
      expect(await textOf(page, '[role=alert]')).toContain(
        `${fault} The last good layout is shown. Nothing can be moved`,
      );
    },
  );

  it('tells on a GDSII page too that the server has gone, and follows the file again', async () => {
    await open('mask.gds', manyPolygons(3));
    await page.getByText('Density').waitFor();
    await server.close();
    await page.getByText('ipd view has stopped').waitFor();
    const viewed = viewedFile(server.path);
    writeFileSync(server.path, manyPolygons(5));
    const before = await textOf(page, '.heading');
    server = await serveView(viewed, server.port);
    await page.locator('.connection').waitFor({ state: 'hidden' });
    await expect.poll(() => textOf(page, '.heading'), WAIT).not.toBe(before);
  });
});
