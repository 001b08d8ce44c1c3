import { describe, expect, it } from 'vitest';
import { entityIdOf } from '#libs/vault';
import { type Client, ok, pluck } from '#test/http';
import { sharedVault } from '#test/vault';
import { vocabularyIn } from './search/vocabulary.js';

const name = (main: string, secondary?: string, rest = {}) => ({ main, secondary, rules: 'RDA', ...rest });
const person = (main: string, secondary?: string, rest = {}) => ({
  class: 'person',
  names: [name(main, secondary, { preferred: true })],
  ...rest,
});
const MATEJKO = {
  class: 'person',
  names: [
    name('Matejko', 'Jan', { preferred: true, qualifiers: { chronological: '1838-1893' } }),
    name('Jan Matejko', undefined, { preferred: true, rules: 'CCO' }),
    name('Mateyko', 'Johann'),
  ],
  dating: { value: '1838-1893' },
  identifiers: [
    { scheme: 'viaf', value: '1234' },
    { scheme: 'wikidata', value: 'Q77' },
    { scheme: 'isni', value: '0000000218250097' },
  ],
  privateNotes: [{ value: 'Confidential' }],
};

const vault = sharedVault(async ({ admin }) => {
  for (const each of [people, topics, spare]) await each.define();
  await ok(admin.put('/v1/institutions/TATE/naming-rules', { rules: ['CCO'] }));
  await people.put('matejko', MATEJKO);
  await people.put('matejkowa', person('Matejkowa', 'Teodora', { dating: { value: '1846-1896' } }));
  await people.put('school', {
    class: 'body',
    names: [name('Academy of Jan Matejko', undefined, { preferred: true })],
  });
  await people.put('alias', { class: 'person', names: [...person('Alias').names, name('Matejko', 'Jan')] });
  await people.put('durer', person('Dürer', 'Albrecht', { events: [{ marks: 'end', dating: { value: '1528' } }] }));
  await topics.concept('art', 'Art@en');
  await topics.concept('lace', 'Lace@en');
  await topics.concept('women', 'Women painters@en');
  await topics.concept('old', 'Daubs@en');
  await topics.put('castles', {
    class: 'concept',
    names: [
      name('Castles', undefined, { preferred: true, lang: 'en' }),
      name('Zamki', undefined, { preferred: true, lang: 'pl' }),
    ],
  });
  await topics.link('lace', 'broader', 'art');
  await topics.link('castles', 'broader', 'old');
  await topics.deprecate('old');
});
const [people, topics, spare] = [
  vocabularyIn(vault, 'People'),
  vocabularyIn(vault, 'topics'),
  vocabularyIn(vault, 'spare'),
];

const read = async (path: string, client: Client = vault.anyone, headers = {}) => {
  await vault.search('facetLimit=0');
  return ok(client.get(path, headers));
};
const find = async (parameters: string) => pluck((await read(`/v1/entities?${parameters}`)).items, 'localId');

