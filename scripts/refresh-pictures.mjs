// Rebuilds out/ and every picture in docs/images, or only the groups that are named. Run `npm run build` first.
// The screenshots need Chromium.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { register } from 'tsx/esm/api';

register();
const { launch, openPage, openTab, painted } = await import('../test/apps/web/browser.ts');
const { followPage, manualPage, WALK } = await import('../test/support/manual.ts');
const { scratchFolder } = await import('../test/support/outside.ts');

const COMMAND = resolve('dist', 'cli', 'main.js');
const ipd = (...args) => execFileSync(process.execPath, [COMMAND, ...args], { stdio: 'inherit' });
const image = (file) => join('docs', 'images', file);

const CELLS = {
  inductor: 'inductor --value 3nH',
  octagon: 'inductor --value 3nH --shape octagon',
  'symmetric-inductor': 'inductor --value 5nH --shape octagon --symmetric --tap',
  'common-inductor': 'common-inductor --even 2.1nH --odd 0.53nH',
  transformer: 'transformer --primary 2nH --secondary 3.2nH --k 0.65 --shape octagon',
  'stacked-transformer': 'transformer --primary 1nH --secondary 1.1nH --k 0.8 --style stacked --secondary-tap',
  'concentric-transformer': 'transformer --primary 3nH --secondary 3nH --k 0.4 --style concentric --shape octagon',
  capacitor: 'capacitor --value 2pF',
  resistor: 'resistor --value 500ohm',
  pads: 'pads',
};
const GALLERY = 'low-pass band-pass coupler matching-network bump-band-pass diplexer balun transformer-balun';

/** Follows a page of the manual in an empty folder, keeps the pictures that it drew, and returns the folder. */
function picturesOfPage(path, pictures) {
  const folder = scratchFolder();
  followPage(manualPage(path), folder);
  for (const [name, file] of Object.entries(pictures)) copyFileSync(join(folder, file), image(`${name}.svg`));
  return folder;
}

async function screenshot(name, url, prepare, viewport = { width: 1200, height: 680 }) {
  const browser = await launch();
  try {
    const { page } = await openPage(browser, url, { viewport });
    await prepare(page);
    await painted(page);
    await page.screenshot({ path: image(`${name}.png`) });
  } finally {
    await browser.close();
  }
}

async function screenshotOfView(name, cwd, args, prepare) {
  const server = spawn(process.execPath, [COMMAND, 'view', ...args.split(' '), '--port', '0', '--no-open'], { cwd });
  try {
    const [address] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    await screenshot(name, String(address).trim(), prepare);
  } finally {
    server.kill();
  }
}

const built = (page) => page.locator('.run-bar[aria-busy=false] .run-status').waitFor();

async function checked(page) {
  await page.getByText('DRC clean').first().waitFor();
  await page.locator('.gds-picture[aria-busy=false]').waitFor();
}

const groups = {
  cells() {
    for (const [name, cell] of Object.entries(CELLS)) ipd('cell', ...cell.split(' '), '--svg', image(`${name}.svg`));
  },
  async out() {
    ipd('build', join('examples', 'dual-band-wilkinson.yaml'), '--corners');
    const showCoil = async (page) => {
      await openTab(page, 'Parts');
      await page.getByRole('grid').getByText('Lcom').click();
      await openTab(page, 'S-parameters');
    };
    const url = pathToFileURL(resolve('out', 'dual_band_wilkinson.html')).href;
    await screenshot('viewer', url, showCoil, { width: 1440, height: 960 });
  },
  async workbench() {
    await screenshotOfView('workbench', 'examples', 'dual-band-wilkinson.yaml', built);
  },
  gallery() {
    const folder = scratchFolder();
    const die = (example, ...flags) => {
      ipd('build', join('examples', `${example}.yaml`), ...flags, '-o', folder);
      copyFileSync(join(folder, `${example.replaceAll('-', '_')}.svg`), image(`${example}.svg`));
    };
    die('dual-band-wilkinson', '--die', 'auto');
    for (const example of GALLERY.split(' ')) die(example);
    ipd('build', join('examples', 'low-pass.yaml'), '--tradeoff', '-o', folder);
    copyFileSync(join(folder, 'low_pass.tradeoff.svg'), image('tradeoff.svg'));
  },
  process() {
    picturesOfPage('docs/guide/your-process.md', { 'process-trial': 'trial/trial.svg' });
  },
  async guide() {
    const folder = picturesOfPage(WALK, {
      'guide-schematic': 'ideal.svg',
      'guide-first': 'first/filter.svg',
      'guide-report': 'first/filter.sparams.svg',
      'guide-tuned': 'out/filter.svg',
      'guide-trim': 'trim.svg',
      'guide-split': 'split/filter.split.svg',
    });
    await screenshotOfView('guide-frozen', folder, 'out/filter.layout.yaml', built);
    await screenshotOfView('panel', folder, 'panel.gds --pdk sg13g2', checked);
    await screenshotOfView(
      'guide-checked',
      folder,
      'split/B/filter.gds --design out/filter.layout.yaml',
      async (page) => {
        await checked(page);
        await openTab(page, 'Checks');
      },
    );
  },
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
const unknown = asked.find((name) => !Object.hasOwn(groups, name));
if (unknown) throw new Error(`There is no group ${unknown}. The groups are ${Object.keys(groups).join(', ')}.`);
for (const name of asked) await groups[name]();
