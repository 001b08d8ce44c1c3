// Objects rendered without a database.
import { randomUUID } from 'node:crypto';
import { Writer, type Quad } from 'n3';
import { Store } from 'oxigraph';
import { builtInFormats, faultsOfSchema, Format, readCore } from '#libs/formats';
import { PREFIXES } from '#libs/rdf';
import { EMPTY_REGISTRY, entityIdOf, objectIdOf } from '#libs/vault';
import { quadsFor, quadsOfEntity } from '#projections/rdf';

export const BASE = 'https://vault.test';
const PROVENANCE = { agent: 'a1', time: '2026-01-02T03:04:05.000Z', importRun: 'r1' };

const formatOf = (name: string, schema) =>
  new Format(name, [{ name, schema, version: 1, hashDiff: '', registeredAt: '' }]);
export const SCHEMAS = await builtInFormats();
export const CATALOGUE = new Map(SCHEMAS.map(({ name, schema }) => [name, formatOf(name, schema)]));

const ownFormats = new Map<string, Format>();

function ownFormat(schema) {
  const key = JSON.stringify(schema);
  const faults = ownFormats.has(key) ? [] : faultsOfSchema(schema);
  if (faults.length > 0) throw new Error(JSON.stringify(faults));
  if (!ownFormats.has(key)) ownFormats.set(key, formatOf('own', schema));
  return ownFormats.get(key);
}

export const idOf = (localId: string) => objectIdOf('MNK', localId);
export const iriOf = (localId: string) => `${BASE}/id/object/${idOf(localId)}`;

/** @param annotations each a built-in format's name or a schema, a body, and how it was kept if it was */
export function objectOf(localId: string, written: object, annotations = [], parents: string[] = []) {
  const { core, faults } = readCore(written, CATALOGUE);
  if (faults.length > 0) throw new Error(JSON.stringify(faults));
  return {
    id: idOf(localId),
    institution: 'MNK',
    localId,
    core,
    coreReading: CATALOGUE.get('hv-core').read(core),
    coreProvenance: PROVENANCE,
    linksProvenance: PROVENANCE,
    links: parents.map((parent) => ({ type: 'partOf', target: idOf(parent) })),
    matches: [],
    annotations: annotations.map(([given, body, kept]) => {
      const format = CATALOGUE.get(given) ?? ownFormat(given);
      const wrong = format.faultsOf(body, kept);
      if (wrong.length > 0) throw new Error(JSON.stringify(wrong));
      return { id: randomUUID(), reading: format.read(body, kept), provenance: PROVENANCE };
    }),
  };
}

export const entityId = (localId: string) => entityIdOf('people', localId);
export const entityIri = (localId: string) => `${BASE}/id/entity/${entityId(localId)}`;

/** It is a person who is called by its local ID, unless the description says otherwise. */
export function entityOf(localId: string, written: object = {}, state: object = {}) {
  const given = {
    class: 'person',
    subclass: 'usual',
    names: [{ main: localId, rules: 'RDA', preferred: true }],
    ...written,
  };
  const faults = CATALOGUE.get('hv-entity').faultsOf(given);
  if (faults.length > 0) throw new Error(JSON.stringify(faults));
  const description = CATALOGUE.get('hv-entity').read(given).publicBody;
  const [provenance, changedAt] = [PROVENANCE, PROVENANCE.time];
  return { id: entityId(localId), scheme: 'people', localId, description, links: [], provenance, changedAt, ...state };
}

/** The quads of each object or entity, where these are all that is public. */
export function quadsAmong(hubs): Promise<Quad[][]> {
  const finder = (some) => {
    const byId = new Map(some.map((hub) => [hub.id, hub]));
    return async (id: string) => byId.get(id);
  };
  const [objects, entities] = [finder(hubs.filter(({ core }) => core)), finder(hubs.filter(({ core }) => !core))];
  const registry = { ...EMPTY_REGISTRY, baseUrl: BASE };
  return Promise.all(
    hubs.map((hub) => (hub.core ? quadsFor(hub, BASE, objects, entities) : quadsOfEntity(hub, registry, entities))),
  );
}

export const objectOfRecord = ({ localId, core, format, record, kept, parent }) =>
  objectOf(localId, core, CATALOGUE.has(format) ? [[format, record, kept]] : [], parent ? [parent.localId] : []);

const DECLARATIONS = Object.entries({ ...PREFIXES, '': PREFIXES.crm }).map(([name, iri]) => `prefix ${name}: <${iri}>`);

/**
 * Gives a function from a pattern to the sorted values of `?x`, in which `?o` is the first hub. A term may be written
 * by its number alone, as `P2` or `E55`.
 */
export async function graphOf(...objects) {
  const quads = (await quadsAmong(objects)).flat();
  const store = new Store();
  store.load(new Writer({ format: 'N-Quads' }).quadsToString(quads), { format: 'application/n-quads' });
  const terms = quads.flatMap(({ predicate, object }) => [predicate.value, object.value]);
  const numberOf = (iri: string) => /\/((?:[EFPR]|PC)[\d.]+[abi]?)_[^/]+$/.exec(iri)?.[1];
  const byNumber = new Map(terms.map((iri) => [numberOf(iri), iri]));

  return (pattern: string) => {
    const written = pattern.replace(
      /\b(?:[EFPR]|PC)\d+(?:\.1|[abi])?\b/g,
      (number) => `<${byNumber.get(number) ?? 'urn:unused'}>`,
    );
    const query = `${DECLARATIONS.join('\n')} select distinct ?x { values ?o { <${(objects[0].core ? iriOf : entityIri)(objects[0].localId)}> } ${written} }`;
    const rows = store.query(query, { use_default_graph_as_union: true });
    return rows.map((row) => row.get('x').value.replace(PREFIXES.crm, '').replace(PREFIXES.lrmoo, '')).sort();
  };
}
