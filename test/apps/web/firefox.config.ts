import { defineConfig } from 'vitest/config';
import usual from '../../../vitest.config.js';

// The page's tests again, in Firefox. playwright-core is held at 1.64: later ones send a command that Firefox ESR 153 lacks.
export default defineConfig({
  test: { ...usual.test, include: ['test/apps/web/**/*.test.ts'], env: { IPD_BROWSER: 'firefox' } },
});
