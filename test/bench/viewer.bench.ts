import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeGds } from '../../src/gds/write.js';
import { hasBrowser, launch, openPage, painted } from '../apps/web/browser.js';
import { FILLED_DIES } from '../apps/web/filled-dies.js';
import { manyPolygons } from '../apps/web/many-polygons.js';
import { BUILT_CLI, buildWithCli, exampleText, serveFile, settled } from '../apps/web/served.js';
import { scratchFile } from '../support/outside.js';

const DIVIDER = exampleText('dual-band-wilkinson');
const EDITS = [
  ['Lx', '1.95nH'],
  ['Cx1', '1.01pF'],
  ['LR', '1.12nH'],
  ['CR', '1.3pF'],
  ['Lcom_even', '2.13nH'],
  ['Rm', '104ohm'],
  ['Lm', '0.82nH'],
];
const LARGE_EDITS = [
  ['Lx', '2.6nH'],
  ['Cm2', '4pF'],
  ['LR', '1.8nH'],
];
/** Two frames at 60 Hz, with room for the timer's jitter. */
const SMOOTH_FRAME_MS = 34;

const quantile = (values, fraction) => values.toSorted((a, b) => a - b)[Math.ceil(fraction * values.length) - 1];
const seconds = (milliseconds) => `${(milliseconds / 1e3).toFixed(2)} s`;

/** Milliseconds from the start of navigation until the frame after an element appears. */
async function timeToPicture(page, selector) {
  await page.waitForFunction((wanted) => document.querySelector(wanted), selector, { polling: 'raf' });
  await painted(page);
  return page.evaluate(() => performance.now());
}

async function sharedPage(browser) {
  const path = join(buildWithCli(DIVIDER, '--no-tune'), 'dual_band_wilkinson.html');
  const times = [];
  for (let trial = 0; trial < 3; trial++) {
    const { page } = await openPage(browser, pathToFileURL(path).href);
    times.push(await timeToPicture(page, '.names text'));
    await page.context().close();
  }
  const [median, { size }] = [quantile(times, 0.5), statSync(path)];
  return [
    {
      what: "the extracted divider's HTML: first picture, median of 3",
      measured: seconds(median),
      target: '1 s',
      met: median <= 1000,
    },
    {
      what: "the extracted divider's HTML: size",
      measured: `${(size / 1e6).toFixed(2)} MB`,
      target: '1.5 MB',
      met: size < 1.5e6,
    },
  ];
}

/** From the input event to the frames after the mask's first and last change, by the page's own clock. */
async function timeEdit(page, [name, written]) {
  await page.evaluate(() => {
    const mask = document.querySelector('.mask');
    const typed = new Promise((done) => addEventListener('input', done, { once: true, capture: true }));
    window.redrawnMs = [];
    window.watcher?.disconnect();
    window.watcher = new MutationObserver(async () => {
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
      window.redrawnMs.push(performance.now() - (await typed).timeStamp);
    });
    window.watcher.observe(mask, { childList: true });
  });
  await page.getByRole('textbox', { name, exact: true }).fill(written);
  const outcome = await settled(page);
  if (!outcome.startsWith('Drawn')) throw new Error(`${name} = ${written}: ${outcome}`);
  await painted(page);
  const times = await page.evaluate(() => window.redrawnMs);
  return { pictureMs: times[0], checkedMs: times.at(-1) };
}

