import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';

export const CHROMIUM = process.env.IPD_CHROMIUM ?? '/usr/bin/chromium';

export function launch() {
  return chromium.launch({ executablePath: CHROMIUM });
}

/** A page, and a list that collects its console errors and every request that is not for its own address. */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 860 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(120_000);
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

export async function saved(page, buttonName) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: buttonName, exact: true }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Drags a file from outside the browser onto the page. */
export async function dropFile(page, path) {
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 200,
      y: 500,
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
