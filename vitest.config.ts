import { defineConfig } from 'vitest/config';

const testsNamed = (names: string[]) => names.map((name) => `test/${name}.test.ts`);

/** `npm run test:long` runs these, and all that is on EventStoreDB, so that `npm test` stays under ten minutes. */
const LONG = [
  ...testsNamed([
    // They start, kill or cut off many processes.
    '{backup,command-line,damaged-backup,demo,docs,faults,format-life,import-cli,moving}',
    '{outages,processes,sparql-limits,start-up}',
    // They try hundreds of cases, or the whole corpus.
    '{api-properties,corpus-import,crm/ontology,live-equals-replayed,matching,replay-control,who-may/routes}',
    // They need a browser or another server.
    '{bucket,graph-store,graph-store-virtuoso,portal/journeys,portal/pages}',
  ]),
  // Each case starts a thread, or a stand-in for EventStoreDB.
  'libs/readers/src/workbook/workbook-reader.test.ts',
  'libs/event-log/src/eventstoredb/eventstore-log.test.ts',
];

/** These know nothing of where the log is, so they run on both stores. */
const ON_BOTH_STORES = testsNamed([
  '{annotations,faults,feed,import,import-archives,import-undo,objects,premis,processes,replay,replay-control,scene,time-travel,visibility}',
]);

const ssr = { resolve: { conditions: ['source'] } };

export default defineConfig({
  ssr,
  test: {
    globalSetup: ['test/support/shared-postgres.ts'],
    // The workers share one PostgreSQL.
    maxWorkers: 3,
    projects: [
      project('usual', 'PostgreSQL', { include: ['{apps,libs,projections,test}/**/*.test.ts'], exclude: LONG }),
      project('long', 'PostgreSQL', { include: LONG }),
      project('EventStoreDB', 'EventStoreDB', { include: ON_BOTH_STORES }),
    ],
  },
});

function project(name: string, store: 'PostgreSQL' | 'EventStoreDB', files: { include: string[]; exclude?: string[] }) {
  // The limits only end a hung test; none of them judges speed.
  const limits = { testTimeout: 420_000, hookTimeout: 420_000 };
  // The files of one worker share their modules, which take longer to load than most files take to run.
  const sharing = { isolate: false, restoreMocks: true, unstubEnvs: true };
  return { ssr, test: { name, provide: { store }, ...files, ...sharing, ...limits } };
}
