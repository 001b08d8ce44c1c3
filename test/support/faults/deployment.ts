import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { startEmbeddedPostgres } from '#libs/embedded-postgres';
import { errorCodeOf } from '#libs/errors';
import { serve } from '../cli.js';
import { startEventStore } from '../eventstore/server.js';
import { clientOf, ok } from '../http.js';
import { relayTo, startRelay } from '../relay.js';
import { afterThisTest, newFolder, query } from '../scratch.js';
import type { StoreName } from '../stores.js';
import { until } from '../vault.js';

const ROLES = ['api', 'api', 'projector', 'projector'];

/** Two API processes and two projectors, each with its own folder, on stores that belong to one test alone. */
export async function deploy(store: StoreName) {
  const [root, originals] = [await newFolder(), await newFolder()];
  const postgres = await startEmbeddedPostgres(join(root, 'postgres'));
  afterThisTest(() => postgres.stop());
  const eventStore = store === 'EventStoreDB' ? await startEventStore() : undefined;
  const toDatabase = await relayTo(postgres.url);
  const toEventStore = eventStore && (await startRelay({ host: '127.0.0.1', port: eventStore.port }));
  const env = {
    HVAULT_DATABASE_URL: toDatabase.url,
    HVAULT_EVENTSTORE_URL: toEventStore && `esdb://127.0.0.1:${toEventStore.port}?tls=false`,
    HVAULT_ORIGINALS_URL: pathToFileURL(originals).href,
    HVAULT_LOG_LEVEL: 'error',
  };

  const start = (index: number) => serve(['--role', ROLES[index] ?? '', '--data', join(root, String(index))], { env });
  const first = await start(0);
  const servers = [first, ...(await Promise.all([1, 2, 3].map(start)))];
  const everStarted = [...servers];
  const apis = [0, 1].map((index) => clientOf(() => servers[index]?.url ?? '', first.admin.key));
  const admin = clientOf(() => servers[0]?.url ?? '', first.admin.key);
  const sql = <Row = Record<string, unknown>>(statement: string) => query<Row>(postgres.url, statement);
  const postmaster = () => parseInt(readFileSync(join(root, 'postgres', 'postmaster.pid'), 'utf8'));

  return {
    apis,
    admin,
    sql,
    /** Whatever a process has logged as an error, and any that has ended without being killed. */
    complaints: () =>
      everStarted.flatMap(({ child, output }) =>
        output.stderr || child.exitCode !== null ? `${child.exitCode} ${output.stderr}` : [],
      ),

    /** After many rounds there is much to replay, so the limit is on standing still, and the error says where. */
    async settled() {
      const standing = async (): Promise<string | undefined> => {
        const { items } = await ok(admin.get('/v1/projections')).catch(() => ({}));
        const isLive = items?.every(({ state, lag }: { state: string; lag: number }) => state === 'live' && lag === 0);
        return isLive
          ? 'live'
          : JSON.stringify(items, ['name', 'state', 'position', 'error', 'replay', 'phase', 'done']);
      };
      for (let last = await standing(); last !== 'live';) {
        const moved = async () => {
          const now = await setTimeout(200).then(standing);
          return now !== last && now;
        };
        last =
          (await until(moved).catch((cause) =>
            Promise.reject(new Error(`The views stand still: ${last}`, { cause })),
          )) || last;
      }
    },

    async leaderOf(projection: string) {
      const [leader] = await sql<{ process: string }>(
        `select process from hv_projector.leaders where projection = '${projection}'`,
      );
      return Math.max(
        2,
        servers.findIndex(({ child }) => leader?.process.endsWith(`:${child.pid}`)),
      );
    },

    kill: (index: number) => servers[index]?.stop('SIGKILL'),

    restart: async (index: number) => {
      everStarted.push((servers[index] = await start(index)));
    },

    /** With every process that it has, so that none of them can finish what it was writing. It is started again. */
    async killPostgres() {
      const killed = postmaster();
      const backends = await sql<{ pid: number }>('select pid from pg_stat_activity where pid <> pg_backend_pid()');
      for (const pid of [killed, ...backends.map(({ pid }) => pid)]) killIfAlive(pid);
      await until(() =>
        sql('select')
          .then(() => postmaster() !== killed)
          .catch(() => false),
      );
    },

    async killEventStore() {
      eventStore?.killNode();
      await eventStore?.startNode();
    },

    cutConnections: () => [toDatabase, toEventStore].forEach((relay) => relay?.cut()),
  };
}

export type Deployment = Awaited<ReturnType<typeof deploy>>;

function killIfAlive(pid: number) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if (errorCodeOf(error) !== 'ESRCH') throw error;
  }
}
