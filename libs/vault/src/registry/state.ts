import { Map, OrderedMap, OrderedSet } from 'immutable';
import type { Aggregation, Enrichment } from '../enrichment.js';
import type { Fact } from '../fact.js';
import type { SchemeDefinition, SchemeVersion } from '../scheme.js';
import type { Source } from '../source.js';
import type {
  AgentType,
  CertificateGrant,
  FormatVersion,
  MappingVersion,
  RegistryEvent,
  Role,
  VersionName,
  WindowGrant,
} from './events.js';

export interface Institution {
  readonly code: string;
  readonly name: string;
  readonly datasets: OrderedSet<string>;
}

export interface Agent {
  readonly id: string;
  /** Absent once it has been redacted. */
  readonly name?: string;
  readonly type: AgentType;
  readonly role: Role;
  readonly institution?: string;
  /** Present if an identity provider gives it its role: when the token that did was issued. */
  readonly standingAsOf?: string;
}

export interface Key {
  readonly id: string;
  readonly agent: string;
  readonly issuedAt: string;
  readonly expiresAt?: string;
  readonly revoked: boolean;
}

export interface Certificate extends CertificateGrant {
  readonly registeredAt: string;
  readonly revoked: boolean;
}

export interface ImportWindow extends WindowGrant {
  readonly closedAt?: string;
}

export interface RegisteredFormat extends FormatVersion {
  readonly registeredAt: string;
  readonly notes?: string;
  /** When it was deactivated, when reactivated, and so on by turns. */
  readonly switchedAt?: readonly string[];
}

export const isActive = ({ switchedAt = [] }: RegisteredFormat): boolean => switchedAt.length % 2 === 0;

export interface StoredMapping extends MappingVersion {
  readonly savedAt: string;
}

export const mappingKeyOf = (institution: string, name: string): string => `${institution.toLowerCase()} ${name}`;

export interface Scheme extends SchemeDefinition {
  /** One that is switched off keeps its entities and their IRIs, but nothing is matched or expanded by it. */
  readonly active: boolean;
  /** Oldest first. */
  readonly versions: readonly (SchemeVersion & { readonly time: string })[];
}

export interface Registry {
  readonly vaultId?: string;
  readonly baseUrl: string;
  /** By lower-cased code. */
  readonly institutions: OrderedMap<string, Institution>;
  readonly agents: OrderedMap<string, Agent>;
  /** The revision that gave each agent its name. */
  readonly namings: Map<string, number>;
  readonly keys: OrderedMap<string, Key>;
  readonly keyIdsBySecretHash: Map<string, string>;
  /** The agent of each login at an identity provider. */
  readonly logins: Map<string, string>;
  /** By fingerprint. */
  readonly certificates: OrderedMap<string, Certificate>;
  readonly windows: OrderedMap<string, ImportWindow>;
  /** Every version of each format, oldest first. */
  readonly formats: OrderedMap<string, readonly RegisteredFormat[]>;
  /** Likewise. */
  readonly mappings: OrderedMap<string, readonly StoredMapping[]>;
  readonly sources: OrderedMap<string, Source>;
  /** By lower-cased name. */
  readonly schemes: OrderedMap<string, Scheme>;
  /** Rule sets for names, the most wanted first, by an institution's lower-cased code. The vault's are under ''. */
  readonly namingRules: Map<string, readonly string[]>;
  readonly enrichments: OrderedMap<string, Enrichment>;
  readonly aggregations: OrderedMap<string, Aggregation>;
}

export const EMPTY_REGISTRY: Registry = {
  baseUrl: '',
  institutions: OrderedMap(),
  agents: OrderedMap(),
  namings: Map(),
  keys: OrderedMap(),
  keyIdsBySecretHash: Map(),
  logins: Map(),
  certificates: OrderedMap(),
  windows: OrderedMap(),
  formats: OrderedMap(),
  mappings: OrderedMap(),
  sources: OrderedMap(),
  schemes: OrderedMap(),
  namingRules: Map(),
  enrichments: OrderedMap(),
  aggregations: OrderedMap(),
};

export function evolveRegistry(registry: Registry, fact: Fact<RegistryEvent>): Registry {
  return { ...registry, ...changesOf(registry, fact) };
}

