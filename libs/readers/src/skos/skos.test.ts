import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { corpusFile } from '../../../../test/support/corpus.js';
import { readEntries, readRecords } from '../../../../test/support/reading.js';
import { Graph } from './graph.js';
import { usualTagOf } from './language-tags.js';
import { readTurtle } from './turtle.js';

const SKOS = 'http://www.w3.org/2004/02/skos/core#';
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const X = 'http://x.test/';
const PREFIXES = `@prefix : <${X}> . @prefix skos: <${SKOS}> . @prefix rdf: <${RDF}> . @prefix dct: <http://purl.org/dc/terms/> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .`;
const NAMESPACES = `xmlns:rdf="${RDF}" xmlns:skos="${SKOS}" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:edm="http://www.europeana.eu/schemas/edm/"`;

/** The first statement stands on line 3, and the first resource on line 2. */
const turtle = (...lines: string[]) => [PREFIXES, ...lines].join('\n');
const rdf = (...lines: string[]) => [`<rdf:RDF ${NAMESPACES}>`, ...lines, '</rdf:RDF>'].join('\n');
const concept = (id: string, more = '') => `:${id} a skos:Concept; skos:prefLabel "${id}"@en; ${more} .`;
const MILL = `<skos:Concept rdf:about="${X}mill"><skos:prefLabel xml:lang="pl">młyn</skos:prefLabel></skos:Concept>`;

const conceptEntries = async (...given: Parameters<typeof readEntries>) =>
  (await readEntries(...given)).filter(({ vocabulary }) => !vocabulary);
const entitiesOf = async (...given: Parameters<typeof readEntries>) =>
  (await readEntries(...given)).flatMap(({ entity }) => entity ?? []);
const name = (main: string, lang?: string, marks = {}) => ({ main, lang, rules: 'SKOS', ...marks });
const preferred = { preferred: true };

describe('a concept', () => {
  it('has its labels, notes, notations and matches', async () => {
    const file = turtle(
      ':crafts a skos:ConceptScheme; dct:title "Rzemiosła"@pl, "Crafts"@en; dct:description "Of the country" .',
      `:mill a skos:Concept; skos:prefLabel "młyn"@pol, "mill"@en; skos:altLabel "grist  mill"@en; skos:hiddenLabel "mil"@en;
        xl:altLabel [ xl:literalForm "Mühle"@de ]; :prefPluralLabel "mills"@en; skos:notation "7.1"^^:code;
        skos:definition [ rdf:value "It grinds."@en ]; skos:scopeNote :guide; skos:editorialNote "Ask the miller";
        skos:exactMatch <http://y.test/1>; skos:broadMatch <http://y.test/2>; dct:source "A survey"; owl:deprecated true .`,
      '<http://y.test/1> a skos:Concept . :all a skos:Collection; skos:prefLabel "all"; skos:inScheme :crafts .',
    );
    expect(await readEntries(file)).toEqual([
      { vocabulary: { title: 'Crafts', description: 'Of the country' } },
      {
        line: 4,
        entity: {
          localId: `${X}mill`,
          isDeprecated: true,
          relations: [],
          description: {
            class: 'concept',
            subclass: 'topic',
            names: [
              name('mill', 'en', preferred),
              name('młyn', 'pl', preferred),
              name('Mühle', 'de'),
              name('grist mill', 'en'),
              name('mills', 'en'),
              name('mil', 'en', { hidden: true }),
            ],
            identifiers: [
              { scheme: 'uri', value: `${X}mill` },
              { scheme: 'notation', value: '7.1' },
            ],
            alignments: [
              { type: 'exact', iri: 'http://y.test/1' },
              { type: 'broad', iri: 'http://y.test/2' },
            ],
            notes: [
              { type: 'definition', value: 'It grinds.', lang: 'en' },
              { type: 'scopeNote', value: `${X}guide` },
            ],
            privateNotes: [{ type: 'editorialNote', value: 'Ask the miller' }],
            sources: ['A survey'],
          },
        },
      },
    ]);
  });

  it('names its broader concept once, whichever of the two states it', async () => {
    const file = turtle(
      concept('a', 'skos:narrower :b, :c, :far'),
      concept('b', 'skos:broader :a; skos:related :c'),
      concept('c'),
    );
    expect((await entitiesOf(file)).map(({ relations }) => relations)).toEqual([
      [{ type: 'narrower', localId: `${X}far` }],
      [
        { type: 'broader', localId: `${X}a` },
        { type: 'related', localId: `${X}c` },
      ],
      [{ type: 'broader', localId: `${X}a` }],
    ]);
  });

  it('keeps both of two preferred labels in one language', async () => {
    const [entry] = await conceptEntries(turtle(':a a skos:Concept; skos:prefLabel "wiatrak"@pl, "młyn"@pol .'));
    expect(entry.entity?.description.names).toEqual([name('młyn', 'pl', preferred), name('wiatrak', 'pl')]);
    expect(entry.warning).toContain('2 preferred labels in the language pl');
  });

  it('without a preferred label takes another, and without any is rejected or, if retired, deleted', async () => {
    const file = turtle(
      ':a a skos:Concept; skos:altLabel "other" .',
      ':b a skos:Concept; skos:prefLabel " " .',
      ':c a skos:Concept; owl:deprecated true .',
    );
    expect(await conceptEntries(file)).toMatchObject([
      {
        entity: { description: { names: [{ main: 'other', preferred: true }] } },
        warning: expect.stringContaining('no skos:prefLabel'),
      },
      { line: 4, rejectedId: `${X}b`, rejection: `the concept <${X}b> has no label. Give it a skos:prefLabel.` },
      { deleted: `${X}c`, deletedHub: 'entity' },
    ]);
  });

  it('without an IRI has the same ID at each reading, by which others name it', async () => {
    const file = turtle(concept('a', 'skos:broader [ a skos:Concept; skos:prefLabel "top" ]'));
    const [a, top] = await entitiesOf(file);
    expect(a.relations).toEqual([{ type: 'broader', localId: top.localId }]);
    expect(top.description.identifiers).toBeUndefined();
    expect(await entitiesOf(file)).toEqual([a, top]);
  });

  it('that closes a circle is told of, also in a deep hierarchy', async () => {
    const ring = Array.from({ length: 6000 }, (_, n) => concept(`c${n}`, `skos:broader :c${(n + 1) % 6000}`));
    const warned = (await conceptEntries(turtle(...ring))).filter(({ warning }) => warning);
    expect(warned).toMatchObject([{ warning: expect.stringContaining(`a circle: the broader concept <${X}c0>`) }]);
    const diamond = turtle(concept('a', 'skos:broader :b, :c'), concept('b', 'skos:broader :c'), concept('c'));
    expect((await conceptEntries(diamond)).filter(({ warning }) => warning)).toEqual([]);
  });
});

