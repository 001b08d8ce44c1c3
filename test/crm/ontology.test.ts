import { readFileSync } from 'node:fs';
import { DataFactory } from 'n3';
import { expect, it, vi } from 'vitest';
import {
  classesOfEntity,
  ENTITY_CLASS_ROWS,
  ENTITY_HINTS,
  EVERY_ROOT,
  keysOf,
  pathsIn,
  PROPERTIES,
  SUPERCLASSES,
} from '#libs/crm';
import { faultsOfSchema, fieldValuesOf } from '#libs/formats';
import { DECLARED_LINK_TYPES } from '#libs/link-types';
import { crmTerm, node, RDF_TYPE } from '#libs/rdf';
import { corpusFile } from '#test/corpus';
import { deliveredFile } from '#test/reading';
import { Choice } from '../../projections/rdf/src/mapping/choice.js';
import {
  BASE,
  CATALOGUE,
  entityId,
  entityIri,
  entityOf,
  idOf,
  objectOf,
  objectOfRecord,
  quadsAmong,
  SCHEMAS,
} from './objects.js';
import { LITERAL, nameOf, ontologyOf } from './ontology.js';
import { bodiesFor, fullDescription, rulesWithin } from './synthetic.js';

const rooted = ({ className, profile }) => [{ 'x-rdf': { root: className, ...(profile && { profile }) } }, {}, 'json'];

const textsOf = ({ path, node: end }) =>
  [path ?? end].flatMap((paths) => (typeof paths === 'string' ? paths : Object.values(paths).filter(Boolean)));

const ENTITIES = ENTITY_CLASS_ROWS.map(({ class: kind, words = ['usual'] }, n) =>
  entityOf(`e${n}`, { class: kind, subclass: words[0] }),
);

const linksTo = (targets: string[], kind: string) =>
  [...DECLARED_LINK_TYPES]
    .filter(([, { between }]) => between.includes(kind))
    .flatMap(([type]) =>
      targets.map((target, n) => ({ type, target, ...(n % 2 && { period: { value: '1850-1860' }, note: 'N' }) })),
    );

it('catches each kind of wrong triple', (context) => {
  const { faultsIn } = ontologyOf(context);
  const [thing, type, text] = [node('urn:thing'), node('urn:type'), DataFactory.literal('text')];
  const faultsWith = (subject, predicate, object) =>
    faultsIn([
      DataFactory.quad(thing, RDF_TYPE, crmTerm('F3_Manifestation')),
      DataFactory.quad(type, RDF_TYPE, crmTerm('E55_Type')),
      DataFactory.quad(subject, predicate === 'a' ? RDF_TYPE : crmTerm(predicate), object),
    ]);

  expect(faultsWith(thing, 'P2_has_type', type)).toEqual([]);
  expect(faultsWith(thing, 'a', crmTerm('E38_Image'))).toEqual(['no class E38_Image']);
  expect(faultsWith(thing, 'P131_is_identified_by', type)).toEqual(['no property P131_is_identified_by']);
  expect(faultsWith(thing, 'P62_depicts', type)).toEqual([
    'the subject of P62_depicts is no E24_Physical_Human-Made_Thing',
  ]);
  expect(faultsWith(thing, 'R4_embodies', type)).toEqual(['the object of R4_embodies is no F2_Expression']);
  expect(faultsWith(thing, 'P2_has_type', text)).toEqual(['the object of P2_has_type is no E55_Type']);
  expect(faultsWith(thing, 'P2_has_type', node('urn:untyped'))).toEqual(['the object of P2_has_type is no E55_Type']);
  expect(faultsWith(thing, 'P3_has_note', type)).toEqual(['P3_has_note has no literal']);
});

it('has in its table of terms what the ontologies have', (context) => {
  const { parents, properties } = ontologyOf(context);
  const named = (iri: string) => (iri === LITERAL ? 'literal' : nameOf(iri));
  expect(SUPERCLASSES).toEqual(
    new Map([...parents].map(([name, above]) => [nameOf(name), above.map(nameOf).sort((a, b) => (a < b ? -1 : 1))])),
  );
  const ofNodes = [...properties].filter(([name]) => !name.endsWith('P04_represents'));
  expect(PROPERTIES).toEqual(new Map(ofNodes.map(([name, ends]) => [nameOf(name), ends.map(named)])));
});

it('would accept every built-in format from a user', () => {
  expect(SCHEMAS.flatMap(({ name, schema }) => faultsOfSchema(schema).map((fault) => [name, fault]))).toEqual([]);
});

