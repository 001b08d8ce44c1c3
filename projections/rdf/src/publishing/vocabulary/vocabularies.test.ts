import fc from 'fast-check';
import { OrderedMap } from 'immutable';
import { Store } from 'oxigraph';
import { describe, expect, it } from 'vitest';
import { builtInFormats, faultsOfSchema } from '#libs/formats';
import { canBePredicate, serialise } from '#libs/rdf';
import { EMPTY_REGISTRY, type JsonObject } from '#libs/vault';
import { OWN_PREFIXES } from '../statements.js';
import { linkTermsOf } from './link-terms.js';
import { localNameOf, TermNames } from './names.js';
import { describeVocabulary, vocabulariesIn } from './vocabularies.js';

const BASE = 'https://vault.test/heritage';
const TIME = '2025-03-31T14:30:00.000Z';
const PREFIXES = Object.entries(OWN_PREFIXES).map(([prefix, iri]) => `prefix ${prefix}: <${iri}>`);

function registryOf(formats: Record<string, JsonObject[]>, deactivated: number[] = []) {
  const versions = (schemas: JsonObject[], name: string) =>
    schemas.map((schema, index) => {
      const switchedAt = deactivated.includes(index + 1) ? [TIME] : [];
      return { name, version: index + 1, schema, hashDiff: '', registeredAt: TIME, switchedAt };
    });
  return { ...EMPTY_REGISTRY, baseUrl: BASE, formats: OrderedMap(formats).map(versions) };
}

/** Gives the values of `?x`. Relative IRIs are under `/id/`. */
async function published(...given: Parameters<typeof registryOf>) {
  const quads = [...vocabulariesIn(registryOf(...given))].flatMap((vocabulary) => vocabulary.quads);
  const store = new Store();
  store.load(await serialise(quads, 'application/rdf+xml', OWN_PREFIXES), { format: 'application/rdf+xml' });
  return (pattern: string) => {
    const rows = store.query(`base <${BASE}/id/> ${PREFIXES.join(' ')} select distinct ?x { ${pattern} }`);
    return (rows as Map<string, { value: string }>[])
      .map((row) => String(row.get('x')?.value).replace(`${BASE}/id/`, ''))
      .sort();
  };
}

const SURVEY: JsonObject = {
  title: 'Przegląd',
  'x-language': 'pl',
  properties: {
    medium: { title: 'Tworzywo', description: 'Z czego jest.', type: 'string', 'x-rdf': 'dcterms:medium' },
    maker: { type: 'string', 'x-rdf': { predicate: 'dcterms:creator', iri: true } },
    grade: { oneOf: [{ const: 'good', title: 'dobry' }, { const: 'very poor' }] },
    size: { type: 'array', items: { $ref: '#/$defs/size' } },
    part: { $ref: '#' },
    remark: { type: 'string', 'x-rdf': { path: 'P3_has_note' } },
    donor: { enum: ['Secret'], 'x-private': true },
  },
  $defs: { size: { properties: { height: { type: 'integer', 'x-rdf': 'schema:height' } } } },
};

