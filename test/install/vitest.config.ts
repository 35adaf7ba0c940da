import { defineConfig } from 'vitest/config';

// Apart from `npm test`, because it needs the npm registry and builds the package twice.
export default defineConfig({
  test: {
    include: ['test/install/*.check.ts'],
    globalSetup: 'test/support/scratch-root.ts',
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
