import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { chromium, firefox } from 'playwright-core';
import { expect } from 'vitest';
import { hasProgram, scratchFolder } from '../../support/outside.js';

/** `npm run test:browser` runs each test once with this and once without. */
export const isFirefox = process.env.IPD_BROWSER === 'firefox';

const executablePath = isFirefox
  ? (process.env.IPD_FIREFOX ?? '/usr/bin/firefox-esr')
  : (process.env.IPD_CHROMIUM ?? '/usr/bin/chromium');

/** For `describe.skipIf(!hasBrowser())`. */
export function hasBrowser() {
  return hasProgram(executablePath, '--version');
}

/** Playwright turns off updates and telemetry. These stop the remaining background requests, and all name look-ups. */
const FIREFOX_PREFERENCES = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'dom.push.connection.enabled': false,
  'browser.region.network.url': '',
  'app.normandy.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'toolkit.telemetry.enabled': false,
  // It would take the focus from the page.
  'browser.download.alwaysOpenPanel': false,
};

const TIMEOUT_MS = Number(process.env.IPD_BROWSER_TIMEOUT_MS ?? 120_000);
const downloadFolders = new WeakMap();

export async function launch() {
  if (!isFirefox)
    return chromium.launch({ executablePath, args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'] });
  const downloadsPath = scratchFolder();
  // On this channel Playwright drives a stock Firefox, over WebDriver BiDi.
  const browser = await firefox.launch({
    channel: 'moz-firefox',
    executablePath,
    downloadsPath,
    firefoxUserPrefs: FIREFOX_PREFERENCES,
  });
  downloadFolders.set(browser, downloadsPath);
  return browser;
}

/** A page, and a list that collects its console errors and every request that is not for its own address. */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 860 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(TIMEOUT_MS);
  const faults = [];
  let own = url;
  const isOwn = (address) =>
    /^(blob|data):/.test(address) || address === own || (own.startsWith('http') && address.startsWith(own));
  const visit = (address) => {
    own = address;
    return page.goto(address);
  };
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  context.on('request', (request) => isOwn(request.url()) || faults.push(`request: ${request.url()}`));
  await visit(url);
  return { page, faults, visit };
}

/** Waits until what has been asked for is on the screen. */
export function painted(page) {
  return page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}

/** Where a point of the die is in the window, by the browser's own transform of the picture. */
export async function pixelOf(page, xUm, yUm) {
  await painted(page);
  return page.locator('.world').evaluate(
    (world, point) => {
      const { x, y } = new DOMPoint(...point).matrixTransform(world.getScreenCTM());
      return [x, y];
    },
    [xUm, -yUm],
  );
}

export async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 5 });
  await page.mouse.up();
}

/** Presses a button, and returns the file that the browser then saves. */
export async function saved(page, buttonName) {
  const press = () => page.getByRole('button', { name: buttonName, exact: true }).click();
  if (!isFirefox) {
    const [download] = await Promise.all([page.waitForEvent('download'), press()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
  // Playwright is not told of Firefox's downloads. The file stays empty until its .part file takes its place.
  const folder = downloadFolders.get(page.context().browser());
  const finished = () =>
    readdirSync(folder).find((name) => !name.endsWith('.part') && statSync(join(folder, name)).size);
  await press();
  await expect.poll(finished, { timeout: TIMEOUT_MS }).toBeDefined();
  const name = finished();
  const bytes = readFileSync(join(folder, name));
  rmSync(join(folder, name));
  return { name, bytes };
}

/** Drags a file from outside the browser onto the page. WebDriver BiDi cannot, so in Firefox the page makes the event. */
export async function dropFile(page, path) {
  const [x, y] = [200, 500];
  if (isFirefox) {
    const drop = ({ name, base64, x, y }) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.fromBase64(base64)], name));
      document
        .elementFromPoint(x, y)
        .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    };
    return page.evaluate(drop, { name: basename(path), base64: readFileSync(path, 'base64'), x, y });
  }
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x,
      y,
      data: { items: [], files: [path], dragOperationsMask: 1 },
    });
  }
}

export function openTab(page, name) {
  return page.getByRole('tab', { name }).click();
}

/** The text of an element, with all white space as single spaces. */
export async function textOf(page, selector) {
  return (await page.locator(selector).first().innerText()).replace(/\s+/g, ' ').trim();
}
