import { describe, expect, it } from 'vitest';
import { BASE, entityId, entityIri, entityOf, graphOf, idOf, iriOf, objectOf } from './objects.js';

const link = (type: string, target: string, rest = {}) => ({ type, target: entityId(target), ...rest });
const concept = (localId: string, state = {}, written = {}) =>
  entityOf(localId, { class: 'concept', ...written }, state);
const mergedInto = (localId: string) => ({ mergedInto: entityId(localId) });
const [A, B, C] = ['a', 'b', 'c'].map(entityIri);
const TERMS = `${BASE}/id/property/hv-links`;

describe('an entity', () => {
  it.each([
    ['person', 'real person', 'E21_Person'],
    ['person', 'fictional figure', 'E28_Conceptual_Object'],
    ['person', 'Animals', 'E20_Biological_Object'],
    ['family', 'family', 'E74_Group'],
    ['family', 'fictional family', 'E28_Conceptual_Object'],
    ['body', 'company', 'E74_Group'],
    ['place', 'country', 'E53_Place'],
    ['event', 'battle', 'E5_Event'],
    ['work', 'building', 'E24_Physical_Human-Made_Thing'],
    ['work', 'literature', 'E89_Propositional_Object'],
    ['concept', 'topic', 'E55_Type'],
  ])('of the class %s, %s, is an %s', async (kind, subclass, className) => {
    const values = await graphOf(entityOf('a', { class: kind, subclass }));
    expect(values('?o a ?x filter strstarts(str(?x), str(:))')).toEqual([className]);
  });

  it("has a person's names, identifiers, life and sources", async () => {
    const painter = entityOf('a', {
      names: [
        {
          main: 'Matejko',
          secondary: 'Jan',
          qualifiers: { chronological: '1838-1893' },
          rules: 'RDA',
          preferred: true,
        },
        { main: 'Mateyko', rules: 'CCO', period: { value: '1850-1855' }, source: 'A letter' },
        { main: 'Matjeko', rules: 'RDA', hidden: true },
      ],
      identifiers: [{ scheme: 'viaf', value: '123' }],
      events: [
        {
          marks: 'beginning',
          dating: { value: 'about midsummer', earliest: '1838-06-24', latest: '1838-07-28' },
          parties: [
            { role: 'place', entity: entityId('b') },
            { role: 'father', name: 'Franciszek' },
          ],
        },
        { marks: 'end', dating: { value: '1893' } },
      ],
      notes: [{ value: 'Short-sighted', source: 'A memoir' }],
      picture: 'https://x.test/a.jpg',
    });
    const values = await graphOf(painter, entityOf('b', { class: 'place' }));
    expect(values('?o P1 [ P190 ?x; P2/rdfs:label "preferred name", "RDA" ]')).toEqual(['Matejko, Jan (1838-1893)']);
    expect(values('?o P1 [ P190 "Mateyko"; P16i/P4/rdfs:label|P70i/rdfs:label ?x ]')).toEqual([
      '1850-1855',
      'A letter',
    ]);
    expect(values('?s ?p ?x filter contains(str(?x), "Matjeko")')).toEqual([]);
    expect(values('?o P48/P190|owl:sameAs ?x')).toEqual(['a', 'http://viaf.org/viaf/123']);
    expect(values('?o P98i/P4/P82a ?x')).toEqual(['1838-06-24T00:00:00']);
    expect(values('?o P98i/(P7|P11/rdfs:label) ?x')).toEqual(['Franciszek', B]);
    expect(values(`?o P98i/P140i [ P141 <${B}>; P177/rdfs:label ?x ]`)).toEqual(['place']);
    expect(values('?o P100i/P4/rdfs:label ?x')).toEqual(['1893']);
    expect(values('?o P3 ?note; P140i [ rdfs:label ?note; P70i/rdfs:label ?x ]')).toEqual(['A memoir']);
    expect(values('?o a foaf:Person; foaf:name|foaf:depiction ?x')).toEqual(['Matejko, Jan', 'https://x.test/a.jpg']);
    expect(values('?o P70i/prov:wasAttributedTo ?x')).toEqual([`${BASE}/id/agent/a1`]);
  });

  it('has its coordinates, or lies at a place that has them', async () => {
    const coordinates = { latitude: 50.06, longitude: -1e-7 };
    const values = await graphOf(
      entityOf('a', { class: 'place', coordinates }),
      entityOf('b', { class: 'work', subclass: 'building', coordinates }),
    );
    expect(values('?o P168 ?x')).toEqual(['POINT(-0.0000001 50.06)']);
    expect(values(`<${B}> P53/P168 ?x`)).toEqual(['POINT(-0.0000001 50.06)']);
  });

  it('has one preferred label in each language, and no text as a label of two kinds', async () => {
    const names = [
      { main: 'Boats', rules: 'CCO', lang: 'EN', preferred: true },
      { main: 'Ships', rules: 'RDA', lang: 'en', preferred: true },
      { main: 'Ships', rules: 'CCO', lang: 'en' },
      { main: 'Statki', rules: 'CCO', lang: 'pl', preferred: true },
      { main: 'Schiffe', rules: 'RDA', lang: 'de' },
      { main: 'Shps', rules: 'RDA', hidden: true },
    ];
    const notes = [{ value: 'Large ones' }, { value: 'A liner', type: 'example' }];
    const values = await graphOf(
      concept('a', {}, { names, notes, alignments: [{ type: 'close', iri: 'https://x.test/s' }] }),
    );
    expect(
      ['prefLabel', 'altLabel', 'hiddenLabel', 'scopeNote', 'example', 'closeMatch'].map((name) =>
        values(`?o skos:${name} ?x`),
      ),
    ).toEqual([['Ships', 'Statki'], ['Boats', 'Schiffe'], ['Shps'], ['Large ones'], ['A liner'], ['https://x.test/s']]);
  });

  it('is a top concept unless a current concept of its own scheme is broader', async () => {
    const under = (localId: string, above: string) => concept(localId, { links: [link('broader', above)] });
    const values = await graphOf(
      concept('a'),
      under('b', 'a'),
      under('orphan', 'missing'),
      concept('old', { deprecation: { replacedBy: entityId('a') } }),
      under('left', 'old'),
      concept('foreign', { scheme: 'other' }),
      under('mapped', 'foreign'),
    );
    expect(values(`<${BASE}/id/concept-scheme/people> skos:hasTopConcept/rdfs:label ?x`)).toEqual([
      'a',
      'left',
      'mapped',
      'orphan',
    ]);
    expect(values('?o skos:narrower ?x; P127i ?x. ?x skos:broader ?o')).toEqual([B]);
    expect(values('[ owl:deprecated true; rdfs:label ?x ] dcterms:isReplacedBy ?o')).toEqual(['old']);
  });

  it('has each relation in both directions, with its period', async () => {
    const links = [
      link('memberOf', 'b', { period: { value: '1873-1893' }, note: 'Rector' }),
      link('childOf', 'b'),
      link('spouseOf', 'c'),
    ];
    const values = await graphOf(entityOf('a', {}, { links }), entityOf('b', { class: 'body' }), entityOf('c'));
    expect(values('?o P107i ?x. ?x P107 ?o')).toEqual([B]);
    expect(values(`<${B}> P140i [ P141 ?o; P177 <${TERMS}/hasMember>; P4/rdfs:label|P3 ?x ]`)).toEqual([
      '1873-1893',
      'Rector',
    ]);
    expect(values('?o P152 ?x')).toEqual([]);
    expect(values(`?o <${TERMS}/childOf> ?x. ?x <${TERMS}/parentOf> ?o`)).toEqual([B]);
    expect(values(`?x <${TERMS}/spouseOf> ?o; P140i/P141 ?o`)).toEqual([C]);
  });

  it('leaves its names, identifiers and relations to the last survivor', async () => {
    const values = await graphOf(
      concept('a', { ...mergedInto('b'), links: [link('broader', 'top'), link('related', 'c')] }),
      concept('b', mergedInto('c')),
      concept('c'),
      concept('top'),
      concept('below', { links: [link('broader', 'a')] }),
    );
    expect(values('?o owl:sameAs ?x')).toEqual([C]);
    expect(values('?o a|skos:prefLabel|skos:broader|skos:narrower ?x')).toEqual([]);
    expect(values(`<${C}> P1 [ P190 ?x; P2/rdfs:label "variant name" ]`)).toEqual(['a', 'b']);
    expect(values(`<${C}> (skos:broader|skos:narrower|skos:related)/rdfs:label ?x`)).toEqual(['below', 'top']);
  });

  it('stands for a ring of mergers if it has the lowest ID', async () => {
    const values = await graphOf(entityOf('a', {}, mergedInto('b')), entityOf('b', {}, mergedInto('a')));
    expect([values('?x a E21'), values('?x owl:sameAs []')].flat()).toEqual([A, B].map(String).sort());
  });
});

