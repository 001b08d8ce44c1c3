import { describe, expect, it } from 'vitest';
import { sharedVault } from '#test/vault';
import { differenceOf, type ResultTerm } from '../bench/sparql-answers.js';
import { EXAMPLES } from '../bench/sparql-examples.js';

const OBJECTS = {
  N01506: { title: 'Reeds', type: 'painting', creator: 'Unknown', date: '1851–2', subject: 'river' },
  P1: { title: 'The Thames at Dusk', type: 'painting', creator: 'Blake, William' },
  S1: { title: 'A Head', type: 'sculpture', date: '1864', subject: ['head', 'woman'] },
  S2: { title: 'A Hand', type: 'sculpture' },
};

/** For each example, a variable and its values. */
const FOUND: Record<string, [string, unknown]> = {
  'counts-by-type': ['works', ['2', '2']],
  'date-range': ['title', ['Reeds']],
  'not-exists': ['title', ['The Thames at Dusk']],
  'one-object': ['label', expect.arrayContaining(['Reeds', 'river', 'painting'])],
  'optional-date': ['begin', [expect.stringMatching(/^1864-01-01/), undefined]],
  'property-path': ['title', ['A Head']],
  'text-filter': ['title', ['The Thames at Dusk']],
  'works-of-an-artist': ['title', ['The Thames at Dusk']],
};

describe('the example queries', () => {
  const vault = sharedVault(async ({ put, settled }) => {
    for (const [number, core] of Object.entries(OBJECTS)) await put(number, core);
    await settled();
  });

  it.each(Object.entries(FOUND))('%s finds what it asks for', async (name, [variable, values]) => {
    expect(EXAMPLES.map((example) => example.name)).toEqual(Object.keys(FOUND));
    const { query } = EXAMPLES.find((example) => example.name === name) ?? {};
    const { text } = await vault.anyone.post('/sparql', query, {
      'content-type': 'application/sparql-query',
      accept: 'application/sparql-results+json',
    });
    const rows: Record<string, ResultTerm>[] = JSON.parse(text).results.bindings;
    expect(rows.map((row) => row[variable]?.value)).toEqual(values);
  });
});

describe("the benchmark's comparison of answers", () => {
  const answer = (terms: ResultTerm[]) => ({ head: { vars: ['x'] }, results: { bindings: terms.map((x) => ({ x })) } });
  const [a, b] = [
    { type: 'literal', value: 'a' },
    { type: 'literal', value: 'b' },
  ];
  const time = (value: string) => ({ type: 'literal', value, datatype: 'http://www.w3.org/2001/XMLSchema#dateTime' });

  it.each([
    ['a row that is missing', '', [a], [a, b]],
    ['a repeat', '', [a, a], [a]],
    ['a language', '', [a], [{ ...a, 'xml:lang': 'en' }]],
    ['a datatype', '', [a], [{ ...a, datatype: 'urn:other' }]],
    ['an IRI from a text', '', [a], [{ ...a, type: 'uri' }]],
    ['a fraction of a second', '', [time('2000-01-01T00:00:00.001Z')], [time('2000-01-01T00:00:00.100Z')]],
    ['an order that was asked for', 'ORDER BY ?x', [a, b], [b, a]],
  ])('tells %s', (_, query, ours, theirs) => {
    expect(differenceOf(query, answer(ours), answer(theirs))).toMatch(/^row \d/);
  });

  it('overlooks an order that nobody asked for, and the spelling of a time', () => {
    const [ours, theirs] = [
      [a, b, time('-0500-01-01T00:00:00.50Z')],
      [time('-500-01-01T00:00:00.5Z'), b, a],
    ];
    expect(differenceOf('', answer(ours), answer(theirs))).toBeUndefined();
  });
});