function changesOf(registry: Registry, fact: Fact<RegistryEvent>): Partial<Registry> {
  switch (fact.type) {
    case 'VaultCreated':
    case 'BaseUrlSet':
      return fact.data;
    case 'InstitutionRegistered': {
      const { code, name } = fact.data;
      return {
        institutions: registry.institutions.set(code.toLowerCase(), { code, name, datasets: OrderedSet([code]) }),
      };
    }
    case 'DatasetAdded': {
      const add = (owner?: Institution): Institution | undefined =>
        owner && { ...owner, datasets: owner.datasets.add(fact.data.dataset) };
      return { institutions: registry.institutions.update(fact.data.institution.toLowerCase(), add) };
    }
    case 'AgentRegistered': {
      const { agent: id, type, role, institution, login, asOf: standingAsOf } = fact.data;
      return {
        agents: registry.agents.set(id, { id, type, role, institution, standingAsOf }),
        logins: login ? registry.logins.set(login, id) : registry.logins,
      };
    }
    case 'AgentReassigned': {
      const { agent: id, role, institution, asOf: standingAsOf } = fact.data;
      return { agents: registry.agents.update(id, (agent) => agent && { ...agent, role, institution, standingAsOf }) };
    }
    case 'AgentNamed': {
      const { agent, name } = fact.data;
      return { agents: renamed(registry, agent, name), namings: registry.namings.set(agent, fact.revision) };
    }
    case 'AgentNameRedacted': {
      const { agent } = fact.data;
      return { agents: renamed(registry, agent, undefined), namings: registry.namings.delete(agent) };
    }
    case 'KeyIssued': {
      const { key: id, agent, secretHash, expiresAt } = fact.data;
      return {
        keys: registry.keys.set(id, { id, agent, issuedAt: fact.time, expiresAt, revoked: false }),
        keyIdsBySecretHash: registry.keyIdsBySecretHash.set(secretHash, id),
      };
    }
    case 'KeyRevoked':
      return { keys: registry.keys.update(fact.data.key, (key) => key && { ...key, revoked: true }) };
    case 'CertificateRegistered': {
      const certificate = { ...fact.data, registeredAt: fact.time, revoked: false };
      return { certificates: registry.certificates.set(certificate.fingerprint, certificate) };
    }
    case 'CertificateRevoked':
      return {
        certificates: registry.certificates.update(
          fact.data.fingerprint,
          (known) => known && { ...known, revoked: true },
        ),
      };
    case 'ImportWindowOpened':
      return { windows: registry.windows.set(fact.data.id, fact.data) };
    case 'ImportWindowClosed':
      return {
        windows: registry.windows.update(fact.data.id, (window) => window && { ...window, closedAt: fact.time }),
      };
    case 'FormatRegistered': {
      const version = { ...fact.data, registeredAt: fact.time };
      return { formats: registry.formats.update(version.name, (versions = []) => [...versions, version]) };
    }
    case 'FormatDeactivated':
    case 'FormatReactivated':
      return amended(registry, fact.data, ({ switchedAt = [] }) => ({ switchedAt: [...switchedAt, fact.time] }));
    case 'FormatNoted':
      return amended(registry, fact.data, () => ({ notes: fact.data.notes || undefined }));
    case 'MappingSaved': {
      const version = { ...fact.data, savedAt: fact.time };
      const key = mappingKeyOf(version.institution, version.name);
      return { mappings: registry.mappings.update(key, (versions = []) => [...versions, version]) };
    }
    case 'SourceDefined':
      return { sources: registry.sources.set(fact.data.name, fact.data) };
    case 'SourceRemoved':
      return { sources: registry.sources.delete(fact.data.name) };
    case 'SchemeDefined':
    case 'SchemeVersioned':
    case 'SchemeDeactivated':
    case 'SchemeReactivated':
      return { schemes: registry.schemes.update(fact.data.name.toLowerCase(), (scheme) => schemeAfter(scheme, fact)) };
    case 'NamingRulesChosen':
      return { namingRules: registry.namingRules.set(fact.data.institution?.toLowerCase() ?? '', fact.data.rules) };
    case 'EnrichmentDefined':
      return { enrichments: registry.enrichments.set(fact.data.name, fact.data) };
    case 'EnrichmentRemoved':
      return { enrichments: registry.enrichments.delete(fact.data.name) };
    case 'AggregationDefined':
      return { aggregations: registry.aggregations.set(fact.data.name, fact.data) };
    case 'AggregationRemoved':
      return { aggregations: registry.aggregations.delete(fact.data.name) };
  }
}

function schemeAfter(
  scheme: Scheme | undefined,
  { type, data, time }: Fact<Extract<RegistryEvent, { type: `Scheme${string}` }>>,
): Scheme | undefined {
  if (type === 'SchemeDefined') return { ...data, active: scheme?.active ?? true, versions: scheme?.versions ?? [] };
  if (type === 'SchemeVersioned') return scheme && { ...scheme, versions: [...scheme.versions, { ...data, time }] };
  return scheme && { ...scheme, active: type === 'SchemeReactivated' };
}

function renamed({ agents }: Registry, id: string, name: string | undefined): Registry['agents'] {
  return agents.update(id, (agent) => agent && { ...agent, name });
}

function amended(
  { formats }: Registry,
  { name, version }: VersionName,
  changes: (before: RegisteredFormat) => Partial<RegisteredFormat>,
): Partial<Registry> {
  const amend = (each: RegisteredFormat): RegisteredFormat =>
    each.version === version ? { ...each, ...changes(each) } : each;
  return { formats: formats.update(name, (versions) => versions?.map(amend)) };
}
