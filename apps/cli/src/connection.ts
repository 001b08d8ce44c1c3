import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import type { VaultRecord } from '#libs/backup';
import { Refused } from '#libs/client';
import { claimFolder, clusterIn, FolderInUse, mustHoldVault, readAdminKey } from '#libs/data-folder';
import { Client } from './client.js';
import { letProposersCatchUp } from './enrichments-waiting.js';
import { isServerGone } from './failures.js';
import { tell } from './output.js';
import { type GlobalOptions, readSettings, type Settings } from './settings.js';
import { letViewsCatchUp } from './waiting.js';

type Work<Result> = (client: Client) => Promise<Result>;

/**
 * Runs work against the server that HVAULT_URL names, or the one on the data folder, or else one started for it.
 * Another command that has the folder open may end at any moment, so only a brief read shares its server.
 */
export function withServer<Result>(options: GlobalOptions, use: 'read' | 'write', work: Work<Result>): Promise<Result> {
  const settings = readSettings(options);
  return reach(settings, { isBrief: use === 'read' }, work, (mayJoin) =>
    withOwnServer({ ...settings, mayJoin }, use === 'write' ? withProposals(work) : work),
  );
}

/** A server that runs only for one command would stop before it has proposed anything for what was written. */
function withProposals<Result>(work: Work<Result>): Work<Result> {
  return async (client) => {
    const result = await work(client);
    await letProposersCatchUp(client);
    return result;
  };
}

/** As `withServer`, but where no server runs, none is started: the store is read as it is. */
export function withRecord<Result>(
  options: GlobalOptions,
  work: (record: VaultRecord) => Promise<Result>,
): Promise<Result> {
  const settings = readSettings(options);
  if (!settings.serverUrl) mustHoldVault(settings);
  return reach(
    settings,
    { isBrief: false },
    async (client) => work(new (await import('./remote-record.js')).RemoteRecord(client)),
    async (mayJoin) => (await import('#apps/server')).withStoredRecord({ ...settings, mayJoin, warn: tell }, work),
  );
}

async function reach<Result>(
  settings: Settings,
  { isBrief }: { isBrief: boolean },
  work: Work<Result>,
  withoutServer: (mayJoin: boolean) => Promise<Result>,
): Promise<Result> {
  if (settings.serverUrl)
    return run(new Client(settings.serverUrl, settings.key), work, 'Set HVAULT_KEY to a valid key for HVAULT_URL.');

  for (let round = 0; ; round++) {
    try {
      // Loading the server takes a second, which a command that only needs its address is spared.
      await (await claimFolder(settings.dataFolder, { temporary: true })).release();
      return await withoutServer(false);
    } catch (error) {
      if (!(error instanceof FolderInUse)) throw error;
      const { url, servesApi, temporary, pid, certificate } = error.holder;
      if (url && !servesApi) return withoutServer(true);
      try {
        if (url && (!temporary || isBrief)) return await runAsAdmin(url, settings, work, certificate);
      } catch (failure) {
        if (!temporary || !isServerGone(failure)) throw failure;
      }
      if (round === 20) tell(`Waiting for process ${pid}, which has ${settings.dataFolder} open.`);
      await setTimeout(100);
    }
  }
}

async function withOwnServer<Result>(settings: Settings & { mayJoin: boolean }, work: Work<Result>): Promise<Result> {
  const isNew = !settings.databaseUrl && !settings.eventStore && !existsSync(clusterIn(settings.dataFolder));
  const { startServer } = await import('#apps/server');
  const files = (await import('./server-settings.js')).readFileSettings();
  const role = settings.mayJoin ? 'api' : 'all';
  const server = await startServer({
    ...settings,
    ...files,
    role,
    host: '127.0.0.1',
    port: 0,
    temporary: true,
    warn: tell,
  });
  if (isNew) tell(`Created a new vault in ${settings.dataFolder}.`);
  try {
    const result = await runAsAdmin(server.url, settings, work);
    await letViewsCatchUp(new Client(server.url));
    return result;
  } finally {
    await server.stop();
  }
}

async function runAsAdmin<Result>(
  url: string,
  { key, dataFolder }: Settings,
  work: Work<Result>,
  certificate?: string,
): Promise<Result> {
  const advice = key
    ? 'HVAULT_KEY is unknown to this vault, or has been revoked.'
    : `${dataFolder} holds no valid admin.key. Set HVAULT_KEY, or run "hvault keys recover".`;
  return run(new Client(url, key ?? (await readAdminKey(dataFolder)), certificate), work, advice);
}

async function run<Result>(client: Client, work: Work<Result>, adviceOnKey: string): Promise<Result> {
  try {
    return await work(client);
  } catch (cause) {
    throw cause instanceof Refused && cause.problem.status === 401 ? new Error(adviceOnKey, { cause }) : cause;
  }
}
