// Rebuilds out/ and the pictures of docs/reference/cells.md and docs/guide/gallery.md. Run `npm run build` first.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ipd = (...args) =>
  execFileSync(process.execPath, [join('dist', 'cli', 'main.js'), ...args], { stdio: 'inherit' });
const image = (name) => join('docs', 'images', `${name}.svg`);

const cells = {
  inductor: ['--value', '3nH'],
  'common-inductor': ['--even', '2.1nH', '--odd', '0.53nH'],
  capacitor: ['--value', '2pF'],
  resistor: ['--value', '500ohm'],
  pads: [],
};
for (const [type, flags] of Object.entries(cells)) ipd('cell', type, ...flags, '--svg', image(type));

ipd('build', join('examples', 'dual-band-wilkinson.yaml'), '--corners');

const scratch = mkdtempSync(join(tmpdir(), 'ipd-gallery-'));
for (const example of ['dual-band-wilkinson', 'low-pass', 'band-pass', 'coupler', 'matching-network']) {
  ipd('build', join('examples', `${example}.yaml`), '--die', 'auto', '-o', scratch);
  copyFileSync(join(scratch, `${example.replaceAll('-', '_')}.svg`), image(example));
}
ipd('build', join('examples', 'bump-band-pass.yaml'), '-o', scratch);
copyFileSync(join(scratch, 'bump_band_pass.svg'), image('bump-band-pass'));
ipd('build', join('examples', 'low-pass.yaml'), '--tradeoff', '-o', scratch);
copyFileSync(join(scratch, 'low_pass.tradeoff.svg'), image('tradeoff'));
rmSync(scratch, { recursive: true });
