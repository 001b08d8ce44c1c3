import { startServer } from '#apps/server';
import { adminKeyIn, clusterIn } from '#libs/data-folder';
import { demoSettings, seedDemo, thingsToTry } from '../demo.js';
import { print, tell } from '../output.js';
import { type GlobalOptions, readSettings } from '../settings.js';

export interface ServeOptions extends GlobalOptions {
  readonly host: string;
  readonly port: number;
  readonly demo?: boolean;
}

export async function serve(options: ServeOptions): Promise<void> {
  const settings = options.demo ? await demoSettings(options) : readSettings(options);
  const { dataFolder } = settings;
  // The handlers stay, for npm passes on a Ctrl-C that has already arrived, and the second must not cut the stop short.
  const signalled = new Promise((resolve) => ['SIGINT', 'SIGTERM'].forEach((signal) => process.on(signal, resolve)));
  const server = await startServer({ ...settings, host: options.host, port: options.port, warn: tell });

  try {
    const { url } = server;
    if (options.demo) await seedDemo(url, dataFolder);
    print(options, { url, dataFolder }, [
      `Heritage Vault is serving at ${url}`,
      `  API and its docs  ${url}/docs`,
      `  Data folder       ${dataFolder}`,
      `  Admin key         ${adminKeyIn(dataFolder)}`,
      ...(options.demo ? thingsToTry(url, dataFolder) : []),
    ]);
    const lost = await Promise.race([signalled.then(() => false), server.databaseLost.then(() => true)]);
    if (lost) throw new Error(`The embedded PostgreSQL has stopped (see ${clusterIn(dataFolder)}.log). Start again.`);
  } finally {
    await server.stop();
  }
}
