import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,workers,apps}/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    exclude: ['**/node_modules/**', '**/fixtures/**'],
    // Only a guard against a stuck test: nothing here asserts on time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
