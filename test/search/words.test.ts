import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ok, pluck } from '#test/http';
import { note, NOTE_SCHEMA, sharedVault } from '#test/vault';

const OBJECTS = {
  books: { title: 'Katalog książek', place: 'Kraków' },
  book: { title: 'Książka do nabożeństwa', language: 'pol' },
  market: { title: 'Rynek w Krakowie', description: 'Stare Miasto. Fotografia z albumu.', language: 'Pol' },
  mill: { title: 'Fabryka w Łodzi', description: 'Miasto stare i nowe, książka adresowa.', language: 'pl' },
  court: { title: 'Sąd Parysa' },
  orchard: { title: 'Sad' },
  ships: { title: 'Ships at Anchor', creator: 'Turner, Joseph', subject: 'lace' },
  ship: { title: 'A Ship on the Lake', description: 'After Turner’s <b>"sketch"</b> & notes.' },
  icon: { title: 'Ікона з Києва', subject: 'हिन्दी' },
  views: { title: 'Widoki Matejki, m.in. zamki' },
  'XII-209': { title: 'Bez tytułu' },
  'XII-209/1': { title: 'Odwrocie XII-209' },
  'XII-2090': { title: 'Inny', identifier: 'dep. 44/b' },
};

const paths: Record<string, string> = {};
const vault = sharedVault(async ({ put, addFormat, admin }) => {
  await addFormat('note', NOTE_SCHEMA);
  for (const [localId, core] of Object.entries(OBJECTS)) paths[localId] = await put(localId, core);
  await put('XII-209', { title: 'Namesake' }, 'TATE');
  const long = `${'Lorem ipsum dolor. '.repeat(30)}A torn anchor chain. ${'Sit amet. '.repeat(30)}`;
  await ok(admin.post(`${paths.orchard}/annotations`, note(long)));
});
const search = (q: string) => vault.search(`q=${encodeURIComponent(q)}`);
const find = async (q: string) => pluck((await search(q)).items, 'localId');

it.each([
  ['książka', ['book', 'books', 'mill']],
  ['ksiazek', ['books', 'book', 'mill']],
  ['Kraków', ['market', 'books']],
  ['zamek', ['views']],
  ['Matejce', ['views']],
  ['lodz', ['mill']],
  ['sąd', ['court', 'orchard']],
  ['sad', ['orchard', 'court']],
  ['ship', ['ship', 'ships']],
  ['ships', ['ships', 'ship']],
  ['lake', ['ship']],
  ["turner's", ['ships', 'ship']],
  ['києва', ['icon']],
  ['हिन्दी', ['icon']],
  ['fotogr', ['market']],
  ['graf', ['market']],
  ['krak*', ['market', 'books']],
  ['*grafia', ['market']],
  ['*graf', []],
  ['stare miasto', ['market', 'mill']],
  ['"stare miasto"', ['market']],
  ['„miasto stare”', ['mill']],
  ['"książka"', ['book', 'mill']],
  ['"anchor turner"', []],
  ['rynek OR fabryka', ['mill', 'market']],
  ['miasto rynek OR katalog', ['market']],
  ['(miasto rynek) OR katalog', ['market', 'books']],
  ['miasto -rynek', ['mill']],
  ['miasto AND NOT "stare miasto"', ['mill']],
  ['miasto -graf', ['market', 'mill']],
  ['title:książka', ['book', 'books']],
  ['Title:(rynek OR miasto)', ['market']],
  ['turner -creator:turner', ['ship']],
  ['note:anchor', ['orchard']],
  ['note.text:"torn anchor"', ['orchard']],
  ['language:POL miasto', ['market', 'mill']],
  ['institution:tate', ['XII-209']],
  ['Ships:anchor', []],
  ['Ships: anchor (at', ['ships']],
  ['dep. 44/B', ['XII-2090']],
  ['XII-20', []],
])('finds for %s: %j', async (q, localIds) => {
  expect(await find(q)).toEqual(localIds);
});

it('finds all but what is excluded', async () => {
  expect((await search('-książka')).total).toBe((await search('')).total - 3);
});

it('puts first the object that an identifier names', async () => {
  const named = async (q: string) =>
    (await search(q)).items.map(({ institution, localId }: Record<string, string>) => `${institution} ${localId}`);
  expect(await named('XII-209')).toEqual(['MNK XII-209', 'TATE XII-209', 'MNK XII-209/1']);
  expect(await named('MNK XII-209')).toEqual(['MNK XII-209']);
  expect(await named('"tate xii-209"')).toEqual(['TATE XII-209']);
});

it('puts an identifier as it was typed before those that are written otherwise', async () => {
  const alike = ['DEP -12', 'DEP-12', 'DEP.12', 'dep.12'];
  for (const localId of alike) await vault.put(localId, { title: 'Depozyt' });
  for (const localId of alike) expect((await find(localId))[0]).toBe(localId);
  expect((await find('MNK dep.12')).slice(0, 2)).toEqual(['dep.12', 'DEP.12']);
});

