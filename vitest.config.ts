import { defineConfig } from 'vitest/config';

export default defineConfig({
  ssr: { resolve: { conditions: ['source'] } },
  test: {
    include: ['{apps,libs,projections,test}/**/*.test.ts'],
    globalSetup: ['test/support/shared-postgres.ts'],
    // The workers share one PostgreSQL, which takes 100 connections.
    maxWorkers: 3,
    // Limits that only end a hung test; none of them judges speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
