// The workbench on a saved die: from a key to the frame that shows the edited die with its checks.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasBrowser, launch, openPage } from '../apps/web/browser.js';
import { buildWithCli, exampleText, serveFile, settled } from '../apps/web/served.js';
import { projectRoot } from '../support/outside.js';

const TARGET_MS = 500;
/** Each key that selects, with those that then edit. None undoes another, since a die that was seen needs no build. */
const STEPS = [
  [']', 'Shift+ArrowUp', '<'],
  [']', '<', '<'],
  [']', 'o', 'Shift+ArrowLeft'],
  ['w', 'Shift+ArrowUp', 'Shift+ArrowRight'],
  ['d', 'Shift+ArrowUp'],
];

const quantile = (values, fraction) => values.toSorted((a, b) => a - b)[Math.ceil(fraction * values.length) - 1];
const seconds = (milliseconds) => `${(milliseconds / 1e3).toFixed(2)} s`;

/** By the page's own clock. Undefined if the edit was refused, or if the key does nothing to what is selected. */
async function timeEdit(page, key) {
  await page.evaluate(() => {
    addEventListener('keydown', ({ timeStamp }) => Object.assign(window, { pressedMs: timeStamp }), { capture: true });
    window.watcher?.disconnect();
    window.checked = undefined;
    window.watcher = new MutationObserver(() => {
      window.checked = new Promise((done) =>
        requestAnimationFrame(() => setTimeout(() => done(performance.now() - window.pressedMs))),
      );
    });
    window.watcher.observe(document.querySelector('.mask'), { childList: true });
  });
  await page.keyboard.press(key);
  await settled(page);
  return page.evaluate(() => window.checked);
}

async function rowsOf(browser, what, text) {
  const server = await serveFile('die.layout.yaml', text);
  try {
    const { page } = await openPage(browser, server.url);
    await settled(page);
    const times = [];
    for (const [selects, ...edits] of STEPS) {
      await page.keyboard.press(selects);
      for (const key of edits) times.push(await timeEdit(page, key));
    }
    await page.context().close();
    const done = times.filter((time) => time !== undefined);
    const [median, worst] = [quantile(done, 0.5), quantile(done, 1)];
    return {
      what: `${what}: a part, wire or pad edited, until it is checked (median, worst of ${done.length})`,
      measured: `${seconds(median)}, ${seconds(worst)}`,
      target: seconds(TARGET_MS),
      met: worst <= TARGET_MS,
    };
  } finally {
    await server.close();
  }
}

export async function run() {
  if (!hasBrowser()) return [{ what: 'the workbench on a saved die', measured: 'skipped: no browser was found' }];
  const lowPassOn = (pdk) =>
    join(buildWithCli(exampleText('low-pass'), '--draft', '--pdk', pdk), 'low_pass.layout.yaml');
  const dies = {
    'the divider': join(projectRoot, 'test/release/saved/dual_band_wilkinson.layout.yaml'),
    'the low-pass on gaas2': lowPassOn('gaas2'),
    'the low-pass on sg13g2': lowPassOn('sg13g2'),
  };
  const browser = await launch();
  try {
    const rows = [];
    for (const [what, path] of Object.entries(dies)) rows.push(await rowsOf(browser, what, readFileSync(path, 'utf8')));
    return rows;
  } finally {
    await browser.close();
  }
}
