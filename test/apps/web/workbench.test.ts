import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import type { ViewServer } from '../../../src/apps/node/view-server.js';
import { designFrom } from '../../support/fixtures.js';
import { scratchFile } from '../../support/outside.js';
import { drag, hasBrowser, isFirefox, launch, openPage, openTab, pixelOf, saved, textOf } from './browser.js';
import { buildWithCli, exampleText, serveFile, settled } from './served.js';

const MATCH = `# A quarter-wave line in three parts.
name: match
die: { width: 1.6mm, height: 1.3mm } # roomy
frequencies: [2.4GHz]
values:
  C: 1.326pF # both ends
  L: 3.316nH
ports:
  P1: { net: in, side: west }
  P2: { net: out, side: east }
components:
  C1: { type: capacitor, value: C, nets: [in, gnd] }
  L1: { type: inductor, value: L, nets: [in, out] } # the coil
  C2: { type: capacitor, value: C, nets: [out, gnd] }
goals:
  - { parameter: S11, below: -30dB }
`;

/** The quickest design to draw. */
const LOADS = `frequencies: 1GHz
ports: { P: a }
components:
  R1: { type: resistor, value: 50, nets: [a, 0] }
  R2: { type: resistor, value: 60, nets: [a, 0] }
  R3: { type: resistor, value: 70, nets: [a, 0] }
`;

/** For slow cases whose events and arithmetic the others try in Firefox too. */
const inOneBrowser = it.skipIf(isFirefox);

