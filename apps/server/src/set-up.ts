import { randomUUID } from 'node:crypto';
import { DeliveredFiles } from '#libs/audit';
import { readOriginalsNote, readVaultId, writeOriginalsNote, writeVaultId } from '#libs/data-folder';
import { builtInFormats } from '#libs/formats';
import { setUpVault } from '#libs/vault';
import { ensureAdmin, SYSTEM } from './admin-key.js';
import type { Store, StoreSettings } from './store.js';

/** Creates the vault if it is new, and brings it up to this release and these settings. Several processes may at once. */
export async function setUp(
  store: Store,
  settings: StoreSettings,
  urls: { chosenBaseUrl?: string; defaultBaseUrl: string },
): Promise<void> {
  const [{ vault }, { dataFolder, originals, warn }] = [store, settings];
  const setUp = { ...urls, vaultId: randomUUID(), builtInFormats: await builtInFormats() };
  const { state } = await vault.changeRegistry(SYSTEM, (registry) => setUpVault(registry, setUp));
  const vaultId = state.vaultId ?? setUp.vaultId;
  if (vaultId !== setUp.vaultId && !originals && !(await readVaultId(dataFolder))) {
    warn(
      `This vault was made with another data folder than ${dataFolder}, and its originals are not here. Give all its processes the same folder, or the same HVAULT_ORIGINALS_URL.`,
    );
  }
  if (originals && !(await readOriginalsNote(dataFolder)) && (await lacksNewestFile(store))) {
    warn(
      `The vault's newest file is not at ${originals.url}. Check HVAULT_ORIGINALS_URL, or copy the originals there.`,
    );
  }
  if (urls.defaultBaseUrl.startsWith('https:') && state.baseUrl.startsWith('http:'))
    warn(
      `It speaks TLS, but its IRIs and the addresses of its files begin with ${state.baseUrl}. Set HVAULT_BASE_URL.`,
    );
  await bindFolder(settings, vaultId);
  await ensureAdmin(vault, dataFolder);
}

async function lacksNewestFile({ vault, originals }: Store): Promise<boolean> {
  const sha256 = await new DeliveredFiles(vault.log).newest();
  return !!sha256 && !(await originals.has({ sha256 })) && !(await vault.isRedacted(sha256));
}

/** Notes in the data folder which vault it serves, and where that has its originals. */
export async function bindFolder({ dataFolder, originals }: StoreSettings, vaultId: string): Promise<void> {
  if (originals) await writeOriginalsNote(dataFolder, originals.url);
  await writeVaultId(dataFolder, vaultId);
}
