import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/scratch-root.ts',
    maxWorkers: Math.min(4, availableParallelism()),
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
