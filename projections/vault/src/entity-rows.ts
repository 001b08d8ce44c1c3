import { type EntityEvent, entityIdIn, type Fact, hubIdOf, type RegistryEvent } from '#libs/vault';
import { linkColumnsOf, makersFor, type Row } from './row.js';

const schemeKeyOf = (name: string): string => hubIdOf('scheme', name, '');

export function rowsOfScheme(fact: Fact<Extract<RegistryEvent, { type: `Scheme${string}` }>>): Row[] {
  const { hub, satellite } = makersFor(fact);
  const key = schemeKeyOf(fact.data.name);
  switch (fact.type) {
    case 'SchemeDefined': {
      const { name, title, description, institution, service, subclasses } = fact.data;
      return [
        hub('hub_vocabulary', key, { name }),
        satellite('sat_vocabulary', key, { title, description, institution, service, subclasses }),
      ];
    }
    case 'SchemeVersioned':
      return [
        satellite('sat_vocabulary_version', key, { version: fact.data.version, import_run: fact.data.importRun }),
      ];
    case 'SchemeDeactivated':
    case 'SchemeReactivated':
      return [satellite('sat_vocabulary_standing', key, { active: fact.type === 'SchemeReactivated' })];
  }
}

export function rowsOfEntity(fact: Fact<EntityEvent>): Row[] {
  const { hub, satellite } = makersFor(fact);
  const entity = entityIdIn(fact.stream) ?? '';
  const standing = (status: string, successor_key?: string, reason?: string): Row =>
    satellite('sat_entity_standing', entity, { status, successor_key, reason });

  switch (fact.type) {
    case 'EntityRegistered': {
      const { scheme, localId } = fact.data;
      const ends = { entity_key: entity, vocabulary_key: schemeKeyOf(scheme) };
      return [
        hub('hub_entity', entity, { vocabulary: scheme, local_id: localId }),
        hub('link_entity_vocabulary', hubIdOf('entity-scheme', scheme, entity), ends),
        standing('current'),
      ];
    }
    case 'EntityDescribed':
      return [satellite('sat_entity_description', entity, { description: fact.data.description }, fact.data.hashDiff)];
    case 'EntityMerged':
      return [standing('merged', fact.data.into, fact.data.reason)];
    case 'EntityDeprecated':
      return [standing('deprecated', fact.data.replacedBy, fact.data.reason)];
    case 'EntityRestored':
      return [standing('current', undefined, fact.data.reason)];
    case 'LinkStated':
    case 'LinkEnded': {
      const { type, target } = fact.data;
      const key = hubIdOf('entity-entity', type, `${entity} ${target}`);
      return [
        hub('link_entity_entity', key, { entity_key: entity, type, target_key: target }),
        satellite('sat_entity_link', key, linkColumnsOf(fact)),
      ];
    }
  }
}
