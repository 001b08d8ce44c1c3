import type { JsonObject } from '../json.js';

export const ROLES = ['admin', 'archivist', 'curator', 'integrator', 'contributor'] as const;
export type Role = (typeof ROLES)[number];

export interface FormatVersion {
  name: string;
  version: number;
  schema: JsonObject;
  hashDiff: string;
}

export type RegistryEvent =
  | { type: 'VaultCreated'; data: { vaultId: string } }
  | { type: 'BaseUrlSet'; data: { baseUrl: string } }
  | { type: 'InstitutionRegistered'; data: { code: string; name: string } }
  | { type: 'DatasetAdded'; data: { institution: string; dataset: string } }
  | { type: 'AgentRegistered'; data: { agent: string; name: string; role: Role; institution?: string } }
  | { type: 'KeyIssued'; data: { key: string; agent: string; secretHash: string } }
  | { type: 'KeyRevoked'; data: { key: string } }
  | { type: 'FormatRegistered'; data: FormatVersion };

/** One stream holds all that must be unique across the vault, so one expected revision guards it. */
export const REGISTRY_STREAM = 'registry';
