// How each event of the log is told in PREMIS. No account quotes what can be redacted.
import type { VisibleEvent } from '#libs/access';
import type {
  Fact,
  HarvestEvent,
  ImportEvent,
  ImportCounts,
  ImportRun,
  ObjectName,
  OriginalEvent,
  Registry,
  RegistryEvent,
} from '#libs/vault';
import { IMPORT_COUNTS } from '#libs/vault';
import type { PremisEvent } from './entities.js';
import { type EventTypeCode, eventTypeOf } from '#libs/preservation-terms';

type Account = [EventTypeCode, detail: string | undefined, Partial<PremisEvent>?];

const PLUGIN_WORK = { extract: 'mee', validate: 'val', convert: 'nor', enrich: 'mem' } as const;

export function eventOfObject(fact: Fact<VisibleEvent>, { id: object, institution, localId }: ObjectName): PremisEvent {
  const [code, what, rest] = objectAccountOf(fact);
  const detail = fact.importRun ? `${what} (import ${fact.importRun})` : what;
  return eventOf(fact, [code, detail, { ...rest, institution, object, localId, revision: fact.revision }]);
}

/** @param registry as of the event or any later time, for it is asked only what never changes */
export function eventOfRegistry(fact: Fact<RegistryEvent>, registry: Registry): PremisEvent {
  return eventOf(fact, registryAccountOf(fact, registry));
}

export function eventOfImport(
  fact: Fact<ImportEvent>,
  { institution, original: file, fileName, undoes }: ImportRun,
): PremisEvent {
  const run = undoes ? `The undoing ${fact.importRun} of import ${undoes}` : `Import ${fact.importRun} of ${fileName}`;
  if (fact.type === 'ImportStarted') return eventOf(fact, ['ins', `${run} began`, { institution, file }]);
  if (fact.type === 'ImportTakenUp')
    return eventOf(fact, ['exe', `${run} was taken up by a process`, { institution, file }]);
  if (fact.type === 'RecordsRefused') {
    const outcomeDetail = fact.data.refusals.map(({ plugin, localId }) => `${plugin} refused ${localId}`).join('; ');
    return eventOf(fact, [
      'val',
      `${run} had records refused by plug-ins`,
      { institution, file, outcome: 'fail', outcomeDetail },
    ]);
  }
  if (fact.type === 'ImportUndone')
    return eventOf(fact, ['mod', `${run} was undone by ${fact.data.by}`, { institution, file }]);
  return eventOf(fact, endOf(run, fact.data, { institution, file }));
}

export function eventOfHarvest(fact: Fact<HarvestEvent>): PremisEvent {
  const { source, institution } = fact.data;
  const harvest = `A harvest of the source ${source}`;
  return eventOf(
    fact,
    fact.type === 'HarvestBegan'
      ? ['ins', `${harvest} began`, { institution }]
      : endOf(harvest, fact.data, { institution }),
  );
}

function endOf(
  what: string,
  { counts, failure }: { counts: ImportCounts; failure?: string },
  about: Partial<PremisEvent>,
): Account {
  const tally = IMPORT_COUNTS.filter((name) => counts[name] !== undefined).map((name) => `${counts[name]} ${name}`);
  const outcome = failure ? 'fail' : counts.rejected > 0 || counts.spared ? 'warning' : 'success';
  return ['ine', `${what} ended: ${tally.join(', ')}`, { ...about, outcome, outcomeDetail: failure }];
}

export function eventOfOriginal(fact: Fact<OriginalEvent>): PremisEvent {
  const { original: file, institution, reason } = fact.data;
  return eventOf(fact, ['red', `The file ${file.sha256} redacted: ${reason}`, { institution, file }]);
}

/** A time that someone gave in whole seconds is given back in whole seconds. */
export function postedTimeOf(instant: string): string {
  return instant.replace('.000Z', 'Z');
}

function eventOf({ id, time, importRun, agent, software }: Fact<object>, [code, detail, rest]: Account): PremisEvent {
  const when = { dateTime: time, recordedAt: time, posted: false };
  return { id, type: eventTypeOf(code), ...when, outcome: 'success', detail, ...rest, importRun, agent, software };
}

