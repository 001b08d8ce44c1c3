import { defineConfig } from 'vitest/config';

/** These know nothing of where the log is, so they run on both stores. */
const ON_BOTH_STORES =
  'test/{annotations,faults,feed,import,import-archives,import-undo,objects,premis,processes,replay,replay-control,scene,time-travel,visibility}.test.ts';

const ssr = { resolve: { conditions: ['source'] } };

export default defineConfig({
  ssr,
  test: {
    globalSetup: ['test/support/shared-postgres.ts'],
    // The workers share one PostgreSQL.
    maxWorkers: 3,
    projects: [
      project('PostgreSQL', '{apps,libs,projections,test}/**/*.test.ts'),
      project('EventStoreDB', ON_BOTH_STORES),
    ],
  },
});

function project(store: 'PostgreSQL' | 'EventStoreDB', files: string) {
  // The limits only end a hung test; none of them judges speed.
  const limits = { testTimeout: 420_000, hookTimeout: 420_000 };
  // The files of one worker share their modules, which take longer to load than most files take to run.
  const sharing = { isolate: false, restoreMocks: true, unstubEnvs: true };
  return { ssr, test: { name: store, include: [files], provide: { store }, ...sharing, ...limits } };
}