describe.skipIf(!hasBrowser())('the workbench', () => {
  const WAIT = { timeout: 60_000 };
  let browser: Browser;
  let server: ViewServer & { path: string };
  let page: Page;
  let faults: string[];

  async function open(text, name = 'design.yaml') {
    server = await serveFile(name, text);
    ({ page, faults } = await openPage(browser, server.url));
    return settled(page);
  }
  const field = (name) => page.getByRole('textbox', { name, exact: true });
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const rowOf = (part) => textOf(page, `tr[data-name="${part}"]`);
  const savedDesign = async () => (await saved(page, 'Save design')).bytes.toString();
  async function type(name, text) {
    await field(name).fill(text);
    return settled(page);
  }
  async function centreOf(part) {
    await page.locator(`tr[data-name="${part}"]`).click();
    return /Centre (\S+), (\S+) µm/
      .exec(await textOf(page, '.card.docked'))
      .slice(1)
      .map(Number);
  }

  beforeAll(async () => {
    browser = await launch();
  });
  afterEach(async () => {
    await page.context().close();
    await server.close();
    expect(faults).toEqual([]);
  });
  afterAll(() => browser.close());

  inOneBrowser("redraws the divider after edits, and gives the command line's GDS byte for byte", async () => {
    const divider = exampleText('dual-band-wilkinson');
    expect(await open(divider)).toMatch(/^Drawn and checked/);
    await type('Lx', '2.6nH');
    await type('Lx', '2.05 nH');
    expect(await rowOf('L1a')).toContain('2.05 nH');
    expect(await textOf(page, '.heading')).toContain('DRC clean LVS matches');
    const edited = await savedDesign();
    expect(edited).toBe(divider.replace('1.9268nH', '2.05 nH'));
    const { name, bytes } = await saved(page, 'GDS');
    expect(bytes.equals(readFileSync(join(buildWithCli(edited, '--draft'), name)))).toBe(true);
  });

  inOneBrowser("shows the server's draft at once, and offers to save only its own", async () => {
    server = await serveFile('design.yaml', LOADS, { drafted: true });
    ({ page, faults } = await openPage(browser, server.url));
    let release = () => {};
    const held = new Promise<void>((done) => {
      release = done;
    });
    await page.route('**/build-worker.js', (route) => held.then(() => route.continue()));
    await page.reload();
    expect(await rowOf('R1')).toContain('50 Ω');
    expect(await page.getByRole('button', { name: 'GDS', exact: true }).count()).toBe(0);
    release();
    expect(await settled(page)).toMatch(/^Drawn and checked/);
    expect((await saved(page, 'GDS')).name).toBe('design.gds');
  });

  inOneBrowser('resizes the die, and shows an error at its line while the last good layout stays', async () => {
    await open(MATCH);
    await type('Die width', '2mm');
    await openTab(page, 'Area');
    expect(await textOf(page, '.panel')).toContain('2 × 1.3 mm = 2.6 mm²');
    const good = await page.locator('.mask').innerHTML();

    await page.locator('.cm-line', { hasText: 'L: 3.316nH' }).click();
    for (const key of ['End', 'Backspace', 'Backspace', 'p', 'F']) await page.keyboard.press(key);
    expect(await settled(page)).toBe('Not built');
    expect(await textOf(page, '.fault-line')).toBe('L: 3.316pF');
    expect(await textOf(page, '.fault-message')).toContain('3.316pF');
    expect(await textOf(page, '[role=alert]')).toMatch(/^Line 7: .*last good layout/);
    expect(await page.locator('.mask').innerHTML()).toBe(good);
    expect(await textOf(page, '.heading')).toBe('match Not checked');
    await openTab(page, 'Checks');
    expect(await textOf(page, '.panel')).not.toMatch(/clean|matches/);
    expect(await field('L').inputValue()).toBe('3.316pF');
    expect(await page.getByRole('button', { name: 'GDS', exact: true }).isDisabled()).toBe(true);

    expect(await type('L', '4nH')).toMatch(/^Drawn/);
    expect(await textOf(page, '.heading')).toContain('DRC clean LVS matches');
    expect(await page.locator('.fault-line, [role=alert]:visible').count()).toBe(0);
    await type('Die width', '0.3mm');
    expect(await textOf(page, '[role=alert]')).toMatch(/\d (mm|µm)/);
  });

  it('pins a dragged part where it is dropped, turns it, and undoes both', async () => {
    await open(MATCH);
    const [x, y] = await centreOf('L1');
    await page.keyboard.press('Escape');
    await drag(page, await pixelOf(page, x, y), await pixelOf(page, x + 60, y + 90));
    expect(await settled(page)).toMatch(/^Drawn/);
    const text = await savedDesign();
    expect(text.replace(/, at: .*( } # the coil)/, '$1')).toBe(MATCH);
    const { at, orientation } = designFrom(text).components[1];
    expect(Math.hypot(at.x / 1e3 - x - 60, at.y / 1e3 - y - 90)).toBeLessThan(20);
    expect(await centreOf('L1')).toEqual([at.x / 1e3, at.y / 1e3]);

    await press('Rotate');
    await settled(page);
    expect(designFrom(await savedDesign()).components[1].orientation.quarterTurns).toBe(
      (orientation.quarterTurns + 1) % 4,
    );
    await press('Undo');
    await page.keyboard.press('Control+z');
    await settled(page);
    expect(await savedDesign()).toBe(MATCH);
    expect(await centreOf('L1')).toEqual([x, y]);
  });

  it("cancels, extracts, and tunes to the command line's files", async () => {
    await open(MATCH);
    await press('Tune');
    await page.getByRole('progressbar').waitFor();
    await press('Cancel');
    expect(await settled(page)).toBe('Cancelled');
    await expect.poll(() => page.workers().length, WAIT).toBe(1);
    expect(await textOf(page, '.heading')).toContain('Draft');

    await press('Extract');
    expect(await settled(page)).toMatch(/^Extracted/);
    expect(await textOf(page, '.readout')).toContain('S21');
    const threads = await page.evaluate(() => crossOriginIsolated && Math.min(navigator.hardwareConcurrency, 4));
    await expect.poll(() => page.workers().length, WAIT).toBe(1 + threads);
    await press('Tune');
    expect(await settled(page)).toMatch(/^Tuned/);
    expect(await textOf(page, '.heading')).toContain('1 of 1 goals met');
    const { name, bytes } = await saved(page, 'GDS');
    const folder = buildWithCli(MATCH);
    expect(bytes.equals(readFileSync(join(folder, name)))).toBe(true);
    expect((await saved(page, 'Touchstone')).bytes.toString()).toBe(readFileSync(join(folder, 'match.s2p'), 'utf8'));
    expect((await saved(page, 'SVG')).bytes.toString()).toMatch(/^<\?xml.*\n<svg[^>]* xmlns=.*>L1</);
  });

  it('keeps every key typed at human speed: at the end of a faulty line, and through reloads', async () => {
    const design = `pdk: ipd3\n${LOADS}`;
    await open(design);
    await page.locator('.cm-line', { hasText: 'pdk: ipd3' }).click();
    await page.keyboard.press('End');
    await page.keyboard.type('.');
    expect(await settled(page)).toBe('Not built');
    await page.keyboard.type('yaml #', { delay: 200 });
    await settled(page);
    expect(await textOf(page, '[role=alert]')).toContain('Line 1: pdk: "ipd3.yaml" is not built in');

    const onDisk = `# above\n${design.replace('70', '75')}`;
    writeFileSync(server.path, onDisk);
    await expect.poll(() => field('R3').inputValue(), WAIT).toBe('75');
    await page.keyboard.type(' a', { delay: 200 });
    await field('R1').press('End');
    writeFileSync(server.path, onDisk + LOADS.split('\n')[3].replace('R1', 'R4'));
    await field('R4').waitFor();
    await page.keyboard.type('0');
    expect(await savedDesign()).toBe(
      readFileSync(server.path, 'utf8').replace('ipd3', 'ipd3.yaml # a').replace('50', '500'),
    );
  });

  inOneBrowser(
    'merges the file on disk, shows both sides of a clash until it is decided, and keeps line ends',
    async () => {
      const withCrLf = (text) => text.replaceAll('\n', '\r\n');
      const onDisk = (text) => writeFileSync(server.path, withCrLf(text));
      const shows = (part, value) => expect.poll(() => rowOf(part), WAIT).toContain(`${part} ${value} Ω`);
      await open(LOADS);
      onDisk(LOADS.replace('60', '61'));
      await shows('R2', 61);

      await type('R1', '55');
      onDisk(LOADS.replace('60', '62'));
      await shows('R2', 62);
      expect(await savedDesign()).toBe(withCrLf(LOADS.replace('50', '55').replace('60', '62')));

      const added = '  R4: { type: resistor, value: 80, nets: [a, 0] }\n';
      const changed = LOADS.replace('50', '51').replace('60', '63').replace('70', '73') + added;
      onDisk(changed);
      await shows('R4', 80);
      onDisk(changed.replace('80', '84'));
      await shows('R4', 84);
      expect(await savedDesign()).toBe(withCrLf(changed.replace('51', '55').replace('80', '84')));
      expect(await textOf(page, '.bench .banner')).toMatch(/kept in 1 place.*Line 4 Yours R1.* 55,.*On disk R1.* 51,/);
      await press('Take this');
      await shows('R1', 51);
      expect(await page.locator('.bench .banner:visible').count()).toBe(0);

      await type('R1', '56');
      onDisk(changed.replace('51', '52'));
      await press('Keep yours');
      expect([await field('R1').inputValue(), await page.locator('.clash').count()]).toEqual(['56', 0]);
      await press('Use the file on disk');
      await shows('R1', 52);
    },
  );

  inOneBrowser(
    "follows a netlist's include and extended PDK, and gives a fault in either its own file and line",
    async () => {
      const values = scratchFile('values.inc', '.param big=250\n');
      const base = scratchFile('base.yaml', 'extends: ipd3\n');
      const own = scratchFile('own.yaml', `extends: ${base}\n`);
      await open(`* load\n* ipd pdk: ${own}\n.include "${values}"\n.subckt load a\nR1 a 0 {big}\n.ends\n`, 'load.cir');
      expect(await rowOf('R1')).toContain('R1 250 Ω');
      const failsAt = async (place) => {
        await expect.poll(() => textOf(page, '[role=alert]'), WAIT).toContain(place);
        expect(await page.locator('.fault-line').count()).toBe(0);
        expect(await textOf(page, '.heading')).toBe('load Not checked');
      };
      writeFileSync(values, '* values\n.ends\n');
      await failsAt(`${values}:2: `);
      writeFileSync(base, 'extends: ipd3\n\ngrid: 2pF\n');
      writeFileSync(values, '.param big=150\n');
      await failsAt(`${base}:3: `);
      writeFileSync(base, 'extends: ipd3\n');
      await expect.poll(() => rowOf('R1'), WAIT).toContain('R1 150 Ω');
    },
  );

  it('opens a design that has a fault, and keeps a name that looks like markup as text', async () => {
    const name = '<img src=x onerror=alert(1)>';
    expect(await open(LOADS.replace('R2:', `"${name}":`).replace('50', '-50'))).toBe('Not built');
    expect(await textOf(page, '.fault-line')).toContain('-50');
    await type('R1', '50');
    await page.getByRole('grid').getByText(name).click();
    expect(await textOf(page, '.card.docked h3')).toContain(name);
    expect(await page.locator('[onerror]').count()).toBe(0);
  });
});
