import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These start a browser, and have a script of their own. */
export const BROWSER_TESTS = 'test/apps/web/{gds-view,plots,saved-die,viewer,workbench}.test.ts';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: [BROWSER_TESTS],
    globalSetup: ['test/support/kernel.ts', 'test/support/scratch-root.ts'],
    maxWorkers: Math.min(4, availableParallelism()),
    // The library has no hidden state, so files can share a worker's loaded and compiled code.
    isolate: false,
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
