import { VERSION } from '#libs/release';
import { ENTITY_CLASSES, type EntityClass, entityIriOf, type Scheme } from '#libs/vault';
import { ALL } from './scope.js';

export const BATCH_SIZE = 100;

export interface Named {
  readonly id: string;
  readonly name: string;
}

const TYPE_NAMES: Readonly<Record<EntityClass, string>> = {
  person: 'Person',
  family: 'Family',
  body: 'Corporate body',
  place: 'Place',
  event: 'Event',
  work: 'Work',
  concept: 'Concept',
};

export const typeOf = (id: EntityClass): Named => ({ id, name: TYPE_NAMES[id] });
export const TYPES = ENTITY_CLASSES.map(typeOf);

export function manifestOf(baseUrl: string, scheme?: Scheme): object {
  const root = `${baseUrl}/reconcile/${encodeURIComponent(scheme?.name ?? ALL)}`;
  const at = (path: string): object => ({ service_url: root, service_path: path });
  return {
    versions: ['0.2'],
    name: scheme ? `Heritage Vault: ${scheme.title ?? scheme.name}` : 'Heritage Vault',
    identifierSpace: entityIriOf(baseUrl, ''),
    schemaSpace: 'http://www.cidoc-crm.org/cidoc-crm/E1_CRM_Entity',
    defaultTypes: TYPES,
    documentation: `${baseUrl}/docs`,
    serviceVersion: VERSION,
    batchSize: BATCH_SIZE,
    view: { url: entityIriOf(baseUrl, '{{id}}') },
    preview: { url: `${root}/preview?id={{id}}`, width: 400, height: 120 },
    suggest: { entity: at('/suggest/entity'), type: at('/suggest/type'), property: at('/suggest/property') },
    extend: { propose_properties: at('/properties') },
  };
}