describe('a language tag', () => {
  it.each([
    ['pol', 'pl'],
    ['ger', 'de'],
    ['rus-cyrl', 'ru-Cyrl'],
    ['hbs-Latn', 'hbs-Latn'],
    ['en_gb', 'en-GB'],
    ['English', 'en'],
    ['grc', 'grc'],
    ['en-', 'en'],
    ['??', undefined],
    ['x-local', undefined],
  ])('%s is read as %s', (written, usual) => expect(usualTagOf(written)).toBe(usual));

  it('that is none is told of once, and costs no label', async () => {
    const odd = MILL.replace('"pl"', '"p l"');
    const entries = await conceptEntries(rdf(odd, odd.replace('mill', 'other')));
    expect(entries.map(({ warning }) => warning)).toEqual([
      expect.stringContaining('"p l" is no language tag'),
      undefined,
    ]);
    expect(entries[1].entity?.description.names).toEqual([name('młyn', undefined, preferred)]);
  });
});

describe('a file', () => {
  const TURTLE = turtle(':mill a skos:Concept; skos:prefLabel "młyn"@pl .');
  it.each<[string, string | Buffer]>([
    ['Turtle', TURTLE],
    [
      'Turtle after a long comment, from Windows',
      `\uFEFF${'# A line of a licence\n'.repeat(300)}${TURTLE}`.replaceAll('\n', '\r\n'),
    ],
    ['Turtle in UTF-16', Buffer.from(`\uFEFF${TURTLE}`, 'utf16le')],
    ['N-Triples', `<${X}mill> <${SKOS}prefLabel> "m\\u0142yn"@pl .\n<${X}mill> <${RDF}type> <${SKOS}Concept> .`],
    ['RDF/XML', rdf(MILL)],
    ['RDF/XML with a concept for its root', MILL.replace('<skos:Concept', `$& ${NAMESPACES}`)],
    ['RDF/XML with a text in pieces', rdf(MILL.replace('młyn', 'm<!-- sic -->&#322;<![CDATA[yn]]>'))],
    ['RDF/XML with entities', `<!DOCTYPE rdf:RDF [<!ENTITY x "${X}">]>${rdf(MILL.replace(X, '&x;'))}`],
    [
      'RDF/XML with a scheme and a source that have titles',
      rdf(
        `<rdf:Description rdf:about="${X}s"><dc:title>Crafts</dc:title></rdf:Description>`,
        `<rdf:Description rdf:about="${X}book"><dc:title>On mills</dc:title></rdf:Description>`,
        `<skos:ConceptScheme rdf:about="${X}s"><dc:source rdf:resource="${X}book"/></skos:ConceptScheme>`,
        MILL,
      ),
    ],
  ])('in %s is known by its content', async (_, file) => {
    const expected = {
      class: 'concept',
      subclass: 'topic',
      names: [name('młyn', 'pl', preferred)],
      identifiers: [{ scheme: 'uri', value: `${X}mill` }],
    };
    expect((await entitiesOf(file, {}, 61)).map(({ description }) => description)).toEqual([expected]);
  });

  it('without a base keeps its relative IRIs', async () => {
    const files = [turtle('<#mill> a skos:Concept; skos:prefLabel "mill" .'), rdf(MILL.replace(`about="${X}`, 'ID="'))];
    for (const file of files) expect(await entitiesOf(file)).toMatchObject([{ localId: '#mill' }]);
  });

  it.each([
    ['EDM', rdf(MILL, '<edm:ProvidedCHO rdf:about="1"><dc:title>A view</dc:title></edm:ProvidedCHO>')],
    [
      'Dublin Core',
      rdf(
        MILL,
        `<rdf:Description rdf:about="1"><dc:title>A view</dc:title><dc:subject rdf:resource="${X}mill"/></rdf:Description>`,
      ),
    ],
    [
      'Dublin Core around a concept',
      rdf(
        `<rdf:Description rdf:about="1"><dc:title>A view</dc:title><dc:subject>${MILL}</dc:subject></rdf:Description>`,
      ),
    ],
    ['CSV', 'id,title\n1,A view skos:Concept\n'],
  ])('in %s that mentions concepts is no vocabulary', async (_, file) => {
    expect(await readRecords(file)).toMatchObject([{ localId: '1' }]);
  });

  it.each([
    [turtle(concept('a'), ':b skos:prefLabel "b" "c" .'), 4, 'not valid Turtle'],
    [turtle(concept('a'), 'nope:b a skos:Concept .'), 4, 'undefined prefix "nope:"'],
    [turtle(concept('a'), ':b a skos:Concept;'), 4, 'ends within a statement'],
    [turtle(concept('a'), ':b a \u00A0skos:Concept .'), 4, 'a no-break space'],
    [rdf(MILL, MILL).replace('\n</rdf:RDF>', ''), 3, 'cut short'],
    [rdf(MILL, MILL.replace('</skos:prefLabel>', '')), 3, '<skos:prefLabel> is never closed'],
    [rdf(MILL, '<nope:Thing/>'), 3, 'the prefix of <nope:Thing> is not declared'],
    [rdf(MILL, '<skos:Concept rdf:about="a" rdf:nodeID="b"/>'), 3, 'not valid RDF/XML'],
    [turtle(':a dct:title "A view" .'), undefined, 'describes no concept'],
  ])('that is broken is refused by line (%#)', async (file, line, reason) => {
    await expect(readEntries(file)).rejects.toMatchObject({ line, message: expect.stringContaining(reason) });
  });

  // Limit: A SKOS file
  it.each([
    [{ statements: 1, characters: 1e6 }, 'more than 1 statements'],
    [{ statements: 1e6, characters: 10 }, 'held in memory'],
  ])('beyond the limit %o is refused', async (limit, reason) => {
    await expect(readTurtle(() => Readable.from([Buffer.from(TURTLE)]), new Graph(limit))).rejects.toThrow(reason);
  });
});

it('reads the vocabularies of the corpus to the expected concepts and hierarchy', async (context) => {
  const expected: Record<
    string,
    { format: string; records: number; broader: number; first_identifier: string; first_title: string }
  > = JSON.parse(readFileSync(corpusFile(context, 'expected.json'), 'utf8'));
  const files = Object.entries(expected).filter(([, { format }]) => format === 'skos');
  expect(files).toHaveLength(3);
  for (const [path, { records, broader, first_identifier: id, first_title: title }] of files) {
    const entries = await readEntries(readFileSync(corpusFile(context, path)));
    const entities = entries.flatMap(({ entity }) => entity ?? []);
    expect(entities).toHaveLength(records);
    // The expected number is that of statements, and what is no concept has made some.
    const strays = entries.filter(({ warning }) => warning?.includes('stands in the hierarchy'));
    const links = entities.flatMap(({ relations = [] }) => relations).filter(({ type }) => type === 'broader');
    expect(links.length + strays.length).toBe(broader);
    const names = entities.find(({ localId }) => localId === id)?.description.names;
    expect(names).toContainEqual(expect.objectContaining({ main: title, preferred: true }));
  }
});
