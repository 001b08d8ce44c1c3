import { entityIdIn, type Fact, hubIdOf, isFileEvent, objectIdIn, type VaultEvent } from '#libs/vault';
import { rowsOfEntity, rowsOfScheme } from './entity-rows.js';
import { rowsOfFile } from './file-rows.js';
import { rowOfReview } from './review-rows.js';
import { linkColumnsOf, makersFor, type Row } from './row.js';

const institutionKeyOf = (code: string): string => hubIdOf('institution', code, '');
const formatKeyOf = (name: string): string => hubIdOf('format', '', name);

/** A format is a hub from the first time that it is named, which for a held annotation is before it is registered. */
export function rowsOf(fact: Fact<VaultEvent>): Row[] {
  const { hub, satellite } = makersFor(fact);
  const object = objectIdIn(fact.stream) ?? '';
  if (isFileEvent(fact)) return rowsOfFile(fact);

  switch (fact.type) {
    case 'InstitutionRegistered': {
      const { code, name } = fact.data;
      const key = institutionKeyOf(code);
      return [hub('hub_institution', key, { code }), satellite('sat_institution', key, { name })];
    }
    case 'AgentRegistered': {
      const { agent, type, role, institution } = fact.data;
      return [hub('hub_agent', agent), satellite('sat_agent', agent, { type, role, institution })];
    }
    case 'AgentReassigned': {
      const { agent, type, role, institution } = fact.data;
      return [satellite('sat_agent', agent, { type, role, institution })];
    }
    case 'AgentNamed': {
      const { agent, name } = fact.data;
      return [satellite('sat_agent_name', agent, { name }, name === undefined ? '' : undefined)];
    }
    case 'FormatRegistered': {
      const { name, version, schema, hashDiff } = fact.data;
      const key = formatKeyOf(name);
      return [hub('hub_format', key, { name }), satellite('sat_format', key, { version, schema }, hashDiff)];
    }
    case 'FormatDeactivated':
    case 'FormatReactivated': {
      const { name, version } = fact.data;
      return [
        satellite('sat_format_standing', formatKeyOf(name), { version, active: fact.type === 'FormatReactivated' }),
      ];
    }
    case 'FormatNoted': {
      const { name, version, notes } = fact.data;
      return [satellite('sat_format_notes', formatKeyOf(name), { version, notes })];
    }
    case 'ObjectRegistered': {
      const { institution, localId, dataset } = fact.data;
      const ends = { object_key: object, institution_key: institutionKeyOf(institution) };
      return [
        hub('hub_object', object, { institution, local_id: localId }),
        hub('link_object_institution', hubIdOf('object-institution', institution, object), ends),
        satellite('sat_object_dataset', object, { dataset }),
        satellite('sat_object_standing', object, { withdrawn: false }),
      ];
    }
    case 'CoreDescribed':
      return [satellite('sat_object_core', object, { core: fact.data.core }, fact.data.hashDiff)];
    case 'ObjectMoved':
      return [satellite('sat_object_dataset', object, fact.data)];
    case 'ObjectWithdrawn':
      return [satellite('sat_object_standing', object, { withdrawn: true, reason: fact.data.reason })];
    case 'ObjectReinstated':
      return [satellite('sat_object_standing', object, { withdrawn: false })];
    case 'ObjectRestricted':
    case 'RestrictionLifted':
      return [
        satellite('sat_object_restriction', object, {
          restricted: fact.type === 'ObjectRestricted',
          reason: fact.data.reason,
        }),
      ];
    case 'AnnotationPosted':
    case 'AnnotationRevised': {
      const { annotation, format, body, pending, hashDiff, kept, redacted } = fact.data;
      const version = satellite(
        'sat_annotation',
        annotation,
        { body: redacted ? null : body, pending, retracted: false },
        hashDiff,
      );
      if (fact.type === 'AnnotationRevised') return [version];
      const ends = { object_key: object, format_key: formatKeyOf(format), agent_key: fact.agent };
      return [
        hub('hub_format', ends.format_key, { name: format }),
        hub('link_annotation', annotation, { ...ends, key: fact.data.key, kept }),
        version,
      ];
    }
    case 'AnnotationRetracted':
    case 'AnnotationRedacted':
      return [satellite('sat_annotation', fact.data.annotation, { pending: false, retracted: true })];
    case 'LinkStated':
    case 'LinkEnded': {
      if (entityIdIn(fact.stream)) return rowsOfEntity(fact);
      const { type, target } = fact.data;
      const key = hubIdOf('object-object', type, `${object} ${target}`);
      return [
        hub('link_object_object', key, { object_key: object, type, target_key: target }),
        satellite('sat_object_link', key, linkColumnsOf(fact)),
      ];
    }
    case 'EntityRegistered':
    case 'EntityDescribed':
    case 'EntityMerged':
    case 'EntityDeprecated':
    case 'EntityRestored':
      return rowsOfEntity(fact);
    case 'SchemeDefined':
    case 'SchemeVersioned':
    case 'SchemeDeactivated':
    case 'SchemeReactivated':
      return rowsOfScheme(fact);
    case 'AnnotationApproved':
    case 'AnnotationRejected':
    case 'MatchProposed':
    case 'LinkProposed':
    case 'ProposalAccepted':
    case 'ProposalRejected':
    case 'ProposalLapsed':
      return [rowOfReview(fact)];
    case 'NamingRulesChosen':
    case 'EnrichmentDefined':
    case 'EnrichmentRemoved':
    case 'AggregationDefined':
    case 'AggregationRemoved':
    case 'VaultCreated':
    case 'BaseUrlSet':
    case 'DatasetAdded':
    case 'KeyIssued':
    case 'KeyRevoked':
    case 'CertificateRegistered':
    case 'CertificateRevoked':
    case 'ImportWindowOpened':
    case 'ImportWindowClosed':
    case 'DepositOpened':
    case 'DepositPartReceived':
    case 'DepositSubmitted':
    case 'DepositHeld':
    case 'DepositReleased':
    case 'DepositEnded':
    case 'FixityRoundBegan':
    case 'FixityRoundEnded':
    case 'ImportStarted':
    case 'ImportTakenUp':
    case 'RecordsRefused':
    case 'ImportFinished':
    case 'ImportUndone':
    case 'DeliveryUndone':
    case 'PluginAnswered':
    case 'MappingSaved':
    case 'SourceDefined':
    case 'SourceRemoved':
    case 'HarvestBegan':
    case 'HarvestEnded':
    case 'AgentNameRedacted':
    case 'OriginalRedacted':
    case 'PreservationRecorded':
    case 'RequestAnswered':
      return [];
  }
}