describe('a format', async () => {
  const select = await published({ survey: [SURVEY] });

  it('has a namespace, a prefix and a count of its members', () => {
    expect(faultsOfSchema(SURVEY)).toEqual([]);
    const head = '<vocabulary/survey> a owl:Ontology; vann:preferredNamespacePrefix "survey";';
    expect(select(`${head} vann:preferredNamespaceUri ?x`)).toEqual(['property/survey/']);
    expect(select(`${head} void:entities ?x`)).toEqual([`${select('?x rdfs:isDefinedBy <vocabulary/survey>').length}`]);
  });

  it('words a property in its language, and relates it to its predicate', () => {
    expect(
      select(`?x a owl:DatatypeProperty; rdfs:label "Tworzywo"@pl; skos:definition "Z czego jest."@pl;
        rdfs:domain <class/survey>; rdfs:range rdfs:Literal; rdfs:subPropertyOf dcterms:medium`),
    ).toEqual(['property/survey/medium']);
    expect(select('<property/survey/remark> skos:scopeNote ?x')).toEqual([expect.stringContaining('P3_has_note')]);
  });

  it('has a sub-property for text and one for links, where it takes both', () => {
    const below = 'rdfs:subPropertyOf <property/survey/maker>; rdfs:domain <class/survey>';
    expect(select(`?x a owl:DatatypeProperty; ${below}`)).toEqual(['property/survey/as.literal/maker']);
    expect(select(`?x a owl:ObjectProperty; ${below}`)).toEqual(['property/survey/as.link/maker']);
    expect(select('?x rdfs:subPropertyOf <property/survey/medium>')).toEqual([]);
  });

  it('has a class for a nested object, and comes to an end where it refers to itself', () => {
    expect(select('<property/survey/size> rdfs:range ?x. ?x a owl:Class')).toEqual(['class/survey.size']);
    expect(select('?x rdfs:domain <class/survey.size>; rdfs:range xsd:integer; rdfs:seeAlso schema:height')).toEqual([
      'property/survey/size/height',
    ]);
    expect(select('<property/survey/part> rdfs:range ?x')).toEqual(['class/survey']);
  });

  it('has a concept scheme for a list of values', () => {
    const scheme = '<property/survey/as.link/grade> dcam:rangeIncludes ?s. ?s a skos:ConceptScheme; void:entities 2.';
    expect(select(`${scheme} [] skos:inScheme ?s; skos:prefLabel ?x`)).toEqual(['dobry', 'very poor']);
    expect(select('?x skos:notation "very poor"')).toEqual(['scheme/survey.grade/very-20poor']);
    expect(select('<property/survey/grade> rdfs:label ?x')).toEqual(['grade']);
  });

  it('says nothing of what is private', () => {
    expect(select('?x ?p ?o filter regex(concat(str(?x), str(?o)), "donor|Secret")')).toEqual([]);
  });

  it('leads from a namespace to what fills it', () => {
    const iriAt = (path: string) => describeVocabulary(`${BASE}/id/${path}`, registryOf({ survey: [SURVEY] }))?.iri;
    expect(iriAt('property/survey/size/')).toBe(`${BASE}/id/vocabulary/survey`);
    expect(iriAt('scheme/survey.grade/')).toBe(`${BASE}/id/scheme/survey.grade`);
    expect(iriAt('property/survey/medium/')).toBeUndefined();
  });
});

it('makes a term that `x-rdf` names a property of the described object, and not its own sub-property', async () => {
  const own = `${BASE}/id/property/survey/size/height`;
  const select = await published({ survey: [{ properties: { size: { properties: { height: { 'x-rdf': own } } } } }] });
  expect(select(`<${own}> rdfs:domain ?x`)).toEqual(['class/survey']);
  expect(select(`<${own}> rdfs:subPropertyOf ?x`)).toEqual([]);
  expect(select(`<${own}> rdfs:label ?label bind(lang(?label) as ?x)`)).toEqual(['und']);
});

describe('a later version', () => {
  const first = {
    properties: { dropped: { type: 'string' }, hidden: { type: 'string' }, grade: { enum: ['a', 'b'] } },
  };
  const second = { properties: { added: {}, hidden: { title: 'Secret', 'x-private': true }, grade: { enum: ['b'] } } };
  const DEPRECATED = '?x owl:deprecated true; rdfs:label []';

  it('leaves the terms that it drops or hides as deprecated, in their earlier words', async () => {
    const [before, after] = [await published({ f: [first] }), await published({ f: [first, second] })];
    expect(after('?x rdfs:isDefinedBy []')).toEqual(expect.arrayContaining(before('?x rdfs:isDefinedBy []')));
    expect(after(DEPRECATED)).toEqual(['property/f/dropped', 'property/f/hidden', 'scheme/f.grade/a']);
    expect(after('<property/f/hidden> rdfs:label ?x')).toEqual(['hidden']);
  });

  it('deprecates its own terms when it is deactivated, and what it hid stays hidden', async () => {
    expect((await published({ f: [first, second] }, [2]))(DEPRECATED)).toEqual([
      'property/f/added',
      'property/f/hidden',
    ]);
    expect(
      (await published({ f: [first] }, [1]))('?x rdfs:isDefinedBy <vocabulary/f> minus { ?x owl:deprecated true }'),
    ).toEqual([]);
  });
});