it('takes every path of every built-in format, for every root, and makes only right triples', async (context) => {
  const { faultsInGraphs } = ontologyOf(context);
  const chosen = vi.spyOn(Choice.prototype, 'ruleFor');
  context.onTestFinished(() => chosen.mockRestore());

  for (const { name, schema } of SCHEMAS) {
    const { bodies, rules } = bodiesFor(name, schema);
    const untaken = new Map(rules.map((rule) => [rule, new Set(textsOf(rule))]));
    for (const root of EVERY_ROOT) {
      const objects = bodies.map((body, n) =>
        name === 'hv-core'
          ? objectOf(`${n}`, body, [rooted(root)])
          : objectOf(`${n}`, {}, [rooted(root), [name, body]]),
      );
      expect.soft(faultsInGraphs(await quadsAmong(objects)), `${name} for ${keysOf(root).join()}`).toEqual([]);
      for (const { rule, paths } of chosen.mock.results.flatMap(({ value }) => value ?? []))
        for (const text of untaken.get(rule) ?? []) if (pathsIn(text) === paths) untaken.get(rule).delete(text);
      chosen.mockClear();
    }
    expect
      .soft(
        [...untaken.values()].flatMap((texts) => [...texts]),
        name,
      )
      .toEqual([]);
  }
});

it('links any two roots rightly', async (context) => {
  const qualifiers = CATALOGUE.get('hv-core').activeSchema.properties.relation['x-rdf'].cases.map(
    ({ when }) => when?.qualifier[0] ?? 'other',
  );
  const localIds = EVERY_ROOT.map((_, n) => `root ${n}`);
  const relation = localIds.flatMap((value) => qualifiers.map((qualifier) => ({ value, qualifier })));
  const objects = EVERY_ROOT.map((root, n) =>
    objectOf(localIds[n], { relation, source: localIds }, [rooted(root)], localIds.toSpliced(n, 1)),
  );
  const quads = await quadsAmong(objects);
  expect(quads.flat().filter(({ graph }) => graph.value.endsWith('/links')).length).toBeGreaterThan(300);
  expect(ontologyOf(context).faultsInGraphs(quads)).toEqual([]);
});

it('links any two roots rightly by every type of link', async (context) => {
  const ids = [...EVERY_ROOT.map((_, n) => idOf(`${n}`)), idOf('missing')];
  const objects = EVERY_ROOT.map((root, n) => ({
    ...objectOf(`${n}`, {}, [rooted(root)]),
    links: linksTo(ids.toSpliced(n, 1), 'object'),
  }));
  const quads = await quadsAmong(objects);
  expect(quads.flat().filter(({ predicate }) => predicate.value.endsWith('shows_features_of')).length).toBeGreaterThan(
    100,
  );
  expect(quads.flat().filter(({ object }) => object.value.includes(idOf('missing')))).toEqual([]);
  expect(ontologyOf(context).faultsInGraphs(quads)).toEqual([]);
});

it('takes every path for every class of entity, whatever it is linked to or merged into, and makes only right triples', async (context) => {
  const chosen = vi.spyOn(Choice.prototype, 'ruleFor');
  context.onTestFinished(() => chosen.mockRestore());
  const targets = [...ENTITIES.map(({ id }) => id), entityId('missing')];
  const described = ENTITIES.flatMap(({ localId, description }) => {
    const written = { ...description, ...fullDescription(targets) };
    const links = linksTo(targets, 'entity');
    return [
      entityOf(`full ${localId}`, written, { links }),
      entityOf(`deprecated ${localId}`, description, { deprecation: { reason: 'R', replacedBy: targets[0] } }),
      entityOf(`merged ${localId}`, { ...written, class: 'concept' }, { links, mergedInto: entityId(localId) }),
    ];
  });
  const quads = await quadsAmong([...ENTITIES, ...described]);
  expect(ontologyOf(context).faultsInGraphs(quads)).toEqual([]);
  expect(quads.flat().filter(({ object }) => object.value.includes(entityId('missing')))).toEqual([]);
  expect(quads.flat().filter(({ object }) => object.value.includes('Secret'))).toEqual([]);

  const taken = new Set(chosen.mock.results.map(({ value }) => value?.paths));
  const texts = rulesWithin(ENTITY_HINTS).flatMap(textsOf);
  expect(texts.length).toBeGreaterThan(50);
  expect(texts.filter((text) => !taken.has(pathsIn(text)))).toEqual([]);
});