/** The command drafts the design before it gives its address, so that wait has a row of its own. */
async function workbench(browser) {
  const startedMs = performance.now();
  const args = [BUILT_CLI, 'view', scratchFile('divider.yaml', DIVIDER), '--port', '0', '--no-open'];
  const command = spawn(process.execPath, args);
  try {
    const [address] = await once(command.stdout, 'data');
    const addressMs = performance.now() - startedMs;
    const { page } = await openPage(browser, String(address).trim());
    const liveMs = await timeToPicture(page, '.die-picture .names text');
    const paintMs = await page.evaluate(() => performance.getEntriesByName('first-contentful-paint')[0].startTime);
    const html = await (await page.request.get(page.url())).text();
    const firstMs = html.includes('<div class="first-picture"><svg') ? paintMs : liveMs;
    await settled(page);
    const what = 'workbench on the divider';
    return [
      { what: `${what}: from the command to its address`, measured: seconds(addressMs) },
      {
        what: `${what}: from the address to the first picture`,
        measured: seconds(firstMs),
        target: '1 s',
        met: firstMs <= 1000,
      },
      { what: `${what}: from the address to a die that can be zoomed and inspected`, measured: seconds(liveMs) },
      ...(await editRows(page)),
    ];
  } finally {
    command.kill();
  }
}

async function editRows(page) {
  const rows = [];
  for (const [size, edits] of [
    ['up to 4 %', EDITS],
    ['35 % or more', LARGE_EDITS],
  ]) {
    const times = [];
    for (const edit of edits) times.push(await timeEdit(page, edit));
    const [picture, checked] = ['pictureMs', 'checkedMs'].map((key) => times.map((time) => time[key]));
    const spread = (values) => `${seconds(quantile(values, 0.5))}, ${seconds(quantile(values, 1))}`;
    const what = `workbench: a value changed by ${size} (median, worst of ${edits.length})`;
    rows.push(
      { what: `${what}: redrawn`, measured: spread(picture), target: '0.5 s', met: quantile(picture, 1) <= 500 },
      { what: `${what}: final and checked`, measured: spread(checked) },
    );
  }
  await page.context().close();
  return rows;
}

async function largeGds(browser, what, bytes) {
  const server = await serveFile('large.gds', bytes);
  const { page } = await openPage(browser, server.url);
  const first = await timeToPicture(page, '.gds-picture canvas[width]');
  await page.getByText(/^(Areas are of|The areas were not)/).waitFor();
  // Far enough in for single fillers to be drawn, which is the most work.
  for (let step = 0; step < 6; step++) await page.keyboard.press('+');
  await page.evaluate(() => {
    window.frameTimes = [];
    (async () => {
      for (;;) window.frameTimes.push(await new Promise(requestAnimationFrame));
    })();
  });
  // The rests let the worker redraw while the drag goes on.
  await page.mouse.move(500, 450);
  await page.mouse.down();
  for (const [x, y] of [
    [800, 300],
    [250, 600],
    [700, 650],
    [300, 250],
  ]) {
    await page.mouse.move(x, y, { steps: 40 });
    await page.waitForTimeout(120);
  }
  await page.mouse.up();
  const times = await page.evaluate(() => window.frameTimes);
  const gaps = times.slice(1).map((time, index) => time - times[index]);
  await page.context().close();
  await server.close();
  const [median, slow] = [quantile(gaps, 0.5), quantile(gaps, 0.95)];
  return [
    { what: `${what}: first picture`, measured: seconds(first), target: '3 s', met: first <= 3000 },
    {
      what: `${what}: frame time while panning (median, 95th percentile)`,
      measured: `${median.toFixed(0)} ms, ${slow.toFixed(0)} ms`,
      target: `${SMOOTH_FRAME_MS} ms`,
      met: slow <= SMOOTH_FRAME_MS,
    },
  ];
}

export async function gdsRows(browser) {
  const rows = await largeGds(browser, '100,000 polygons', manyPolygons(100_000));
  for (const [name, library] of Object.entries(FILLED_DIES))
    rows.push(...(await largeGds(browser, `1.1 million fill squares in ${name}`, writeGds(library))));
  return rows;
}

export async function run() {
  if (!hasBrowser()) return [{ what: 'the viewer', measured: 'skipped: no browser was found' }];
  const browser = await launch();
  try {
    return [...(await sharedPage(browser)), ...(await workbench(browser)), ...(await gdsRows(browser))];
  } finally {
    await browser.close();
  }
}