describe('the list of entities', () => {
  it.each([
    ['q=jan matejko', ['matejko', 'alias', 'school']],
    ['q=Matejko, Jan (1838-1893)', ['matejko']],
    ['q=matejko', ['matejko', 'school', 'alias', 'matejkowa']],
    ['q=johann mat', ['matejko']],
    ['q=mat johann', []],
    ['q=Jana Matejki&class=person', ['matejko', 'alias']],
    ['q=DURER', ['durer']],
    ['q=woman painter', ['women']],
    ['q=zamek', ['castles']],
    ['q=lake', []],
    ['q=1234', ['matejko']],
    ['q=VIAF:1234', ['matejko']],
    ['q=https://viaf.org/viaf/1234/', ['matejko']],
    ['q=https://www.wikidata.org/wiki/Q77', ['matejko']],
    ['q=0000 0002 1825 0097', ['matejko']],
    ['q=school', ['school']],
    [`q=${entityIdOf('people', 'durer')}`, ['durer']],
    ['q=confidential', []],
    ["q=' \\ | ! (", []],
    ["q=o'x:* <-> b", []],
    ['vocabulary=people&class=body&class=place', ['school']],
    ['from=1894&to=1900', ['matejkowa']],
    ['to=1600', ['durer']],
    ['vocabulary=topics&top=true', ['art', 'castles', 'women']],
    ['top=false', ['lace']],
    ['q=daubs', []],
    ['deprecated=true', ['old']],
  ])('finds for %s: %j', async (parameters, localIds) => {
    expect(await find(parameters)).toEqual(localIds);
  });

  it('finds an entity by its own IRI, and shows nothing private', async () => {
    const { iri } = await read(people.path('matejko'));
    const found = await read(`/v1/entities?q=${iri}`, vault.admin);
    expect(found.items).toMatchObject([{ iri, vocabulary: 'People', class: 'person', dating: { value: '1838-1893' } }]);
    expect(JSON.stringify(found)).not.toContain('Confidential');
  });

  it('counts classes and vocabularies, each without its own filter', async () => {
    expect(await read('/v1/entities?q=a&class=person')).toMatchObject({
      total: 2,
      facets: {
        vocabulary: [{ value: 'People', count: 2 }],
        class: [
          { value: 'person', count: 2 },
          { value: 'body', count: 1 },
          { value: 'concept', count: 1 },
        ],
      },
    });
  });

  it("labels by the rules of the viewer's institution, and then by language", async () => {
    const labelOf = async (parameters: string, client?: Client, headers = {}) =>
      (await read(`/v1/entities?${parameters}`, client, headers)).items[0].label;
    expect(await labelOf('q=1234')).toBe('Matejko, Jan (1838-1893)');
    expect(await labelOf('q=1234', await vault.as('curator', 'TATE'))).toBe('Jan Matejko');

    const polish = { 'accept-language': 'de, pl-PL;q=0.8' };
    expect(await labelOf('q=zamki')).toBe('Castles');
    expect(await labelOf('q=zamki', vault.anyone, polish)).toBe('Zamki');
    expect(await labelOf('q=zamki&lang=en', vault.anyone, polish)).toBe('Castles');
  });

  it.each(['', 'q=matejko'])('pages through all that "%s" finds', async (parameters) => {
    const seen = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await read(`/v1/entities?${parameters}&limit=3&cursor=${cursor}`);
      seen.push(...pluck(page.items, 'localId'));
      cursor = page.next;
    }
    expect(seen.length).toBeGreaterThan(3);
    expect(seen).toEqual(await find(parameters));
  });

  it('passes over a vocabulary that is switched off, unless it is named', async () => {
    await topics.turn(false);
    expect([await find('q=castles'), await find('q=castles&vocabulary=topics')]).toEqual([[], ['castles']]);
    await topics.turn(true);
  });

  it.each([
    ['?class=painter', 400, 'class must be one of person'],
    ['?from=2&to=1', 400, 'from must not be later'],
    ['?cursor=x', 400, 'cursor must be'],
    [`?q=${'a+'.repeat(51)}`, 400, '50 words'],
    ['?vocabulary=none', 404, 'no vocabulary "none"'],
    [`/${entityIdOf('people', 'none')}/links`, 404, 'no such entity'],
    [`/${entityIdOf('people', 'none')}/objects`, 404, 'no such entity'],
  ])('refuses %s', async (rest, status, detail) => {
    const answer = await vault.anyone.get(`/v1/entities${rest}`);
    expect(answer).toMatchObject({ status, body: { detail: expect.stringContaining(detail) } });
  });
});

describe('links', () => {
  const linksOf = async (localId: string, parameters = '') => {
    const { items } = await read(`${spare.path(localId)}/links?${parameters}`);
    return items.map(({ type, entity }: { type: string; entity: { localId: string } }) => `${type} ${entity.localId}`);
  };

  it('are listed from both ends, and follow mergers and their undoing', async () => {
    for (const each of ['first', 'second', 'third', 'child', 'spouse']) await spare.put(each, person(`Un${each}`));
    await spare.link('child', 'childOf', 'first', { period: { value: '1865' }, note: 'Adopted' });
    await spare.link('child', 'childOf', 'third');
    await spare.link('second', 'spouseOf', 'spouse');
    await spare.link('first', 'related', 'third');
    await spare.merge('first', 'second');
    await spare.merge('second', 'third');

    expect(await read(`${spare.path('first')}/links`)).toMatchObject({
      id: spare.id('third'),
      total: 2,
      items: [
        { type: 'parentOf', period: { value: '1865' }, note: 'Adopted', entity: { label: 'Unchild' } },
        { type: 'spouseOf', entity: { label: 'Unspouse' } },
      ],
      merged: [{ localId: 'first', mergedInto: spare.id('second') }, { localId: 'second' }],
    });
    expect(await linksOf('child')).toEqual(['childOf third']);
    expect(await linksOf('third', 'type=spouseOf')).toEqual(['spouseOf spouse']);
    const { next } = await read(`${spare.path('third')}/links?limit=1`);
    expect(await linksOf('third', `cursor=${next}`)).toEqual(['spouseOf spouse']);
    expect(await find('q=unfirst')).toEqual(['third']);

    await spare.restore('second');
    expect(await find('q=unfirst')).toEqual(['second']);
    expect(await linksOf('child')).toEqual(['childOf second', 'childOf third']);
    expect(await linksOf('third')).toEqual(['parentOf child', 'related second']);
  });

  it('of objects show their period and note, and are listed once if both ends state them', async () => {
    const [one, other] = [await vault.put('L1'), await vault.put('L2')];
    const idOf = (path: string) => path.split('/').at(-1);
    await ok(vault.admin.put(`${one}/links/related/${idOf(other)}`, { period: { value: '1900' }, note: 'A pair' }));
    await ok(vault.admin.put(`${other}/links/related/${idOf(one)}`, { period: { value: '1900' }, note: 'A pair' }));
    for (const [path, localId] of [
      [one, 'L2'],
      [other, 'L1'],
    ]) {
      expect(await read(`${path}/links`)).toMatchObject({
        total: 1,
        items: [{ type: 'related', period: { value: '1900' }, note: 'A pair', object: { localId } }],
      });
    }
  });
});

