import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { manualPages } from '../support/manual.js';
import { runScript } from '../support/script.js';

// `npm run validate example-scripts` runs those of examples/scripts.
it('the library builds a die as the manual shows', () => {
  const { blocks } = manualPages().find(({ path }) => path === 'docs/reference/library.md');
  const { code } = blocks.find(({ tag }) => tag === 'file=script.mjs');
  const { stdout, output } = runScript('script.mjs', { 'script.mjs': code });
  expect(stdout).toMatch(/^ok \d/);
  expect(existsSync(output('low_pass.gds'))).toBe(true);
});
