// Rebuilds out/ and the pictures of docs/reference/cells.md and docs/guide/gallery.md. Run `npm run build` first.
// Given the names of cells' pictures, it draws only those.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ipd = (...args) =>
  execFileSync(process.execPath, [join('dist', 'cli', 'main.js'), ...args], { stdio: 'inherit' });
const image = (name) => join('docs', 'images', `${name}.svg`);

const cells = {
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
const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(cells))
  ipd('cell', ...cells[name].split(' '), '--svg', image(name));
if (asked.length > 0) process.exit();

ipd('build', join('examples', 'dual-band-wilkinson.yaml'), '--corners');

const scratch = mkdtempSync(join(tmpdir(), 'ipd-gallery-'));
const galleryDie = (example, ...flags) => {
  ipd('build', join('examples', `${example}.yaml`), ...flags, '-o', scratch);
  copyFileSync(join(scratch, `${example.replaceAll('-', '_')}.svg`), image(example));
};
galleryDie('dual-band-wilkinson', '--die', 'auto');
for (const example of 'low-pass band-pass coupler matching-network bump-band-pass diplexer balun transformer-balun'.split(
  ' ',
))
  galleryDie(example);
ipd('build', join('examples', 'low-pass.yaml'), '--tradeoff', '-o', scratch);
copyFileSync(join(scratch, 'low_pass.tradeoff.svg'), image('tradeoff'));
rmSync(scratch, { recursive: true });
