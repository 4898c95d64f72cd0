import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const ALL_TESTS = ['{packages,workers,apps}/*/test/**/*.test.ts', 'test/**/*.test.ts'];
const SERVICE_TESTS = ['{packages/store,packages/queue,workers/*,apps/api,apps/server}/test/**/*.test.ts'];

export default defineConfig({
  test: {
    exclude: ['**/node_modules/**', '**/fixtures/**'],
    // Every Node process reads these at its start, which doubles the cost of one. Only `npm install` needs them.
    env: { NODE_EXTRA_CA_CERTS: '', REGISTRY_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? '' },
    // Only a guard against a stuck test: nothing here asserts on time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Most tests wait on other processes. Vitest's default would leave one of two cores idle.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    projects: [
      { extends: true, test: { name: 'plain', include: ALL_TESTS, exclude: SERVICE_TESTS } },
      {
        extends: true,
        // Postgres starts only when one of these files is run.
        test: { name: 'service', include: SERVICE_TESTS, globalSetup: 'apps/server/test/shared-postgres.ts' },
      },
    ],
  },
});
