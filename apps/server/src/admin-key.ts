import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { hashOfSecret, newSecret } from '#libs/access';
import { adminKeyIn, mustHoldVault, readAdminKey, writeAdminKey } from '#libs/data-folder';
import type { Vault } from '#libs/streams';
import { type Agent, issueKey, type Origin, type Registry, SYSTEM_AGENT } from '#libs/vault';
import { enterFolder } from './enter-folder.js';
import { Shutdown } from './shutdown.js';
import { openStore, type StoreSettings } from './store.js';

export const SYSTEM: Origin = { agent: SYSTEM_AGENT, source: 'system' };

/** Not one whose role an identity provider can take away. */
const firstAdmin = (registry: Registry): Agent | undefined =>
  registry.agents.find(({ role, standingAsOf }) => role === 'admin' && !standingAsOf);
const newAdmin = (): Agent => ({ id: randomUUID(), name: 'Administrator', type: 'person', role: 'admin' });

/** The file is written first, and one that is there is used, so no crash leaves a vault whose key nobody has. */
export async function ensureAdmin(vault: Vault, dataFolder: string): Promise<void> {
  if (firstAdmin(await vault.registry())) return;
  const written = await readAdminKey(dataFolder);
  const secret = written && /^hv_[\w-]{43}$/.test(written) ? written : newSecret();
  await writeAdminKey(dataFolder, secret);

  const command = { agent: newAdmin(), key: randomUUID(), secretHash: hashOfSecret(secret) };
  const { state } = await vault.changeRegistry(SYSTEM, (registry) =>
    firstAdmin(registry) ? [] : issueKey(registry, command),
  );
  // A process with another folder was first, and has the key.
  if (!state.keyIdsBySecretHash.has(command.secretHash)) await rm(adminKeyIn(dataFolder), { force: true });
}

export interface RecoveredKey {
  readonly id: string;
  readonly agent: string;
  readonly key: string;
  readonly file: string;
}

/** Needs no key: whoever can open the store could write the event by hand. It works beside a running server too. */
export async function recoverAdminKey(settings: StoreSettings): Promise<RecoveredKey> {
  const { dataFolder } = settings;
  mustHoldVault(settings);

  const shutdown = new Shutdown();
  try {
    const entry = await enterFolder({ ...settings, mayJoin: true }, { temporary: true }, shutdown);
    const { vault } = await openStore(entry.settings, shutdown);
    const agent = firstAdmin(await vault.registry()) ?? newAdmin();
    const [id, secret] = [randomUUID(), newSecret()];
    await vault.changeRegistry(SYSTEM, (registry) =>
      issueKey(registry, { agent, key: id, secretHash: hashOfSecret(secret) }),
    );
    await writeAdminKey(dataFolder, secret);
    return { id, agent: agent.id, key: secret, file: adminKeyIn(dataFolder) };
  } finally {
    await shutdown.run();
  }
}
