import { expect, it } from 'vitest';
import { hvault } from '#test/cli';
import { sharedVault } from '#test/vault';
import { vocabularyIn } from './vocabulary.js';

const vault = sharedVault(async ({ put }) => {
  await topics.define();
  await topics.concept('animals', 'Animals@en', 'Fauna@en');
  await topics.concept('cats', 'Cats@en');
  await topics.concept('bread', 'Bread@en', 'Pain@fr');
  await topics.concept('pain', 'Pain@en');
  await topics.link('cats', 'broader', 'animals');
  await put('plate', { title: 'Fauna' });
  await put('loaf', { title: 'Bread' });
  await topics.match(await put('tom', { title: 'Cats', subject: 'Mouser' }), 'subject', 'Mouser', 'cats');
});
const topics = vocabularyIn(vault, 'topics');

async function search(line: string): Promise<string> {
  await vault.settled();
  const env = { HVAULT_URL: vault.url(), HVAULT_KEY: vault.admin.key };
  return (await hvault(['search', ...line.split(' ')], { env })).stdout;
}

it('names the concepts by which it expanded the words', async () => {
  const [, below] = (await search('fauna -cats')).split('1 found.\n');
  expect(below?.split('\n')).toEqual([
    '"fauna" also finds Animals (topics) and 1 narrower concept.',
    '  Labels in use: Fauna, Cats',
    '"cats" also excludes Cats (topics).',
    '  Labels in use: Cats',
    '--no-expand seeks only the words typed.',
    '',
  ]);
});

it('seeks only the words typed with --no-expand, in an export too', async () => {
  expect(await search('fauna --no-expand')).toMatch(/plate +Fauna\n1 found\.\n$/);
  expect(await search('fauna --export csv')).toContain('Mouser');
  const exported = await search('fauna --no-expand --export csv');
  expect(exported).toContain('Fauna');
  expect(exported).not.toContain('Mouser');
});

it('reads the words in the language of --lang', async () => {
  expect(await search('pain')).toContain('0 found.');
  expect(await search('pain --lang fr')).toMatch(/loaf +Bread\n1 found\./);
});

it('shows an entity in the facets by its label, with the ID to filter by', async () => {
  expect(await search('--facets')).toContain(`Cats [${topics.id('cats')}] (1)`);
});