describe('the built-in formats and the types of link', async () => {
  const formats = Object.fromEntries((await builtInFormats()).map(({ name, schema }) => [name, [schema]]));
  const select = await published(formats);

  it('give every term a label and a definition in English, and every property a domain and a range', () => {
    expect(select('?x a owl:Ontology')).toHaveLength(Object.keys(formats).length + 1);
    expect(select('?x rdfs:subPropertyOf <property/hv-core/creator>')).toHaveLength(2);
    const worded = '?x rdfs:label ?l; skos:definition ?d filter (lang(?l) = "en" && lang(?d) = "en")';
    expect(select(worded)).toEqual(select('?x rdfs:isDefinedBy []'));
    expect(select('?x rdfs:domain []; rdfs:range []')).toEqual(
      select('?x a [] filter contains(str(?x), "/id/property/")'),
    );
  });

  it('give every object property an inverse that mirrors it', () => {
    const mirrored =
      '?x owl:inverseOf ?y; rdfs:domain ?d; rdfs:range ?r. ?y owl:inverseOf ?x; rdfs:domain ?r; rdfs:range ?d';
    expect(select(mirrored)).toEqual(select('?x a owl:ObjectProperty'));
    expect(select('<property/hv-links/partOf> owl:inverseOf ?x')).toEqual(['property/hv-links/hasPart']);
  });

  it('make each symmetric type its own inverse, and tell links of objects from those of entities', () => {
    const terms = (...names: string[]) => names.map((name) => `property/hv-links/${name}`);
    expect(select('?x a owl:SymmetricProperty; owl:inverseOf ?x')).toEqual(
      terms('related', 'sameAs', 'siblingOf', 'spouseOf'),
    );
    expect(select('?x rdfs:domain <class/hv-links.object>')).toEqual(terms('hasVersion', 'sameAs', 'versionOf'));
    expect(select('<property/hv-links/parentOf> rdfs:range ?x')).toEqual(['class/hv-links.entity']);
  });

  it('publish the description of an entity, without its private notes', () => {
    expect(select('?x skos:inScheme <scheme/hv-entity.class>')).toHaveLength(7);
    expect(select('<property/hv-entity/names/main> rdfs:domain ?x')).toEqual(['class/hv-entity.names']);
    expect(select('?x ?p ?o filter contains(str(?x), "privateNotes")')).toEqual([]);
  });

  it('refuse a type of link without an inverse of its own', () => {
    const type = { label: 'l', description: 'd', inverse: 'b', inverseLabel: 'l', inverseDescription: 'd' };
    const names = new TermNames(BASE, 'hv-links');
    expect(() => linkTermsOf(names, { a: { ...type, inverse: '' } })).toThrow('gives a no inverse');
    expect(() => linkTermsOf(names, { a: type, c: type })).toThrow('two pairs');
  });
});

it('gives any name an IRI that can be a predicate, and from which the name can be read back', () => {
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.string({ unit: 'binary' })), (name) => {
      expect(canBePredicate(new TermNames(BASE, 'f').property([name, name], 'link'))).toBe(true);
      expect(decodeURIComponent(localNameOf(name).replace(/^_/, '').replaceAll('-', '%'))).toBe(name);
    }),
  );
});

it('publishes 5,000 concepts of a version, however many properties share a list', () => {
  const list = { enum: Array.from({ length: 2000 }, (_, n) => `term ${n}`) };
  const vocabularies = vocabulariesIn(registryOf({ long: [{ properties: { a: list, b: list, c: list } }] }));
  const quads = [...vocabularies].flatMap((vocabulary) => vocabulary.quads);
  expect(quads.filter(({ predicate }) => predicate.value.endsWith('#inScheme'))).toHaveLength(5000);
});