it('keeps to domain and range, and says nothing of an entity, whatever a text of a built-in format is matched with', async (context) => {
  const oneOfEachClass = new Map(
    ENTITIES.map(({ id, description }) => [classesOfEntity(description)[0], { entity: id }]),
  );
  const terms = [
    ...oneOfEachClass.values(),
    { entity: ENTITIES.find(({ description }) => description.subclass === 'material').id },
    { entity: entityId('missing') },
    { iri: 'https://x.test/term' },
  ];
  const objects = SCHEMAS.flatMap(({ name, schema }) =>
    bodiesFor(name, schema).bodies.flatMap((body, n) => {
      // The roots are shared out among a format's bodies. Every text is matched with every term at once.
      const roots = EVERY_ROOT.filter((_, index) => index % 8 === n % 8);
      return roots.map((root) => {
        const localId = `${name} ${n} ${keysOf(root).join()}`;
        const object =
          name === 'hv-core'
            ? objectOf(localId, body, [rooted(root)])
            : objectOf(localId, {}, [rooted(root), [name, body]]);
        const values = fieldValuesOf(object.annotations[1]?.reading ?? object.coreReading);
        const texts = new Map(values.map(({ field, text }) => [`${field} ${text}`, { field, text }]));
        return {
          ...object,
          matches: [...texts.values()].flatMap((text) => terms.map((term) => ({ ...text, ...term }))),
        };
      });
    }),
  );
  const quads = await quadsAmong([...objects, ...ENTITIES]);
  expect(ontologyOf(context).faultsInGraphs(quads)).toEqual([]);

  const ofObjects = quads.slice(0, objects.length).flat();
  const ofEntities = ofObjects.filter(({ subject }) => subject.value.startsWith(`${BASE}/id/entity/`));
  expect([...new Set(ofEntities.map(({ predicate }) => nameOf(predicate.value)))]).toEqual(['P01i_is_domain_of']);
  const toPerson = ofObjects
    .filter(({ object }) => object.value === entityIri('e2'))
    .map(({ predicate }) => nameOf(predicate.value));
  expect(toPerson).toEqual(
    expect.arrayContaining(['P14_carried_out_by', 'P62_depicts', 'P51_has_former_or_current_owner']),
  );
});

it('makes only right triples of the whole corpus', { timeout: 600_000 }, async (context) => {
  const { faultsInGraphs } = ontologyOf(context);
  const files = Object.entries(JSON.parse(readFileSync(corpusFile(context, 'expected.json'), 'utf8'))).filter(
    ([path, { format, entity }]) =>
      path.startsWith('records/') &&
      !/authority|eac-cpf|Person|OrgUnit|tate-artists|npg-constituents/.test(`${format} ${entity} ${path}`),
  );
  expect(files.length).toBeGreaterThan(70);

  const counted = { objects: 0, quads: 0 };
  for (const [path] of files) {
    let objects = [];
    const check = async () => {
      const quads = await quadsAmong(objects);
      expect.soft(faultsInGraphs(quads), path).toEqual([]);
      counted.objects += objects.length;
      counted.quads += quads.reduce((sum, { length }) => sum + length, 0);
      objects = [];
    };
    for await (const { record } of deliveredFile(readFileSync(corpusFile(context, path))).entries()) {
      if (record) objects.push(objectOfRecord(record));
      // The rows of a table are not parts of one another, so they need not all be in memory.
      if (record?.format === 'table' && objects.length >= 500) await check();
    }
    await check();
  }
  await context.annotate(`${counted.quads} quads of ${counted.objects} objects`);
  expect(counted.objects).toBe(files.reduce((sum, [, { records }]) => sum + records, 0));
});

it('makes only right triples of the entities of the corpus', async (context) => {
  const { faultsInGraphs } = ontologyOf(context);
  // The two large thesauri are left out for their size.
  const files = Object.entries(JSON.parse(readFileSync(corpusFile(context, 'expected.json'), 'utf8'))).filter(
    ([path, { format, entity }]) => /authority|eac-cpf|Person|OrgUnit|coar-/.test(`${format} ${entity} ${path}`),
  );
  expect(files.length).toBeGreaterThan(9);

  for (const [path, { records }] of files) {
    const entities = [];
    for await (const { entity } of deliveredFile(readFileSync(corpusFile(context, path))).entries()) {
      const links =
        entity?.relations?.flatMap(({ localId, ...link }) => (localId ? { ...link, target: entityId(localId) } : [])) ??
        [];
      if (entity) entities.push(entityOf(entity.localId, entity.description, { links }));
    }
    expect.soft([entities.length, faultsInGraphs(await quadsAmong(entities))], path).toEqual([records, []]);
  }
});
