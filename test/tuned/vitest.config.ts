import { defineConfig } from 'vitest/config';

// Whole tuned dies take two minutes of one core, so they have a script of their own.
export default defineConfig({
  test: { include: ['test/tuned/*.check.ts'], globalSetup: 'test/support/scratch-root.ts', testTimeout: 600_000 },
});
