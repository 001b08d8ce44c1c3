import { expect, it } from 'vitest';
import { ndjson, ok, pluck } from '#test/http';
import { sharedVault } from '#test/vault';
import { vocabularyIn } from './vocabulary.js';

const CONCEPTS = {
  animals: ['Animals@en', 'Zwierzęta@pl', 'Fauna@en', '动物@zh'],
  pets: ['Pets@en'],
  mammals: ['Mammals@en'],
  cats: ['Cats@en', 'Koty@pl', 'Chat@fr', '[Kats@en]'],
  foxes: ['Foxes@en'],
  oxen: ['Ox@en'],
  dragons: ['Dragons@en'],
  heritage: ['Cultural heritage@en', 'Patrimoine culturel@fr'],
  culture: ['Cultural@en', 'Kultura@pl'],
  bread: ['Bread@en', 'Pain@fr'],
  pain: ['Pain@en', 'Douleur@fr'],
  tea: ['Tea@en', 'Thé@fr'],
  vitamin: ['Retinol@en', 'A@en'],
  who: ['World Health Organization@en', 'WHO@en'],
};
/** Cats have two parents, and a merger makes a cycle of pets and cats. */
const BROADER = 'pets animals, mammals animals, cats pets, cats mammals, foxes mammals, oxen mammals, dragons animals';
const OBJECTS = {
  direct: { title: 'Study', description: 'Some animals' },
  synonym: { title: 'Plate', subject: 'Fauna' },
  polish: { title: 'Dziewczyna z kotem' },
  cat: { title: 'The cat and the fiddle', type: 'print' },
  french: { title: 'View of a room', subject: { value: 'Chat', lang: 'fr' } },
  talk: { title: 'A chat in the garden' },
  fox: { title: 'Portrait', creator: 'Fox' },
  ox: { title: 'Yoke', subject: 'ox' },
  bow: { title: 'Ox bow' },
  dragon: { title: 'Dragon' },
  matched: { title: 'Tom', subject: 'Mouser' },
  animation: { title: 'Animation' },
  legacy: { title: 'Le patrimoine culturel' },
  kultura: { title: 'Kultura' },
  loaf: { title: 'Bread' },
  baguette: { title: { value: 'Le pain', lang: 'fr' } },
  ache: { title: 'Head of a man', subject: 'pain' },
  agony: { title: 'Man in pain' },
  douleur: { title: 'Douleur' },
  pot: { title: 'Thé vert' },
  end: { title: 'The' },
  letter: { title: 'A' },
  retinol: { title: 'Retinol' },
  question: { title: 'Who knows' },
  health: { title: 'World Health Organization poster' },
};

const vault = sharedVault(async ({ put }) => {
  await topics.define();
  await Promise.all(Object.entries(CONCEPTS).map(([localId, labels]) => topics.concept(localId, ...labels)));
  for (const [below = '', above = ''] of BROADER.split(', ').map((pair) => pair.split(' ')))
    await topics.link(below, 'broader', above);
  await topics.concept('twin', 'Cats@en');
  await topics.link('pets', 'broader', 'twin');
  await topics.merge('twin', 'cats');
  await topics.deprecate('dragons');
  await Promise.all(Object.entries(OBJECTS).map(([localId, core]) => put(`x${localId}`, core)));
  await topics.match(await put('xmatched', OBJECTS.matched), 'subject', 'Mouser', 'cats');
});
const topics = vocabularyIn(vault, 'topics');
const find = async (parameters: string) =>
  pluck((await vault.search(parameters)).items, 'localId').map((localId) => String(localId).slice(1));
const CATS = ['cat', 'french', 'matched', 'polish'];
const ANIMALS = [...CATS, 'direct', 'ox', 'synonym'];

it.each([
  ['q=animals', [...ANIMALS, 'animation']],
  ['q=zwierzętami', ANIMALS],
  ['q=动物', ANIMALS],
  ['q=fauna', ANIMALS],
  ['q=cat', CATS],
  ['q=kats', CATS],
  ['q=pets', CATS],
  ['q=animation', ['animation', 'direct']],
  ['q=fauna&expand=false', ['synonym']],
  ['q=faun*', ['synonym']],
  ['q=fauna fiddle', ['cat']],
  ['q=fauna -cats', ['direct', 'ox', 'synonym']],
  ['q=retinol OR koty', [...CATS, 'retinol']],
  ['q=subject:mammals', ['french', 'matched', 'ox']],
  ['q=creator:mammals', ['fox']],
  ['q=cultural heritage', ['legacy']],
  ['q="cultural heritage"', ['legacy']],
  ['q=heritage cultural', []],
  ['q=bread', ['baguette', 'loaf']],
  ['q=pain', ['ache', 'agony', 'baguette', 'douleur']],
  ['q=pain&lang=fr', ['ache', 'agony', 'baguette', 'loaf']],
  ['q=tea', ['pot']],
  ['q=retinol', ['retinol']],
  ['q=world health organization', ['health']],
  ['q=WHO poster', ['health']],
  ['q=who poster', []],
])('finds for %s: %j', async (parameters, localIds) => {
  expect((await find(parameters)).sort()).toEqual(localIds.toSorted());
});