describe('a matched text', () => {
  const matched = (object, field: string, text: string, term: object = { entity: entityId('a') }) => ({
    ...object,
    matches: [{ field, text, ...term }],
  });
  const painting = (creator: unknown = 'Matejko, Jan') => objectOf('1', { type: 'painting', creator });
  const textsMeaning = (iri: string) => `?o dcterms:references <${iri}>; P140i [ P141 <${iri}>; rdfs:label ?x ]`;

  it.each([
    ['a match', matched(painting(), 'creator', 'Matejko, Jan')],
    ['its own IRI', painting({ value: 'Matejko, Jan', iri: A })],
  ])('gives way to the surviving entity by %s, and is kept', async (_, object) => {
    const values = await graphOf(object, entityOf('a', {}, mergedInto('b')), entityOf('b'));
    expect(values('?o P108i/P14 ?x')).toEqual([B]);
    expect(values('?o P108i/P01i [ P02 ?x; P14.1/rdfs:label "creator" ]')).toEqual([B]);
    expect(values(textsMeaning(B))).toEqual(['Matejko, Jan']);
    expect(values(`<${B}> rdfs:label ?x`)).toEqual(['b']);
  });

  it('stays where it is if the class of the entity does not suit, or there is no such entity', async () => {
    const object = matched(painting(), 'creator', 'Matejko, Jan');
    const [unsuited, missing] = [await graphOf(object, entityOf('a', { class: 'place' })), await graphOf(object)];
    for (const values of [unsuited, missing]) expect(values('?o P108i/P14/rdfs:label ?x')).toEqual(['Matejko, Jan']);
    expect([unsuited(textsMeaning(A)), missing(`?x ?p <${A}>`)]).toEqual([['Matejko, Jan'], []]);
  });

  it('takes the IRI of an outside term, and keeps its own beside an entity', async () => {
    const iri = 'https://x.test/matejko';
    const outside = await graphOf(matched(painting(), 'creator', 'Matejko, Jan', { iri }));
    expect([outside('?o P108i/P14 ?x. ?x rdfs:label "Matejko, Jan"'), outside(textsMeaning(iri))]).toEqual([
      [iri],
      ['Matejko, Jan'],
    ]);
    const both = await graphOf(matched(painting({ value: 'M', iri }), 'creator', 'M'), entityOf('a'));
    expect(both('?o P108i/P14 ?x')).toEqual([A, iri]);
  });

  it.each([
    ['no hint', {}, '?o dcterms:references ?x', [A]],
    ['a predicate', { 'x-rdf': 'dcterms:creator' }, '?o dcterms:creator ?x', ['M', A]],
    ['a predicate for text', { 'x-rdf': 'dcterms:title' }, '?o dcterms:title ?x', ['M']],
    ['a path', { 'x-rdf': { path: '$creation > ROLE' } }, '?o P94i/P14 ?x', [A]],
    ['a path to a literal', { 'x-rdf': { path: 'NOTE' } }, '?o P3 ?x', ['M']],
  ])('leads to the entity from a field with %s', async (_, maker, pattern, expected) => {
    const object = objectOf('1', {}, [
      [{ properties: { made: { properties: { maker } } } }, { made: [{ maker: ['M'] }] }],
    ]);
    const values = await graphOf(matched(object, 'own.made.maker', 'M'), entityOf('a'));
    expect([values(pattern), values(textsMeaning(A))]).toEqual([expected, ['M']]);
  });

  it('still names the record whose local ID it is', async () => {
    const part = objectOf('1', { type: 'drawing', relation: { value: '2', qualifier: 'isPartOf' } });
    const iri = 'https://x.test/album';
    const values = await graphOf(matched(part, 'relation', '2', { iri }), objectOf('2', { type: 'sketchbook' }));
    expect([values('?o P46i ?x'), values(textsMeaning(iri))]).toEqual([[iriOf('2')], ['2']]);
  });

  it('keeps what an item says of itself apart from the entity', async () => {
    const maker = {
      'x-rdf': { from: { value: 'name' }, node: '$creation > ROLE' },
      properties: { life: { 'x-rdf': { path: 'NOTE' } } },
    };
    const object = objectOf('1', {}, [[{ properties: { maker } }, { maker: { name: 'M', life: 'Long' } }]]);
    const values = await graphOf(matched(object, 'own.maker.name', 'M'), entityOf('a'));
    expect(values('?o P94i/P14/rdfs:label ?x')).toEqual(['M', 'a']);
    expect(values('?o P94i/P14 [ P3 "Long"; rdfs:label ?x ]')).toEqual(['M']);
  });
});

it.each([
  ['versionOf', 'P130_shows_features_of', 'hasVersion'],
  ['sameAs', 'http://www.w3.org/2002/07/owl#sameAs', 'sameAs'],
  ['related', 'http://purl.org/dc/terms/relation', 'related'],
])('states the link %s between objects as %s, with its period in both directions', async (type, property, inverse) => {
  const links = [{ type, target: idOf('2'), period: { value: '1901-1905' } }];
  const values = await graphOf({ ...objectOf('1', { type: 'painting' }), links }, objectOf('2', { type: 'print' }));
  expect(values(`?o ?x <${iriOf('2')}>`)).toEqual([property]);
  expect(values(`?o P140i [ P141 <${iriOf('2')}>; P177 <${TERMS}/${type}>; P4/rdfs:label ?x ]`)).toEqual(['1901-1905']);
  expect(values(`?x P140i [ P141 ?o; P177 <${TERMS}/${inverse}>; P4 [] ]`)).toEqual([iriOf('2')]);
});
