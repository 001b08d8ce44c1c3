import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import {
  createLogger,
  type ProcessRole,
  projectionsInUse,
  type RunningServer,
  type ServerSettings,
  startServer,
} from '#apps/server';
import { adminKeyIn, FolderInUse, readAdminKey } from '#libs/data-folder';
import { Client } from '../client.js';
import { demoSettings, seedDemo, thingsToTry } from '../demo.js';
import { UsageError } from '../failures.js';
import { print, tell } from '../output.js';
import { readFileSettings, readTrustSettings } from '../server-settings.js';
import { type GlobalOptions, readSettings } from '../settings.js';
import { signInLinkFrom } from './sign-in.js';

export interface ServeOptions extends GlobalOptions {
  readonly host: string;
  readonly port: number;
  readonly role?: ProcessRole;
  readonly projection?: readonly string[];
  readonly demo?: boolean;
}

export async function serve(options: ServeOptions): Promise<void> {
  checkRole(options);
  const { host, port, role, projection: leads } = options;
  const settings = options.demo
    ? await demoSettings(options)
    : { ...readSettings(options), ...readFileSettings(), ...readTrustSettings() };
  const { dataFolder } = settings;
  // Whoever watches a terminal has no use for a line on each request.
  const logger = createLogger(settings.logLevel ?? (process.stderr.isTTY ? 'warn' : 'info'));
  const stopping = new AbortController();
  const signalled = once(stopping.signal, 'abort');
  // The handlers stay, for npm passes on a Ctrl-C that has already arrived, and the second must not cut the stop short.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stopping.abort());
  const server = await startWhenFree(
    { ...settings, host, port, role, leads, mayJoin: !!role, logger, warn: (message) => logger.warn(message) },
    stopping.signal,
  );
  if (!server || stopping.signal.aborted) return server?.stop();

  try {
    const { url } = server;
    if (options.demo) await seedDemo(url, dataFolder);
    const signIn = options.demo
      ? (await signInLinkFrom(new Client(url, await readAdminKey(dataFolder)))).url
      : undefined;
    print(options, { url, dataFolder, role: role ?? 'all', signIn }, [
      `Heritage Vault is serving at ${url}`,
      role === 'projector' ? `  No API, only      ${url}/health/ready and /metrics` : `  API and its docs  ${url}/docs`,
      `  Data folder       ${dataFolder}`,
      `  Admin key         ${(await readAdminKey(dataFolder)) ? adminKeyIn(dataFolder) : 'none in this folder; "hvault keys recover" issues one'}`,
      ...(signIn ? [`  Sign in as admin  ${signIn}`, ...thingsToTry(url, dataFolder)] : []),
    ]);
    const cause = await Promise.race([signalled.then(() => undefined), server.spent]);
    if (cause) throw new Error(`${cause.message} Start this one again.`, { cause });
  } finally {
    await server.stop();
  }
}

function checkRole(options: ServeOptions): void {
  const { role, projection: chosen = [], demo } = options;
  if (demo && role) throw new UsageError('--demo is one process, so it takes no --role.');
  if (role === 'api' && chosen.length > 0)
    throw new UsageError('--role api writes no view, so it takes no --projection.');
  const known = projectionsInUse(demo ? {} : readSettings(options)).map(({ name }) => name);
  const unknown = chosen.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`There is no projection "${unknown}". There are: ${known.join(', ')}.`);
}

/**
 * Waits for a command that has the folder open, and for a server that it is to join to start. Gives nothing if told to
 * stop meanwhile.
 */
async function startWhenFree(settings: ServerSettings, stopping: AbortSignal): Promise<RunningServer | undefined> {
  for (let round = 0; !stopping.aborted; round++) {
    try {
      return await startServer(settings);
    } catch (error) {
      // Ctrl-C also reaches the program that creates the database, whose complaint is of no interest.
      if (stopping.aborted) break;
      if (!(error instanceof FolderInUse && (error.holder.temporary || (settings.mayJoin && !error.holder.url))))
        throw error;
      if (round === 0 && error.holder.temporary)
        tell(`Waiting for process ${error.holder.pid}, which has ${settings.dataFolder} open.`);
      await setTimeout(200);
    }
  }
  return undefined;
}