it.each(['a', 'the', 'dragons', 'id:cats'])('does not expand %s', async (q) => {
  expect((await vault.search(`q=${q}`)).expansions).toEqual([]);
});

it('puts direct hits first, and other labels before narrower concepts', async () => {
  expect((await find('q=fauna')).slice(0, 2)).toEqual(['synonym', 'direct']);
  expect((await find('q=animals')).slice(0, 3)).toEqual(['animation', 'direct', 'synonym']);
});

it('marks what was found', async () => {
  const { items } = await vault.search('q=mammals&sort=title');
  expect(items.map(({ snippets }: { snippets: object[] }) => pluck(snippets, 'html'))).toEqual([
    ['Dziewczyna z <mark>kotem</mark>'],
    ['The <mark>cat</mark> and the fiddle'],
    ['<mark>Mouser</mark>'],
    ['<mark>Chat</mark>'],
    ['<mark>ox</mark>'],
  ]);
});

it('says what it expanded', async () => {
  expect((await vault.search('q=Koty -tea')).expansions).toEqual([
    {
      words: 'Koty',
      excluded: false,
      concepts: [{ id: topics.id('cats'), vocabulary: 'topics', label: 'Cats' }],
      narrower: 1,
      labels: ['Cats', 'Koty', 'Chat'],
      truncated: false,
    },
    expect.objectContaining({ words: 'tea', excluded: true }),
  ]);
});

it('counts, pages and exports the same objects', async () => {
  const { items, facets } = await vault.search('q=fauna');
  expect(facets).toMatchObject({ institution: [{ count: ANIMALS.length }], type: [{ value: 'print', count: 1 }] });
  expect(await ok(vault.anyone.get('/v1/search/facets/type?q=fauna'))).toMatchObject({ items: facets.type });
  const exported = await vault.anyone.get('/v1/search?q=fauna', { accept: 'application/x-ndjson' });
  expect(pluck(ndjson(exported.text), 'id')).toEqual(pluck(items, 'id'));
  const { next } = await vault.search('q=fauna&limit=3');
  expect((await vault.search(`q=fauna&cursor=${next}`)).items).toEqual(items.slice(3));
});

it('takes the labels and the narrower concepts of what was merged', async () => {
  await topics.concept('beasts', 'Beasts@en');
  await topics.merge('mammals', 'beasts');
  for (const q of ['beasts', 'mammals']) expect((await find(`q=${q}`)).sort()).toEqual([...CATS, 'ox'].sort());
  await topics.restore('mammals');
});

it('expands nothing by a vocabulary that is switched off', async () => {
  await topics.turn(false);
  expect(await vault.search('q=pets')).toMatchObject({ total: 0, expansions: [] });
  await topics.turn(true);
});

it('gives the phrases of a query equal shares of its bound, and says when one ran out', async () => {
  const kinds = Array.from({ length: 20 }, (_, kind) => `kind${kind}`);
  await topics.concept('many', 'Many@en');
  await Promise.all(kinds.map((kind) => topics.concept(kind, kind).then(() => topics.link(kind, 'broader', 'many'))));
  expect((await vault.search('q=many')).expansions).toMatchObject([{ narrower: 20, truncated: false }]);
  const { expansions } = await vault.search(`q=${'many '.repeat(50)}`);
  expect(expansions[49]).toMatchObject({ narrower: 19, truncated: true });

  await topics.concept('wordy', 'Wordy', ...Array.from({ length: 400 }, (_, label) => `label${label}`), 'Yoke');
  expect(await vault.search('q=wordy')).toMatchObject({ total: 1, expansions: [{ truncated: false }] });
  const crowded = await vault.search(`q=${'wordy '.repeat(50)}`);
  expect([crowded.total, crowded.expansions[0].truncated]).toEqual([0, true]);
});
