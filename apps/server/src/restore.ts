import { rm } from 'node:fs/promises';
import { type Report, type Seal, sealOf } from '#libs/audit';
import { Backup } from '#libs/backup';
import { claimFolder, contentsOf, isRestoring, markRestored, markRestoring, originalsIn } from '#libs/data-folder';
import { messageOf } from '#libs/errors';
import type { EventLog } from '#libs/event-log';
import { hasViewsOfOtherLog } from '#libs/projector';
import { rebuildViews } from './rebuild-views.js';
import { bindFolder } from './set-up.js';
import { Shutdown } from './shutdown.js';
import { openAsItIs, openEventStore, type Store, type StoreSettings } from './store.js';

export interface RestoreSettings extends StoreSettings {
  /** Restores a vault that was already damaged when it was backed up. */
  readonly despiteFindings?: boolean;
  readonly onProgress: (step: string, done: number, total: number) => void;
}

export type Restored = Report & { readonly seal: Seal };

/** The bag is whole, and the vault in it is not. */
class DamagedVault extends Error {
  constructor(
    folder: string,
    readonly report: Report,
  ) {
    const shown = report.findings.slice(0, 20).map(({ code, detail }) => `\n  ${code}: ${detail}`);
    super(
      `The vault in ${folder} has been damaged, in the bag or before it was made:${shown.join('')}\nNothing was restored. Use an earlier backup, or add --despite-findings to restore it as it is.`,
    );
  }
}

/**
 * Nothing is written until the bag has been checked. From then until the views have caught up, the folder bears a mark
 * with which nothing else opens it, and with which a second restore takes up the work.
 */
export async function restore(folder: string, settings: RestoreSettings): Promise<Restored> {
  const { dataFolder, onProgress } = settings;
  await mustBeFree(dataFolder);
  const backup = await Backup.check(folder, (done, total) => onProgress('events checked', done, total));
  const { seal, report } = backup;
  if (!report.ok && !settings.despiteFindings) throw new DamagedVault(folder, report);
  if (settings.eventStore && !backup.hasWholeStreams) {
    throw new Error(
      `The vault in ${folder} has a stream with a gap or out of order, which EventStoreDB cannot hold. Restore it without HVAULT_EVENTSTORE_URL.`,
    );
  }

  const shutdown = new Shutdown();
  try {
    const claim = await claimFolder(dataFolder, { temporary: true });
    shutdown.defer(() => claim.release());
    const store = await takeStore(seal, settings, shutdown);
    await fill(store, backup, settings, shutdown).catch((cause: unknown) => {
      throw new Error(`The restore was cut short: ${messageOf(cause).replace(/\.$/, '')}. Run it again.`, { cause });
    });
    await markRestored(dataFolder);
    return { ...report, seal };
  } finally {
    await shutdown.run();
  }
}

/** Marks the folder, once it is sure that the stores hold nothing but an earlier attempt at this restore. */
async function takeStore(seal: Seal, settings: RestoreSettings, shutdown: Shutdown): Promise<Store> {
  const { dataFolder, databaseUrl, eventStore } = settings;
  const isResuming = await mustBeFree(dataFolder);
  const mustBeOurs = async (log: EventLog): Promise<void> => {
    const isTaken = (await isLoaded(log)) && !(isResuming && (await sealOf(log)).digest === seal.digest);
    if (isTaken) throw taken(settings, isResuming);
  };

  // Opening the embedded database creates it, so that needs the mark first.
  if (eventStore) await mustBeOurs(await openEventStore(eventStore, shutdown));
  if (!databaseUrl) await markRestoring(dataFolder);
  const store = await openAsItIs(settings, shutdown);
  if (!eventStore) await mustBeOurs(store.vault.log);
  if (await hasViewsOfOtherLog(store.databaseUrl, store.vault.log)) {
    throw taken({ dataFolder, databaseUrl }, isResuming);
  }
  await markRestoring(dataFolder);
  return store;
}

async function fill(store: Store, backup: Backup, settings: RestoreSettings, shutdown: Shutdown): Promise<void> {
  const [{ log }, { seal }, { dataFolder, onProgress, warn }] = [store.vault, backup, settings];
  // An earlier restore may have been of another backup. Once it has loaded events, some may have their data here.
  if ((await log.head()) === log.start) await rm(originalsIn(dataFolder), { recursive: true, force: true });
  await backup.copyOriginalsTo(store.originals);
  if (!(await isLoaded(log))) {
    await log.load(counted(backup.events(), (done) => onProgress('events loaded', done, seal.count)));
  }
  await bindFolder(settings, seal.vaultId);
  await rebuildViews(store, { isDamaged: !backup.report.ok, events: seal.count, onProgress, warn }, shutdown);
}

async function isLoaded(log: EventLog): Promise<boolean> {
  return (await log.head()) !== log.start && !(await log.isHalfLoaded());
}

/** Says whether the folder holds a restore that was interrupted. */
async function mustBeFree(dataFolder: string): Promise<boolean> {
  if (await isRestoring(dataFolder)) return true;
  const [first] = await contentsOf(dataFolder);
  if (first)
    throw new Error(
      `${dataFolder} is not empty: it holds ${first}. A restore needs a new or an empty folder, named with --data.`,
    );
  return false;
}

function taken({ dataFolder, databaseUrl, eventStore }: Omit<StoreSettings, 'warn'>, isResuming: boolean): Error {
  if (eventStore) {
    return new Error('EventStoreDB holds a vault already. A restore needs an empty one, or another streamPrefix.');
  }
  if (isResuming && !databaseUrl) {
    return new Error(
      `${dataFolder} holds the interrupted restore of another backup. Restore that one, or delete the folder.`,
    );
  }
  return new Error('The database that HVAULT_DATABASE_URL names holds a vault already. A restore needs an empty one.');
}

async function* counted<Item>(
  pages: AsyncIterable<readonly Item[]>,
  tell: (done: number) => void,
): AsyncGenerator<readonly Item[]> {
  let done = 0;
  for await (const page of pages) {
    yield page;
    tell((done += page.length));
  }
}
