import { defineConfig } from 'vitest/config';
import usual, { BROWSER_TESTS } from '../../../vitest.config.js';

// playwright-core is held at 1.64: later ones send a command that Firefox ESR 153 lacks.
export default defineConfig({
  test: {
    globalSetup: 'test/support/scratch-root.ts',
    maxWorkers: usual.test.maxWorkers,
    projects: ['chromium', 'firefox'].map((name) => ({
      test: { ...usual.test, name, include: [BROWSER_TESTS], exclude: [], globalSetup: [], env: { IPD_BROWSER: name } },
    })),
  },
});
