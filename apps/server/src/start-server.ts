import { X509Certificate } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { DeliveredFiles } from '#libs/audit';
import { StoredRecord } from '#libs/backup';
import { clusterIn } from '#libs/data-folder';
import { Locks } from '#libs/database';
import { runningPostgresUrl } from '#libs/embedded-postgres';
import { HarvestSchedule } from '#libs/harvest-schedule';
import { Importer, ImportQueue } from '#libs/importer';
import { IdentityProvider, type ProviderSettings } from '#libs/logins';
import { Lookups } from '#libs/lookup';
import { Projector } from '#libs/projector';
import { Proposers } from '#libs/proposers';
import { Sessions } from '#libs/sessions';
import { SparqlEngine, type SparqlLimits } from '#projections/rdf';
import { Search, searchProjection } from '#projections/search';
import { type Address, checkAddress, urlOf } from './address.js';
import { enterFolder } from './enter-folder.js';
import { type FileSettings, startFileWork } from './file-work.js';
import { createLogger, type Logger } from './logger.js';
import { projectionsInUse, type ProjectionSettings } from './projections-in-use.js';
import { Publisher, type PublisherSettings } from './publisher.js';
import { setUp } from './set-up.js';
import { Shutdown } from './shutdown.js';
import { openStore, type Store, type StoreSettings } from './store.js';
import { Gate } from './trust/gate.js';
import { RateLimits, type RateSettings } from './trust/rate-limits.js';

/** `api` answers requests, `projector` writes the views, and `all` does both. */
export type ProcessRole = 'api' | 'projector' | 'all';

export interface ServerSettings extends StoreSettings, Address, ProjectionSettings, FileSettings {
  /** Those whose `X-Forwarded-For` is believed. */
  readonly trustedProxies?: readonly string[];
  readonly identityProvider?: ProviderSettings;
  readonly rateLimits?: RateSettings;
  readonly baseUrl?: string;
  readonly role?: ProcessRole;
  /** The only projections that it may lead. */
  readonly leads?: readonly string[];
  /** Whether it runs only for the length of one command. */
  readonly temporary?: boolean;
  /** How long a read waits for a view that lags. */
  readonly patienceMs?: number;
  readonly publisher?: PublisherSettings;
  readonly sparql?: Partial<SparqlLimits>;
  readonly logger?: Logger;
}

export interface RunningServer {
  readonly url: string;
  /** Resolves with the reason if it can never work again, and must give way to a new process. */
  readonly spent: Promise<Error>;
  stop(): Promise<void>;
}

const USUAL_PORT = 8080;

/** Either resolves with a server that answers, or fails with a one-line message and nothing left running. */
export async function startServer(settings: ServerSettings): Promise<RunningServer> {
  const { host, port, tls, trustedProxies, role = 'all', temporary = false, logger = createLogger('error') } = settings;
  // On a machine with much memory, V8 would let the heap grow to four times what is in use before collecting it.
  setFlagsFromString('--heap-growing-percent=60');
  const shutdown = new Shutdown();
  try {
    const entry = await enterFolder(settings, { temporary }, shutdown);
    await checkAddress(settings);
    const store = await openStore(entry.settings, shutdown);
    // A port that the system chose will not be the same next time, and IRIs should.
    const defaultBaseUrl = urlOf({ host, tls, port: (role !== 'projector' && port) || USUAL_PORT });
    await setUp(store, settings, { chosenBaseUrl: settings.baseUrl, defaultBaseUrl });
    const { services, search } = await startWork(store, settings, shutdown);

    // Nest takes a second to load, which the commands that only open the store are spared.
    const { listen } = await import('./http-server.js');
    const servesApi = role !== 'projector';
    const url = await listen({ host, port, tls, trustedProxies, servesApi, logger }, services, shutdown);
    await entry.claim?.announce({
      url,
      servesApi,
      certificate: tls && new X509Certificate(tls.certificate).toString(),
    });
    if (servesApi && !temporary) void search.warmUp((await store.vault.registry()).baseUrl);

    const isOnHostsDatabase = !entry.claim && !settings.databaseUrl;
    const spent = Promise.race([store.rewound, ...(isOnHostsDatabase ? [movedFrom(store.databaseUrl, settings)] : [])]);
    return { url, spent, stop: () => shutdown.run() };
  } catch (error) {
    await shutdown.run();
    throw error;
  }
}

interface Work {
  /** All that routes may ask for. */
  readonly services: readonly object[];
  readonly search: Search;
}

async function startWork(store: Store, settings: ServerSettings, shutdown: Shutdown): Promise<Work> {
  const { vault, originals, databaseUrl } = store;
  const { role, leads, warn, temporary, patienceMs = 10_000 } = settings;
  const locks = new Locks(databaseUrl);
  shutdown.defer(() => locks.close());

  const projector = new Projector(projectionsInUse(settings), vault, { databaseUrl, locks, patienceMs, warn });
  shutdown.defer(() => projector.stop());
  await projector.start(role === 'api' ? [] : leads);

  await originals.sweep();
  const stopping = shutdown.signal;
  const { deposits, steward, checker, rounds, damage } = startFileWork(store, settings, locks, shutdown);
  const queue = new ImportQueue(vault, originals, projector, {
    deposits,
    databaseUrl,
    locks,
    adopts: !temporary,
    stopping,
    warn,
  });
  shutdown.defer(() => queue.stop());
  queue.start();

  const importer = new Importer(vault, originals, projector, queue, deposits, stopping);
  const harvests = new HarvestSchedule(vault, importer, queue.index, { locks, stopping, warn });
  shutdown.defer(() => harvests.stop());
  if (!temporary) harvests.start();

  const lookups = new Lookups(vault);
  const isImporting = (): boolean => queue.unfinished + queue.progress.length > 0;
  const proposers = new Proposers(vault, lookups, { databaseUrl, locks, patienceMs, isImporting, stopping, warn });
  shutdown.defer(() => proposers.stop());
  // A command that has no use for proposals is not held up by them.
  if (!temporary) proposers.wake();

  const search = new Search(projector.view(searchProjection.name), stopping);
  const sparql = new SparqlEngine(vault.log, projector, { databaseUrl, limits: settings.sparql, stopping, warn });
  shutdown.defer(() => sparql.stop());
  const provider = settings.identityProvider && new IdentityProvider(vault, settings.identityProvider, warn);
  const sessions = new Sessions(databaseUrl);
  shutdown.defer(() => sessions.close());
  const services = [
    new Gate(vault, new RateLimits(settings.rateLimits), sessions, provider),
    sessions,
    deposits,
    steward,
    checker,
    rounds,
    damage,
    vault,
    originals,
    projector,
    queue,
    queue.index,
    importer,
    harvests,
    lookups,
    proposers,
    search,
    sparql,
    new StoredRecord(vault, originals),
    new DeliveredFiles(vault.log),
    new Publisher(settings.publisher),
  ];
  return { services, search };
}

async function movedFrom(databaseUrl: string, { dataFolder }: StoreSettings): Promise<Error> {
  const current = (): Promise<string | undefined> => runningPostgresUrl(clusterIn(dataFolder)).catch(() => undefined);
  while (((await current()) ?? databaseUrl) === databaseUrl) await setTimeout(1000, undefined, { ref: false });
  return new Error('The embedded database has passed to another process.');
}
