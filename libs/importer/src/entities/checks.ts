import { type Catalogue, catalogueOf, readDescription } from '#libs/formats';
import { linkTypesOf } from '#libs/link-types';
import type { Entry, SourceEntity } from '#libs/readers';
import type { Fault, JsonObject, Registry } from '#libs/vault';
import { associationOf } from './relations.js';

const MOST_FAULTS_TOLD = 3;
const LINK_TYPES = new Set(linkTypesOf('entity'));

/** The entries, with each description as the API would store it, or a rejection where the API would refuse it. */
export async function* checked(entries: AsyncIterable<Entry>, registry: Registry): AsyncGenerator<Entry> {
  const catalogue = catalogueOf(registry);
  for await (const entry of entries) {
    const { entity, ...rest } = entry;
    yield entity ? { ...rest, ...judged(entity, catalogue) } : entry;
  }
}

function judged(entity: SourceEntity, catalogue: Catalogue): Entry {
  const { description, faults } = readDescription(asJson(entity.description), catalogue);
  const told = [...faults, ...faultsOfRelations(entity, catalogue)].slice(0, MOST_FAULTS_TOLD);
  if (told.length === 0) return { entity: { ...entity, description } };
  const reasons = told.map(({ pointer, detail }) => `${pointer} ${detail}`.trim()).join('; ');
  return { rejectedId: entity.localId, rejection: `"${entity.localId}" is not validly described: ${reasons}.` };
}

/** Each is judged as the association that it may become, which covers its period and its note. */
function faultsOfRelations({ relations = [] }: SourceEntity, catalogue: Catalogue): Fault[] {
  const strange = relations.find(({ type }) => !LINK_TYPES.has(type));
  if (strange) return [{ pointer: '', detail: `"${strange.type}" is no type of relation between entities` }];
  if (relations.length === 0) return [];
  const associations = relations.map(associationOf);
  const { faults } = readDescription(asJson({ class: 'concept', names: 'A name', associations }), catalogue);
  return faults.map(({ pointer, detail }) => ({ pointer: pointer.replace('/associations', '/relations'), detail }));
}

/** Without the properties that are undefined. */
const asJson = (value: object): JsonObject => JSON.parse(JSON.stringify(value)) as JsonObject;
