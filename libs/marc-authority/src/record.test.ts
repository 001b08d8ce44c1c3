import { readFileSync } from 'node:fs';
import { XmlDocument, XsdValidator } from 'libxml2-wasm';
import { expect, it } from 'vitest';
import type { PublicEntity } from '#libs/access';
import { linkTypesOf } from '#libs/link-types';
import { ENTITY_CLASSES, type EntityDescription, type Name } from '#libs/vault';
import { readEntities } from '#test/authority';
import { corpusFile } from '#test/corpus';
import { type Exported, marcAuthorityDocument, marcAuthorityStream } from './index.js';

const setting = { baseUrl: 'https://vault.test' };
const period = { value: 'about 1870', earliest: '1865', latest: '1875' };

const NAMES: Name[] = [
  {
    main: 'Smith, Jones & <Co>.',
    secondary: 'Jan (Jr.),',
    qualifiers: { topical: '(painter)', geographic: 'Łódź', chronological: '1838-1893.' },
    rules: 'RDA',
    preferred: true,
  },
  { main: 'Mercury, the (planet)', rules: 'CCO', preferred: true, lang: 'en', period, source: 'A: b' },
  { main: 'Mateyko', secondary: 'Jan', rules: 'RDA', hidden: true },
];

function entityOf(localId: string, description: Partial<EntityDescription>, rest: Partial<PublicEntity> = {}) {
  const whole = { class: 'person', subclass: 'some kind', names: NAMES, ...description };
  const entity = { id: localId, scheme: 'S', localId, changedAt: '2026-01-02T03:04:05.678Z', links: [], ...rest };
  return { ...entity, description: whole } as PublicEntity;
}

const alone = (entity: PublicEntity): Exported => ({ entity, targets: new Map() });
const readBack = async (exported: Exported) => (await readEntities(marcAuthorityDocument(exported, setting)))[0];

const RICH: Partial<EntityDescription> = {
  identifiers: [
    { scheme: 'viaf', value: '123' },
    { scheme: 'Our file', value: '(a) 1.' },
    { scheme: 'uri', value: 'urn:x:1' },
  ],
  alignments: [
    { type: 'exact', iri: 'urn:x:2' },
    { type: 'broad', iri: 'https://x.test/2' },
  ],
  dating: { value: 'from about 1865', earliest: '1865' },
  coordinates: { latitude: -5.25, longitude: 119.123456 },
  characterisation: 'Short.',
  history: 'One.\n\nTwo.',
  classification: ['Painters.'],
  associations: [
    { role: 'teacher', name: 'Stattler, W.', iri: 'https://x.test/3', period, note: 'Early.' },
    { role: 'broader', name: 'Art (fine)' },
  ],
  notes: [{ value: 'Uwaga.', lang: 'pl', type: 'scope', source: 'PSB' }],
  picture: 'https://x.test/p.jpg',
};

it.each(ENTITY_CLASSES)('writes a %s that reads back the same', async (kind) => {
  const entity = entityOf('a 1', { class: kind, ...RICH });
  const { localId, description } = await readBack(alone(entity));
  expect([localId, description]).toEqual([
    'a 1',
    { ...entity.description, sources: ['https://vault.test/id/entity/a 1'] },
  ]);
});

it('writes a beginning and an end that read back with their bounds and places', async () => {
  const events: EntityDescription['events'] = [
    { marks: 'beginning', dating: period, parties: [{ role: 'place', name: 'Kraków' }] },
    { marks: 'end', dating: { value: '1 Nov 1893' } },
  ];
  expect((await readBack(alone(entityOf('1', { events })))).description.events).toMatchObject([
    { dating: { earliest: '1865', latest: '1875' }, parties: [{ name: 'Kraków' }] },
    { dating: { earliest: '1893-11-01', latest: '1893-11-01' } },
  ]);
});

it('writes every type of link so that it reads back', async () => {
  const types = linkTypesOf('entity');
  const links = [
    ...types.map((type) => ({ type, target: 't', period, note: 'Why.' })),
    { type: 'related', target: 'gone' },
  ];
  const targets = new Map([['t', entityOf('t', { names: [NAMES[2]] })]]);
  expect((await readBack({ entity: entityOf('1', {}, { links }), targets })).relations).toEqual(
    types.map((type) => ({ type, localId: 't', name: 'Mateyko, Jan', period, note: 'Why.' })),
  );
});

it.each([
  [{ class: 'person' }, 'tag="100" ind1="1"'],
  [{ class: 'family' }, 'tag="100" ind1="3"'],
  [{ class: 'body' }, 'tag="110"'],
  [{ class: 'event', subclass: 'organised event' }, 'tag="111"'],
  [{ class: 'event', subclass: 'war or battle' }, 'tag="147"'],
  [{ class: 'work' }, 'tag="130"'],
  [{ class: 'concept' }, 'tag="150"'],
  [{ class: 'place' }, 'tag="151"'],
] as const)('heads %j with %s', (kind, heading) => {
  expect(marcAuthorityDocument(alone(entityOf('1', kind)), setting)).toContain(heading);
});

it('streams valid MARCXML, in which merged and deprecated entities are marked', async (context) => {
  const schema = XmlDocument.fromBuffer(readFileSync(corpusFile(context, 'schemas/MARC21slim.xsd')));
  const targets = new Map([['t', entityOf('t', {})]]);
  async function* pages() {
    yield ENTITY_CLASSES.map((kind) => ({
      entity: entityOf(kind, { class: kind, ...RICH }, { links: [{ type: 'partOf', target: 't' }] }),
      targets,
    }));
    yield [{ entity: entityOf('m', {}, { mergedInto: 't' }), targets }, alone(entityOf('d', {}, { deprecation: {} }))];
  }
  let xml = '';
  for await (const chunk of marcAuthorityStream(pages(), setting)) xml += chunk;
  XsdValidator.fromDoc(schema).validate(XmlDocument.fromString(xml));
  expect(xml.match(/tag="008">([^<]*)/)?.[1]).toHaveLength(40);
  expect((await readEntities(xml)).flatMap(({ localId, isDeprecated }) => (isDeprecated ? localId : []))).toEqual([
    'm',
    'd',
  ]);
});
