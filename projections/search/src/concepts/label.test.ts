import { expect, it } from 'vitest';
import { UNINFLECTED } from '#libs/words';
import { rememberedForms } from './label.js';

const isForm = (word: string, other: string, language?: string) =>
  rememberedForms(UNINFLECTED)(word, { language, isTerse: false }).has(other);

it.each([
  ['animal', 'animaux', 'fr'],
  ['château', 'châteaux', 'fr'],
  ['ciudad', 'ciudades', 'es'],
  ['woman', 'women', 'en'],
])('leads from %s to %s and back, also where the language is unknown', (one, many, language) => {
  const plain = (word: string) => word.replace('â', 'a');
  for (const each of [language, undefined])
    expect([isForm(one, plain(many), each), isForm(many, plain(one), each)]).toEqual([true, true]);
});

it("keeps one language's plurals from another's labels", () => {
  expect(isForm('car', 'cares', 'en')).toBe(false);
});
