import { describe, expect, it } from 'vitest';
import { coordinatesOf } from './coordinates.js';
import { type Draft, entryOfDraft } from './draft.js';
import { lifeIn } from './life.js';
import { partsOf } from './names.js';

const settle = (draft: Partial<Draft>) =>
  entryOfDraft({ localId: '1', class: 'person', names: [{ main: 'Matejko' }], ...draft });
const described = (draft: Partial<Draft>) => settle(draft).entity?.description;

describe('life dates', () => {
  it.each([
    ['1838-1893', '1838', '1893'],
    ['c.1630–?1665', '1630', '1665'],
    ['1830–41', '1830', '1841'],
    ['1931-', '1931', undefined],
    ['-1893', undefined, '1893'],
    ['born 1930', '1930', undefined],
    ['ur. 1889', '1889', undefined],
    ['nar. 1889', '1889', undefined],
    ['zm. 1945', undefined, '1945'],
    ['20 Jul 1849 - 18 Jul 1907', '1849-07-20', '1907-07-18'],
    ['1849-07-20–1907-07-18', '1849-07-20', '1907-07-18'],
    ['384-322 B.C.', '-0383', '-0321'],
    ['active 1787–1808', undefined, undefined],
    ['active c.1787–died 1808', undefined, undefined],
    ['18th century', undefined, undefined],
    ['17th-18th century', undefined, undefined],
    ['c. 1791', undefined, undefined],
    ['1943-08-28', undefined, undefined],
  ])('%s begins in %s and ends in %s', (text, born, died) => {
    const { dating, beginning, end } = lifeIn(text);
    expect([dating?.value, beginning?.earliest, end?.latest]).toEqual([text, born, died]);
  });

  it('gives years of activity their bounds', () => {
    expect(lifeIn('fl. 1787-1808').dating).toEqual({ value: 'fl. 1787-1808', earliest: '1787', latest: '1808' });
  });

  it('keeps as text an end that comes before its beginning', () => {
    const { entity, warning } = settle({ life: lifeIn('1893-1838') });
    expect([entity?.description.dating, entity?.description.events]).toEqual([{ value: '1893-1838' }, undefined]);
    expect(warning).toContain('comes before its beginning');
  });
});

it.each([
  ['Matejko, Jan', { main: 'Matejko', secondary: 'Jan' }],
  ['Matejko, Jan, 1838-1893', { main: 'Matejko', secondary: 'Jan', qualifiers: { chronological: '1838-1893' } }],
  ['Jan Matejko (1838–1893)', { main: 'Jan Matejko', qualifiers: { chronological: '1838–1893' } }],
  ['Gego (Goldschmidt, Gertrud)', { main: 'Gego', qualifiers: { topical: 'Goldschmidt, Gertrud' } }],
])('parts the name %s', (text, parts) => {
  expect(described({ names: [partsOf(text, 'person')] })?.names).toEqual([{ ...parts, rules: 'RDA', preferred: true }]);
});

it('leaves one preferred name under each rule set, and for a concept in each language', () => {
  const names = [
    { main: 'a', lang: 'en', preferred: true },
    { main: 'b', lang: 'pl', preferred: true },
    { main: 'c', rules: 'CCO', preferred: true },
    { main: 'a', lang: 'en' },
  ];
  const preferredOf = (draft: Partial<Draft>) => described({ names, ...draft })?.names.map((name) => !!name.preferred);
  expect(preferredOf({ class: 'place' })).toEqual([true, false, true]);
  expect(preferredOf({ class: 'concept' })).toEqual([true, true, true]);
});

it('takes a name with decomposed accents for the same name', () => {
  const names = [{ main: 'Łódź'.normalize('NFD') }, { main: 'Łódź' }];
  expect(described({ names })?.names).toEqual([{ main: 'Łódź', rules: 'RDA', preferred: true }]);
});

it('spells identifiers in one way, and keeps a malformed one under a scheme that is not checked', () => {
  const { entity, warning } = settle({
    identifiers: [
      { value: 'https://viaf.org/viaf/123/' },
      { scheme: 'VIAF', value: '123' },
      { scheme: 'isni', value: '0000 0001 2103 2683' },
      { scheme: 'orcid', value: '0000-0002-1825-0098' },
      { value: 'https://x.test/1' },
      { value: 'Q42' },
    ],
  });
  expect(entity?.description.identifiers?.map(({ scheme, value }) => `${scheme} ${value}`)).toEqual([
    'viaf 123',
    'isni 0000000121032683',
    'orcid-unchecked 0000-0002-1825-0098',
    'uri https://x.test/1',
    'local Q42',
  ]);
  expect(warning).toContain('"0000-0002-1825-0098" has a wrong check digit');
});

it.each([
  ['paragraphs', Array.from({ length: 30 }, (_, n) => `${n} `.repeat(300).trim()), '\n\n'],
  ['words', ['word '.repeat(5000).trim()], ' '],
  ['characters outside the basic plane', [`a${'𝔷'.repeat(7000)}`], ''],
])('loses nothing of a long history of %s', (_, history, gap) => {
  const { history: first = '', notes = [] } = described({ history }) ?? {};
  expect(first.length).toBeLessThanOrEqual(12_000);
  expect(() => encodeURIComponent(first)).not.toThrow();
  expect(first + gap + notes[0].value).toBe(history.join('\n\n'));
});

describe('coordinates', () => {
  it.each([
    [['50.0614'], ['-19.5'], 50.0614, -19.5],
    [['5.05E+01'], ['-1.9E+01'], 50.5, -19],
    [['50,5'], ['19,25'], 50.5, 19.25],
    [['S0503000'], ['W0191500'], -50.5, -19.25],
    [['N05030.0'], ['E019.2500'], 50.5, 19.25],
    [[`50°30'36"N`], ['19° 15′ E'], 50.51, 19.25],
    [['N0510000', 'N0490000'], ['E1700000', 'W1600000'], 50, -175],
  ])('reads %j and %j', (latitudes, longitudes, latitude, longitude) => {
    expect(coordinatesOf(latitudes, longitudes)).toEqual({ latitude, longitude });
  });

  it.each([
    ['91', '10'],
    ['50', ''],
    ['19E', '50N'],
    ['N0506100', '10'],
  ])('keeps %s and %s as a note', (north, east) => {
    const { entity, warning } = settle({ latitudes: [north], longitudes: [east] });
    expect(entity?.description.coordinates).toBeUndefined();
    expect(entity?.description.privateNotes?.[0].value).toContain(north);
    expect(warning).toContain('not a latitude and a longitude');
  });
});