describe('objects that point to an entity', () => {
  const objects = async (parameters: string) => pluck((await vault.search(parameters)).items, 'localId');
  const facet = async (parameters = '') => (await vault.search(parameters)).facets.entity;

  it('are found by any of its names, after those that hold the words', async () => {
    const polish = await vault.put('P', { title: 'Rejtan', creator: 'Matejko, J.' });
    await vault.put('T', { title: 'Battle', creator: { value: 'J. M.', iri: 'https://viaf.org/viaf/1234' } }, 'TATE');
    await vault.put('D', { title: 'Street', description: 'Where Jan Matejko lived' });
    expect(await objects('q=jan matejko')).toEqual(['D', 'T']);
    await people.match(polish, 'creator', 'Matejko, J.', 'matejko');

    expect(await objects('q=jan matejko')).toEqual(['D', 'P', 'T']);
    expect(await objects('q="Johann Mateyko"')).toEqual(['T', 'P']);
    expect(await objects('q=creator:mateyko rejtan')).toEqual(['P']);
    expect(await objects('q=Jan Matejko (1838-1893)')).toEqual(['P', 'T']);
    for (const q of ['title:mateyko', '1893', 'mateyko&expand=false', 'battle -mateyko'])
      expect(await objects(`q=${q}`), q).toEqual([]);
    const [{ snippets }] = (await vault.search('q=mateyko')).items;
    expect(snippets).toMatchObject([{ field: 'creator', html: '<mark>J. M.</mark>' }]);
    expect((await read('/v1/search/completions?q=matey')).items).toEqual([]);
  });

  it('are counted, filtered and listed under it', async () => {
    const value = people.id('matejko');
    expect(await facet()).toEqual([{ value, label: 'Matejko, Jan (1838-1893)', count: 2 }]);
    expect(await facet('filter=institution:TATE')).toMatchObject([{ value, count: 1 }]);
    expect(await facet(`filter=entity:${people.id('durer')}`)).toMatchObject([{ value, count: 2 }]);
    expect(await objects(`filter=entity:${value}`)).toEqual(['T', 'P']);
    expect((await read('/v1/search/facets/entity?contains=jan')).items).toMatchObject([{ value, count: 2 }]);
    expect(await read(`${people.path('matejko')}/objects?sort=-title`)).toMatchObject({
      total: 2,
      items: [{ localId: 'P', values: [{ field: 'creator', text: 'Matejko, J.' }] }, { localId: 'T' }],
    });
  });

  it('follow what becomes of it, and count once for entities that are merged', async () => {
    const { iri } = await read(people.path('durer'));
    const late = { value: 'Unknown', iri: iri.replace(people.id('durer'), people.id('late')) };
    const foreign = { value: 'Other', iri: `https://other.example/id/entity/${people.id('durer')}` };
    await vault.put('M', { title: 'Mask', creator: [late, foreign], subject: { value: 'X', iri: 'urn:x:early' } });
    expect(await facet('q=mask')).toEqual([]);

    await people.put('late', person('Latecomer'));
    await people.put(
      'early',
      person('Forerunner', undefined, { identifiers: [{ scheme: 'uri', value: 'urn:x:early' }] }),
    );
    expect(new Set(pluck(await facet('q=mask'), 'label'))).toEqual(new Set(['Forerunner', 'Latecomer']));

    await people.merge('late', 'early');
    expect(await facet('q=mask')).toEqual([{ value: people.id('early'), label: 'Forerunner', count: 1 }]);
    expect(await objects(`filter=entity:${people.id('late')}`)).toEqual(['M']);
    expect(await objects('q=subject:latecomer')).toEqual(['M']);

    await people.restore('late');
    expect(await objects('q=subject:latecomer')).toEqual([]);
    await people.put('early', person('Forerunner'));
    await people.put('late', person('Renamed'));
    expect(await facet('q=renamed')).toEqual([{ value: people.id('late'), label: 'Renamed', count: 1 }]);
    expect(await objects('q=latecomer')).toEqual([]);

    await people.turn(false);
    expect(await objects('q=renamed')).toEqual([]);
    await people.turn(true);
  });

  it('are the same after a replay, whose rows are those of the live view', async () => {
    const before = await vault.search('q=mateyko');
    await ok(vault.admin.post('/v1/projections/search/replay', { check: true }));
    await vault.settled();
    expect((await vault.projection('search')).lastReplay).toMatchObject({ outcome: 'checked', differences: [] });
    await ok(vault.admin.post('/v1/projections/search/replay', {}));
    await vault.settled();
    expect(await vault.search('q=mateyko')).toEqual(before);
  });
});
