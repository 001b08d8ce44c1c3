import { catalogueOf, ENTITY_FORMAT } from '#libs/formats';
import { linkTypesOf } from '#libs/link-types';
import type { Entry, SourceEntity } from '#libs/readers';
import { type Fault, faultsOfDescription, type Registry } from '#libs/vault';
import { associationOf } from './relations.js';

const MOST_FAULTS_TOLD = 3;
const LINK_TYPES = new Set(linkTypesOf('entity'));

/** The entries, with a rejection in the place of each entity that the API would refuse. */
export async function* checked(entries: AsyncIterable<Entry>, registry: Registry): AsyncGenerator<Entry> {
  for await (const entry of entries) {
    const faults = entry.entity ? faultsOf(entry.entity, registry) : [];
    if (faults.length === 0) {
      yield entry;
      continue;
    }
    const told = faults.slice(0, MOST_FAULTS_TOLD).map(({ pointer, detail }) => `${pointer} ${detail}`.trim());
    const { entity, ...rest } = entry;
    const rejection = `the description of "${entity?.localId}" is not valid: ${told.join('; ').replace(/\.?$/, '.')}`;
    yield { ...rest, rejectedId: entity?.localId, rejection };
  }
}

/** Each relation is judged as the association that it may become, which covers its period and its note. */
function faultsOf({ description, relations = [] }: SourceEntity, registry: Registry): Fault[] {
  const format = catalogueOf(registry).get(ENTITY_FORMAT);
  if (!format) throw new Error(`The format ${ENTITY_FORMAT} is not registered.`);
  const strange = relations.find(({ type }) => !LINK_TYPES.has(type));
  if (strange) return [{ pointer: '', detail: `"${strange.type}" is no type of relation between entities` }];
  const associations = [...(description.associations ?? []), ...relations.map(associationOf)];
  const whole = associations.length > 0 ? { ...description, associations } : description;
  const faults = format.faultsOf(whole);
  return faults.length > 0 ? faults : faultsOfDescription(whole);
}
