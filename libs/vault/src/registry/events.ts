import type { Aggregation, Enrichment } from '../enrichment.js';
import type { JsonObject } from '../json.js';
import type { Mapping } from '../mapping.js';
import type { SchemeDefinition, SchemeVersion } from '../scheme.js';
import type { Source } from '../source.js';

export const ROLES = ['admin', 'archivist', 'curator', 'integrator', 'contributor'] as const;
export type Role = (typeof ROLES)[number];

/** As PREMIS names them. */
export const AGENT_TYPES = ['person', 'organization', 'software'] as const;
export type AgentType = (typeof AGENT_TYPES)[number];

export interface FormatVersion {
  name: string;
  version: number;
  schema: JsonObject;
  hashDiff: string;
}

export type VersionName = Pick<FormatVersion, 'name' | 'version'>;

export interface MappingVersion {
  institution: string;
  name: string;
  version: number;
  mapping: Mapping;
}

export interface CertificateGrant {
  /** The SHA-256 of its DER form. */
  fingerprint: string;
  pem: string;
  institution: string;
  /** Whoever presents it acts as this agent. */
  agent: string;
}

/** Leave for one institution to push one type of data, for a time and from certain addresses. */
export interface WindowGrant {
  id: string;
  institution: string;
  dataType: string;
  from: string;
  until: string;
  /** IP addresses and CIDR ranges. */
  addresses: string[];
  /** How its payloads are imported. */
  dataset?: string;
  mapping?: string;
  source?: string;
}

/** An agent's role and institution, and when the token that gave them was issued, if one did. */
interface Standing {
  agent: string;
  type: AgentType;
  role: Role;
  institution?: string;
  asOf?: string;
}

/** What may change the way in which a format's annotations are read. */
export type FormatChange =
  | { type: 'FormatRegistered'; data: FormatVersion }
  | { type: 'FormatDeactivated'; data: VersionName }
  | { type: 'FormatReactivated'; data: VersionName };

export type RegistryEvent =
  | { type: 'VaultCreated'; data: { vaultId: string } }
  | { type: 'BaseUrlSet'; data: { baseUrl: string } }
  | { type: 'InstitutionRegistered'; data: { code: string; name: string } }
  | { type: 'DatasetAdded'; data: { institution: string; dataset: string } }
  | { type: 'AgentRegistered'; data: Standing & { login?: string } }
  | { type: 'AgentReassigned'; data: Standing }
  // The name has an event of its own, so that it can be erased while the role stays. Once redacted, it is absent.
  | { type: 'AgentNamed'; data: { agent: string; name?: string } }
  | { type: 'AgentNameRedacted'; data: { agent: string; reason: string; revisions: number[] } }
  | { type: 'KeyIssued'; data: { key: string; agent: string; secretHash: string; expiresAt?: string } }
  | { type: 'KeyRevoked'; data: { key: string } }
  | { type: 'CertificateRegistered'; data: CertificateGrant }
  | { type: 'CertificateRevoked'; data: { fingerprint: string } }
  | { type: 'ImportWindowOpened'; data: WindowGrant }
  | { type: 'ImportWindowClosed'; data: { id: string } }
  | FormatChange
  | { type: 'FormatNoted'; data: VersionName & { notes: string } }
  | { type: 'MappingSaved'; data: MappingVersion }
  | { type: 'SourceDefined'; data: Source }
  | { type: 'SourceRemoved'; data: Pick<Source, 'name' | 'institution'> }
  | { type: 'SchemeDefined'; data: SchemeDefinition }
  | { type: 'SchemeVersioned'; data: SchemeVersion }
  | { type: 'SchemeDeactivated'; data: { name: string } }
  | { type: 'SchemeReactivated'; data: { name: string } }
  // Without an institution, it is the order for all who have none of their own.
  | { type: 'NamingRulesChosen'; data: { institution?: string; rules: string[] } }
  | { type: 'EnrichmentDefined'; data: Enrichment }
  | { type: 'EnrichmentRemoved'; data: Pick<Enrichment, 'name' | 'institution'> }
  | { type: 'AggregationDefined'; data: Aggregation }
  | { type: 'AggregationRemoved'; data: Pick<Aggregation, 'name' | 'institution'> };

/** One stream holds all that must be unique across the vault, so one expected revision guards it. */
export const REGISTRY_STREAM = 'registry';
