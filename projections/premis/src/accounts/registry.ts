import type { Fact, Registry, RegistryEvent } from '#libs/vault';
import type { PremisEvent } from '../entities.js';
import { type Account, eventOf } from './account.js';

/** @param registry as of the event or any later time, for it is asked only what never changes */
export function eventOfRegistry(fact: Fact<RegistryEvent>, registry: Registry): PremisEvent {
  return eventOf(fact, registryAccountOf(fact, registry));
}

function registryAccountOf({ type, data }: RegistryEvent, { agents, keys, certificates, windows }: Registry): Account {
  // The institution of an agent from an identity provider can change.
  const of = (id = ''): Partial<PremisEvent> => ({
    institution: agents.get(id)?.standingAsOf ? undefined : agents.get(id)?.institution,
  });
  switch (type) {
    case 'VaultCreated':
      return ['cre', `The vault ${data.vaultId} created`];
    case 'BaseUrlSet':
      return ['mod', `The base URL set to ${data.baseUrl}`];
    case 'InstitutionRegistered':
      return ['mod', `The institution ${data.name} registered as ${data.code}`, { institution: data.code }];
    case 'DatasetAdded':
      return ['mod', `The dataset ${data.dataset} added`, { institution: data.institution }];
    case 'AgentRegistered':
    case 'AgentReassigned':
      return ['poa', `Agent ${data.agent} given the role ${data.role}`, { institution: data.institution }];
    case 'AgentNamed':
      return ['mod', `Agent ${data.agent} given a name`, of(data.agent)];
    case 'AgentNameRedacted':
      return ['red', `The name of agent ${data.agent} redacted: ${data.reason}`, of(data.agent)];
    case 'KeyIssued':
      return [
        'poa',
        `Key ${data.key} issued to agent ${data.agent}${data.expiresAt ? `, until ${data.expiresAt}` : ''}`,
        of(data.agent),
      ];
    case 'KeyRevoked': {
      const agent = keys.get(data.key)?.agent;
      return ['poa', `Key ${data.key} of agent ${agent} revoked`, of(agent)];
    }
    case 'CertificateRegistered':
      return [
        'poa',
        `The certificate ${data.fingerprint} registered for agent ${data.agent}`,
        { institution: data.institution },
      ];
    case 'CertificateRevoked':
      return [
        'poa',
        `The certificate ${data.fingerprint} revoked`,
        { institution: certificates.get(data.fingerprint)?.institution },
      ];
    case 'ImportWindowOpened':
      return [
        'poa',
        `Import window ${data.id} opened for ${data.dataType}, from ${data.from} until ${data.until}`,
        { institution: data.institution },
      ];
    case 'ImportWindowClosed':
      return ['poa', `Import window ${data.id} closed`, { institution: windows.get(data.id)?.institution }];
    case 'FormatRegistered':
      return ['poa', `The format ${data.name} registered, version ${data.version}`];
    case 'FormatDeactivated':
      return ['poa', `Version ${data.version} of the format ${data.name} deactivated`];
    case 'FormatReactivated':
      return ['poa', `Version ${data.version} of the format ${data.name} reactivated`];
    case 'FormatNoted':
      return ['mod', `The notes on version ${data.version} of the format ${data.name} changed`];
    case 'MappingSaved':
      return ['poa', `The mapping ${data.name} saved, version ${data.version}`, { institution: data.institution }];
    case 'SchemeDefined': {
      const kind = data.service ? 'outside vocabulary' : 'vocabulary';
      return ['poa', `The ${kind} ${data.name} defined`, { institution: data.institution }];
    }
    case 'SchemeVersioned':
      return ['mod', `Version ${data.version} of the vocabulary ${data.name} delivered by import ${data.importRun}`];
    case 'SchemeDeactivated':
      return ['poa', `The vocabulary ${data.name} switched off`];
    case 'SchemeReactivated':
      return ['poa', `The vocabulary ${data.name} switched on`];
    case 'NamingRulesChosen': {
      const rules = data.rules.join(', then ') || 'the usual ones';
      return ['poa', `The rule sets for names set to ${rules}`, { institution: data.institution }];
    }
    case 'EnrichmentDefined': {
      const work = `to match ${data.fields.join(', ')} against ${data.vocabularies.join(', ')}`;
      return ['poa', `The enrichment ${data.name} defined, ${work}`, { institution: data.institution }];
    }
    case 'EnrichmentRemoved':
      return ['poa', `The enrichment ${data.name} removed`, { institution: data.institution }];
    case 'AggregationDefined': {
      const work = `to propose links of the type ${data.linkType} by ${data.fields.join(', ')}`;
      return ['poa', `The aggregation ${data.name} defined, ${work}`, { institution: data.institution }];
    }
    case 'AggregationRemoved':
      return ['poa', `The aggregation ${data.name} removed`, { institution: data.institution }];
    case 'SourceDefined':
      return ['poa', `The source ${data.name} defined`, { institution: data.institution }];
    case 'SourceRemoved':
      return ['poa', `The source ${data.name} removed`, { institution: data.institution }];
  }
}
