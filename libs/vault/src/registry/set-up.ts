import type { JsonObject } from '../json.js';
import type { RegistryEvent } from './events.js';
import { registerFormat } from './formats.js';
import type { Registry } from './state.js';

export interface VaultSetUp {
  /** Used if the vault is new. */
  readonly vaultId: string;
  readonly chosenBaseUrl?: string;
  readonly defaultBaseUrl: string;
  readonly builtInFormats: readonly { name: string; schema: JsonObject }[];
}

/** Decided at every start. IRIs are meant to last, so only a choice changes the base URL, never another default. */
export function setUpVault(registry: Registry, setUp: VaultSetUp): RegistryEvent[] {
  const events: RegistryEvent[] = [];
  if (!registry.vaultId) events.push({ type: 'VaultCreated', data: { vaultId: setUp.vaultId } });

  const baseUrl = setUp.chosenBaseUrl ?? (registry.baseUrl || setUp.defaultBaseUrl);
  if (baseUrl !== registry.baseUrl) events.push({ type: 'BaseUrlSet', data: { baseUrl } });

  return [...events, ...setUp.builtInFormats.flatMap((format) => registerFormat(registry, format))];
}