function objectAccountOf(fact: Fact<VisibleEvent>): Account {
  const withReason = (what: string, reason?: string): string => (reason ? `${what}: ${reason}` : what);
  switch (fact.type) {
    case 'ObjectRegistered':
      return [fact.importRun ? 'ing' : 'cre', `Registered by ${fact.data.institution} as ${fact.data.localId}`];
    case 'CoreDescribed': {
      const { core, changed, revertedTo } = fact.data;
      if (!changed) return ['mem', `Core description recorded, with ${Object.keys(core).join(', ') || 'no fields'}`];
      const how = revertedTo === undefined ? 'revised' : `reverted to that of revision ${revertedTo}`;
      return ['mem', `Core description ${how}, changing ${changed.join(', ')}`];
    }
    case 'ObjectMoved':
      return ['mem', `Moved to the dataset ${fact.data.dataset}`];
    case 'ObjectWithdrawn':
      return ['dea', withReason('Withdrawn', fact.data.reason)];
    case 'ObjectReinstated':
      return ['acc', 'Reinstated after a withdrawal'];
    case 'AnnotationPosted':
      return ['mem', `Annotation ${fact.data.annotation} posted in the format ${fact.data.format}`];
    case 'AnnotationRevised':
      return ['mem', `Annotation ${fact.data.annotation} in the format ${fact.data.format} revised`];
    case 'AnnotationRetracted':
      return ['mem', `Annotation ${fact.data.annotation} in the format ${fact.data.format} retracted`];
    case 'AnnotationRedacted': {
      const { annotation, format, reason } = fact.data;
      return ['red', withReason(`Annotation ${annotation} in the format ${format} redacted`, reason)];
    }
    case 'LinkStated':
    case 'LinkEnded': {
      const link = `A link of the type ${fact.data.type}${fact.data.target ? ` to ${fact.data.target}` : ''}`;
      return ['mem', `${link} ${fact.type === 'LinkStated' ? 'recorded' : 'ended'}`];
    }
    case 'AnnotationApproved':
    case 'AnnotationRejected':
    case 'MatchProposed':
    case 'LinkProposed':
    case 'ProposalAccepted':
    case 'ProposalRejected':
    case 'ProposalLapsed':
      return ['mem', fact.type];
    case 'PluginAnswered': {
      const { plugin, kind, warnings } = fact.data;
      return [
        PLUGIN_WORK[kind],
        `The plug-in ${plugin} was asked to ${kind} the record`,
        { outcome: warnings > 0 ? 'warning' : 'success' },
      ];
    }
    case 'DeliveryUndone':
      return ['mem', `What import ${fact.data.importRun} delivered was taken back`];
    case 'PreservationRecorded': {
      const { type, dateTime, outcome, detail, outcomeDetail } = fact.data;
      return [
        type as EventTypeCode,
        detail ?? `Reported without detail: ${eventTypeOf(type as EventTypeCode).label}`,
        { dateTime: postedTimeOf(dateTime), posted: true, outcome, outcomeDetail },
      ];
    }
  }
}

function registryAccountOf({ type, data }: RegistryEvent, { agents, keys }: Registry): Account {
  const of = (agent = ''): Partial<PremisEvent> => ({ institution: agents.get(agent)?.institution });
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
      return ['poa', `Agent ${data.agent} given the role ${data.role}`, { institution: data.institution }];
    case 'AgentNamed':
      return ['mod', `Agent ${data.agent} given a name`, of(data.agent)];
    case 'AgentNameRedacted':
      return ['red', `The name of agent ${data.agent} redacted: ${data.reason}`, of(data.agent)];
    case 'KeyIssued':
      return ['poa', `Key ${data.key} issued to agent ${data.agent}`, of(data.agent)];
    case 'KeyRevoked': {
      const agent = keys.get(data.key)?.agent;
      return ['poa', `Key ${data.key} of agent ${agent} revoked`, of(agent)];
    }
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
    case 'SchemeDefined':
    case 'SchemeVersioned':
    case 'SchemeDeactivated':
    case 'SchemeReactivated':
    case 'NamingRulesChosen':
    case 'EnrichmentDefined':
    case 'EnrichmentRemoved':
    case 'AggregationDefined':
    case 'AggregationRemoved':
      return ['poa', type];
    case 'SourceDefined':
      return ['poa', `The source ${data.name} defined`, { institution: data.institution }];
    case 'SourceRemoved':
      return ['poa', `The source ${data.name} removed`, { institution: data.institution }];
  }
}
