import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, inject } from 'vitest';
import { type ServerSettings, startServer } from '#apps/server';
import { readAdminKey } from '#libs/data-folder';
import { type EventLog, openEventStoreLog, PostgresEventLog } from '#libs/event-log';
import { allOf } from './events.js';
import { clientOf, ok } from './http.js';
import { afterThisTest, newDatabase, newFolder, query } from './scratch.js';
import { newEventStoreFor } from './stores.js';

/** Waits for a state, however long the machine needs. It asks ever more seldom, for asking takes time from the work. */
export async function until<Result>(check: () => Promise<Result> | Result) {
  for (const began = performance.now(); performance.now() < began + 360_000;) {
    const result = await check();
    if (result) return result as Exclude<NonNullable<Result>, false>;
    await setTimeout(Math.min(20 + (performance.now() - began) / 5, 250));
  }
  throw new Error(`It never came to this: ${check.toString()}`);
}

/** A real server on a database of its own, with the institutions MNK and TATE. */
export async function openVault(overrides: Partial<ServerSettings> = {}, cleanUp = afterThisTest) {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const [dataFolder, databaseUrl] = [await newFolder(cleanUp), await newDatabase(cleanUp)];
  const eventStore = overrides.eventStore ?? (await newEventStoreFor(inject('store'), cleanUp));
  const settings = {
    dataFolder,
    databaseUrl,
    eventStore,
    host: '127.0.0.1',
    port: 0,
    patienceMs: 240_000,
    warn,
    ...overrides,
  };
  let server = await startServer(settings);
  cleanUp(() => server.stop());

  const url = () => server.url;
  const admin = clientOf(url, await readAdminKey(dataFolder));
  const anyone = clientOf(url);
  for (const code of ['MNK', 'TATE']) await ok(admin.post('/v1/institutions', { code, name: code }));
  const projections = async () => (await ok(admin.get('/v1/projections'))).items;
  const sql = <Row = Record<string, unknown>>(statement: string) => query<Row>(databaseUrl, statement);
  const inLog = async <Result>(read: (log: EventLog) => Promise<Result>) => {
    const log = await (eventStore ? openEventStoreLog(eventStore) : PostgresEventLog.open(databaseUrl));
    return read(log).finally(() => log.close());
  };
  const importEnded = (id: string, client = admin) =>
    until(async () => {
      const run = await ok(client.get(`/v1/imports/${id}`));
      return run.state !== 'running' && run;
    });
  const settled = () =>
    until(async () =>
      (await projections()).every(
        ({ state, lag }: { state: string; lag: number }) => state !== 'replaying' && lag === 0,
      ),
    );

  return {
    url,
    dataFolder,
    databaseUrl,
    admin,
    anyone,
    warnings,
    settings,
    projections,
    sql,
    settled,
    importEnded,
    events: () => inLog(allOf),
    eventCount: () => inLog((log) => log.count({ after: log.start })),
    projection: (name: string) => ok(admin.get(`/v1/projections/${name}`)),
    addFormat: (name: string, schema: object) => ok(admin.post('/v1/formats', { name, schema })),

    async as(role: string, institution?: string) {
      const issued = await ok(admin.post('/v1/keys', { name: `The ${role}`, role, institution }));
      return { ...clientOf(url, issued.key), agent: issued.agent as string, keyId: issued.id as string };
    },

    /** Returns the object's path. */
    put: async (localId: string, core: object = {}, institution = 'MNK') => {
      const { id } = await ok(
        admin.put(`/v1/institutions/${institution}/objects/${encodeURIComponent(localId)}`, { core }),
      );
      return `/v1/objects/${id}`;
    },

    /** Searches, as the public, all that has been written. */
    async search(parameters = '') {
      return ok(anyone.get(`/v1/search?minPosition=${await inLog((log) => log.head())}&${parameters}`));
    },

    async replay(format?: string) {
      for (const { name } of await projections()) await ok(admin.post(`/v1/projections/${name}/replay`, { format }));
      await settled();
    },

    import: async (file: string | Uint8Array, parameters: string, client = admin) => {
      const { id } = await ok(client.post(`/v1/imports?fileName=objects.csv&${parameters}`, file));
      return importEnded(id, client);
    },

    /** A further server on the same stores and data folder. */
    async another(changes: Partial<ServerSettings> = {}) {
      const other = await startServer({ ...settings, mayJoin: true, ...changes });
      cleanUp(() => other.stop());
      return { ...other, admin: clientOf(() => other.url, admin.key), anyone: clientOf(() => other.url) };
    },

    stop: () => server.stop(),

    async restart(changes: Partial<ServerSettings> = {}, meanwhile?: () => Promise<unknown>) {
      await server.stop();
      await meanwhile?.();
      server = await startServer({ ...settings, ...changes });
    },
  };
}

export type TestVault = Awaited<ReturnType<typeof openVault>>;

/** Changes the log as only a superuser can, and leaves its guard as it was. */
export const asSuperuser = ({ sql }: Pick<TestVault, 'sql'>, statements: string) =>
  sql(`do $$ begin
    alter table hvault.events disable trigger append_only;
    ${statements};
    alter table hvault.events enable always trigger append_only;
  end $$`);

/** One vault for all the tests of a file or a `describe`, which keep apart by using their own local IDs. */
export function sharedVault(prepare?: (vault: TestVault) => Promise<unknown>, overrides?: Partial<ServerSettings>) {
  const vault = {} as TestVault;
  const steps: (() => Promise<unknown>)[] = [];
  beforeAll(async () => {
    Object.assign(vault, await openVault(overrides, (step) => steps.unshift(step)));
    await prepare?.(vault);
  });
  afterAll(async () => {
    for (const step of steps) await step();
  });
  return vault;
}

export const NOTE_SCHEMA = {
  type: 'object',
  required: ['text'],
  properties: {
    text: { type: 'string', 'x-search': true, 'x-rdf': 'http://purl.org/dc/terms/description' },
    grade: { enum: ['good', 'poor'], 'x-facet': true },
    donor: { type: 'string', 'x-private': true, 'x-search': true, 'x-facet': true, 'x-rdf': 'dcterms:provenance' },
  },
};

export const note = (text: string, rest: object = {}) => ({ format: 'note', body: { text }, ...rest });