describe('a snippet', () => {
  it('marks the form that was found', async () => {
    expect((await search('Kraków rynek')).items[0].snippets).toEqual([
      {
        field: 'title',
        text: 'Rynek w Krakowie',
        marks: [
          [0, 5],
          [8, 16],
        ],
        html: '<mark>Rynek</mark> w <mark>Krakowie</mark>',
      },
    ]);
  });

  it('keeps text as text', async () => {
    expect(pluck((await search('sketch')).items[0].snippets, 'html')).toEqual([
      'After Turner’s &lt;b&gt;&quot;<mark>sketch</mark>&quot;&lt;/b&gt; &amp; notes.',
    ]);
  });

  it.each([9990, 9998, 10_000, 10_995, 54_321])('finds a phrase %i characters into a text', async (offset) => {
    const before = `${'Quod erat. '.repeat(5000).slice(0, offset - 1)} `;
    await vault.put(`long-${offset}`, { description: `${before}mark${offset} here ${'Quod erat. '.repeat(2000)}` });
    const [{ text, marks }] = (await search(`"mark${offset} here"`)).items[0].snippets;
    expect([text.slice(...marks[0]), marks[0][0] > 40, text.length > 150]).toEqual([`mark${offset} here`, true, true]);
  });

  it('is a passage of a long text', async () => {
    const [{ field, text, marks }] = (await search('"torn anchor"')).items[0].snippets;
    expect([field, text.slice(...marks[0]), text.length < 170]).toEqual(['note.text', 'torn anchor', true]);
    expect(text).toMatch(/^…(Lorem|ipsum|dolor)\b.*(Sit|amet)…$/);
  });
});

it.each([
  ['tunrer', 'turner'],
  ['title:fabrika "w lodzi"', 'title:fabryka "w lodzi"'],
  ['nabozenstfa', 'nabożeństwa'],
  ['tunrer fabryka', null],
  ['zzzzzz', null],
  ['turner', null],
])('suggests for %s: %s', async (q, suggestion) => {
  expect((await search(q)).suggestion).toBe(suggestion);
});

it('completes what is typed, and forgets what is withdrawn', async () => {
  const complete = async (q: string) => (await ok(vault.anyone.get(`/v1/search/completions?q=${q}`))).items;
  await search('');
  expect(await complete('krak')).toEqual([
    { value: 'Kraków', field: 'place', count: 1 },
    { value: 'Rynek w Krakowie', field: 'title', count: 1 },
  ]);
  expect(pluck(await complete('jos tur'), 'value')).toEqual(['Turner, Joseph']);
  expect(await complete('')).toEqual([]);

  const path = await vault.put('secret', { title: 'Quisling' });
  expect([(await search('quislyng')).suggestion, (await complete('quis')).length]).toEqual(['quisling', 1]);
  await ok(vault.admin.delete(`${path}?reason=In error`));
  expect([await complete('quis'), (await search('quislyng')).suggestion]).toEqual([[], null]);
});

// Limit: Words and brackets in a search
it.each([
  ['a '.repeat(51), 'q may hold 50 words at most.'],
  ['('.repeat(11), 'q may nest brackets 10 deep at most.'],
])('refuses a query that is too much work', async (q, detail) => {
  expect(await vault.anyone.get(`/v1/search?q=${q}`)).toMatchObject({ status: 400, body: { detail } });
});

// Limit: Stars in a search
it('refuses a query that would pass over all texts again and again', async () => {
  await vault.put('tome', { description: 'xa xb '.repeat(100_000) });
  expect(await find('x*')).toContain('tome');
  expect(await vault.anyone.get(`/v1/search?q=${'x* '.repeat(50)}`)).toMatchObject({
    status: 400,
    body: { detail: expect.stringContaining('too many words') },
  });
});

it('answers any query, or refuses it clearly', async () => {
  const signs = [
    ...'" „ ( ) - * : OR AND NOT title: note. language: __proto__: \\ \' ship łódź 茶 ½ ﷺ \u0301 \0 😀'.split(' '),
    ' ',
  ];
  const typed = fc.array(fc.constantFrom(...signs), { maxLength: 14 }).map((pieces) => pieces.join(''));
  for (const q of fc.sample(fc.oneof(typed, typed, fc.string({ unit: 'grapheme' })), { seed: 1, numRuns: 400 })) {
    for (const path of ['', '/completions']) {
      const { status, body } = await vault.anyone.get(`/v1/search${path}?q=${encodeURIComponent(q)}`);
      expect(status === 200 || body.code, q).toBeOneOf([true, 'invalid-parameter']);
    }
  }
});
