import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadInflector } from '#libs/words';
import { CONFIDENT, lifeOf, type Query, type Term, TermIndex } from './index.js';

const inflector = await loadInflector();

const termOf = (isPerson: boolean, text: string, lang?: string): Term => ({
  id: text,
  names: [{ text, lang }],
  isPerson,
});
const people = (...names: string[]) =>
  new TermIndex(
    inflector,
    names.map((name) => termOf(true, name)),
  );
const concepts = (names: string[], lang?: string) =>
  new TermIndex(
    inflector,
    names.map((name) => termOf(false, name, lang)),
  );

function verdictOf(index: TermIndex, query: string | Query) {
  const [best] = index.find(typeof query === 'string' ? { text: query } : query);
  return !best ? 'nothing' : best.score >= CONFIDENT ? best.id : 'unsure';
}

describe('a person', () => {
  it.each([
    ['Jan Matejko', 'Matejko, Jan'],
    ['MATEJKO, JAN.', 'Matejko, Jan'],
    ['Matejko Jan', 'Matejko, Jan'],
    ['Jan Matejko (1838-1893)', 'Matejko, Jan'],
    ['Matejko, Jan, 1838-1893.', 'Jan Matejko (1838–93)'],
    ['Jan Matejko 1838-1893', 'Matejko, Jan (ur. 1838)'],
    ['Jan Matejko (malarz)', 'Matejko, Jan'],
    ['Jana Matejki', 'Matejko, Jan'],
    ['Jana Matejkę', 'Matejko, Jan'],
    ['Fryderykiem Chopinem', 'Chopin, Fryderyk'],
    ['Jerzemu Nowosielskiemu', 'Nowosielski, Jerzy'],
    ['Jacka Malczewskiego', 'Malczewski, Jacek'],
    ['Kitaj R.B.', 'Kitaj, R.B.'],
    ['Witkiewicz S. I.', 'Witkiewicz, Stanisław Ignacy'],
    ['Jan Griffier, I', 'Griffier, Jan, I'],
    ['B. van der Leck (1876-1958)', 'Leck, Bart van der (1876-1958)'],
    ['Bob Lw (1934-2004)', 'Law, Bob (1934-2004)'],
    ['Janem Matejką', 'Matejko, Jan'],
    ['Janowi Matejce', 'Matejko, Jan'],
    ['Olgi Boznańskiej', 'Boznańska, Olga'],
    ['Stanisława Wyspiańskiego', 'Wyspiański, Stanisław'],
    ['Stanislaw Wyspianski', 'Wyspiański, Stanisław'],
    ["William Blake's", 'Blake, William'],
    ['Jan Matjeko', 'Matejko, Jan'],
    ['J.M.W. Turner', 'Turner, Joseph Mallord William'],
    ['Joseph M. W. Turner', 'Turner, Joseph Mallord William'],
    ['J. Matejko (1838-1893)', 'Matejko, Jan (1838-1893)'],
    ['Jan Alojzy Matejko (1838-1893)', 'Matejko, Jan (1838-1893)'],
    ['Edward Coley Burne Jones', 'Burne-Jones, Sir Edward Coley, Bt'],
    ['Vincent van Gogh', 'Gogh, Vincent van'],
    ['Van Gogh, Vincent', 'Gogh, Vincent van'],
    ['Peter DeWint', 'De Wint, Peter'],
    ["Rodolphe d'Erlanger", "Erlanger, Rodolphe d'"],
    ['Hans Holbein II', 'Holbein, Hans, the Younger'],
    ['Hans Holbein (młodszy)', 'Holbein, Hans, the Younger'],
    ['George Smith of Chichester', 'Smith, George, of Chichester'],
    ['Илья Репин', 'Репин, Илья'],
  ])('is found by %s', (text, name) => {
    expect(verdictOf(people(name, 'Blake, Robert'), text)).toBe(name);
  });

  it.each([
    ['After Jan Matejko', 'Matejko, Jan'],
    ['School of Jan Matejko (1838-1893)', 'Matejko, Jan (1838-1893)'],
    ['Matejko, Jan (1838-1893), follower of', 'Matejko, Jan (1838-1893)'],
    ['Matejko, Jan and workshop (1838-1893)', 'Matejko, Jan (1838-1893)'],
    ['Matejko, Jan (attributed to)', 'Matejko, Jan'],
    ['Jan Matejko (Umkreis, 1838-1893)', 'Matejko, Jan (1838-1893)'],
    ['wg Jana Matejki', 'Matejko, Jan'],
    ['Jan Matejko (?)', 'Matejko, Jan'],
    ['Mrs John Richmond', 'Richmond, John'],
    ['Matejko', 'Matejko, Jan'],
    ['J. Matejko', 'Matejko, Jan'],
    ['Hans Holbein', 'Holbein, Hans, the Younger'],
    ['Hans Holbein the Elder', 'Holbein, Hans, the Younger'],
    ['John Smith', 'Smith, John Raphael'],
    ['Maria Rossi', 'Rosso, Mario'],
    ['Roberta Martini', 'Martin, Robert'],
    ['Matejko J.', 'Matejko, Jan'],
    ['Roberta Smith', 'Smith, Robert'],
    ['Frances Hodgkins', 'Hodgkins, Francis'],
    ['Stanisława Kowalska', 'Kowalski, Stanisław'],
    ['John Williams', 'William, John'],
  ])('is only a candidate for %s', (text, name) => {
    expect(verdictOf(people(name), text)).toBe('unsure');
  });

  it.each([
    ['Jan Matejko (1901-1950)', 'Matejko, Jan (1838-1893)'],
    ['Jan Matejko (d. 1950)', 'Matejko, Jan (1838-1893)'],
    ['Jan Matejko (active 1700-1720)', 'Matejko, Jan (1838-1893)'],
    ['Jan Matejko (born 1930)', 'Matejko, Jan (zm. 1893)'],
    ['Franciszek Matejko', 'Matejko, Jan'],
    ['F. Matejko', 'Matejko, Jan'],
  ])('is ruled out for %s', (text, name) => {
    expect(verdictOf(people(name), text)).toBe('nothing');
  });

  it('is told from a namesake by dates, and never without them', () => {
    const [elder, younger] = ['Stokes, Adrian (1854-1935)', 'Stokes, Sir Adrian (1902-1972)'];
    const index = people(elder, younger);
    expect(verdictOf(index, 'Adrian Stokes (1902-72)')).toBe(younger);
    expect(verdictOf(index, { text: 'Adrian Stokes', life: lifeOf('b. 1854') })).toBe(elder);
    expect(verdictOf(index, 'Adrian Stokes (1920)')).toBe('unsure');
    expect(index.find({ text: 'Stokes, Adrian' })).toMatchObject([
      { id: elder, score: 0.8, isLiteral: true, isExact: false, reason: expect.stringContaining('fits as well') },
      { id: younger, score: 0.8 },
    ]);
  });

  it('is not taken for a slip of a name that the vocabulary also has', () => {
    expect(verdictOf(people('Wilson, Richard'), 'Richard Wilton')).toBe('Wilson, Richard');
    expect(verdictOf(people('Wilson, Richard', 'Wilton, Joseph'), 'Richard Wilton')).toBe('unsure');
  });

  it('is weighed against all who share a common surname', () => {
    const smiths = Array.from({ length: 300 }, (_, n) => `Smith, Name${n}`);
    const index = people(...smiths, 'Smith, John Mark', 'Smith, James Miles');
    expect(index.find({ text: 'J. M. Smith' }).map(({ score }) => score)).toEqual([0.8, 0.8]);
  });
});

describe('a concept', () => {
  const english = concepts(
    [
      'painting',
      'oil painting',
      'studies',
      'children',
      'bank (river)',
      'bank (money)',
      'Turkey',
      'turkey',
      'School of Paris',
      'marina',
    ],
    'en',
  );

  it.each([
    ['Paintings', 'painting'],
    ['paintings, oil', 'oil painting'],
    ['study', 'studies'],
    ['child', 'children'],
    ['bank (river)', 'bank (river)'],
    ['turkey', 'turkey'],
    ['school of paris', 'School of Paris'],
    ['TURKEY', 'unsure'],
    ['bank', 'unsure'],
    ['oil printing', 'unsure'],
    ['painted', 'unsure'],
    ['marine', 'unsure'],
    ['sculpture', 'nothing'],
  ])('takes %s for %s', (text, verdict) => {
    expect(verdictOf(english, text)).toBe(verdict);
  });

  it('is inflected in Polish only where it is known to be Polish', () => {
    expect(verdictOf(concepts(['obraz olejny'], 'pl'), 'obrazów olejnych')).toBe('obraz olejny');
    expect(verdictOf(concepts(['Kraków']), 'Krakowie')).toBe('Kraków');
    expect(verdictOf(concepts(['Plato']), 'plate')).toBe('unsure');
  });
});

describe('the index', () => {
  const matejko = {
    id: 'm',
    isPerson: true,
    keys: ['viaf:1'],
    names: [{ text: 'Matejko, Jan' }, { text: 'Mateyko, Johann', isHidden: true }],
  };

  it('says why, and quotes no hidden name', () => {
    const index = new TermIndex(inflector, [matejko]);
    expect(
      ['Jana Matejki (1838-1893)', 'Mateyko, Johann', 'viaf:1'].map((text) => index.find({ text })[0]?.reason),
    ).toEqual([
      'It is like the name "Matejko, Jan": one of them is inverted; it is inflected. The term has no dates to compare.',
      'It is a hidden name.',
      'It has the identifier "viaf:1".',
    ]);
  });

  it('lets an identifier outweigh a name, and leaves out what is not admitted', () => {
    const index = new TermIndex(inflector, [matejko, { ...matejko, id: 'n', keys: [] }]);
    expect(verdictOf(index, { text: 'Matejko, Jan', keys: ['viaf:1'] })).toBe('m');
    expect(verdictOf(index, { text: 'Matejko, Jan', admits: (id) => id === 'n' })).toBe('n');
  });

  it('forgets a name that has been replaced', () => {
    const index = new TermIndex(inflector, [matejko]);
    expect([verdictOf(index, 'Jan Matejko'), index.completing('mat ja')]).toEqual(['m', ['m']]);
    index.set({ id: 'm', isPerson: true, names: [{ text: 'Boznańska, Olga' }] });
    expect(['Jan Matejko', 'viaf:1', 'Olga Boznanska'].map((text) => verdictOf(index, text))).toEqual([
      'nothing',
      'nothing',
      'm',
    ]);
    expect(index.completing('mat')).toEqual([]);
  });

  it('compares a text only with names that share a word with it', () => {
    const index = concepts(Array.from({ length: 3000 }, (_, n) => `portrait ${n}`));
    const compared: string[] = [];
    index.find({ text: 'portraits 17', admits: (id) => compared.push(id) > 0 });
    expect(compared).toEqual(['portrait 17']);
  });

  it('finds any name as it stands, and is never confident of two terms', () => {
    const piece = fc.constantFrom(
      'Jan',
      'J.',
      'Sir',
      'van',
      'of',
      'II',
      'after',
      ',',
      '(',
      ')',
      '?',
      '1838-1893',
      '東',
      'Nowak',
    );
    const name = fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(' '));
    fc.assert(
      fc.property(fc.uniqueArray(name, { minLength: 1, maxLength: 5 }), fc.boolean(), (names, isPerson) => {
        const index = new TermIndex(
          inflector,
          names.map((each) => termOf(isPerson, each)),
        );
        const findings = index.find({ text: names[0] ?? '' });
        expect(findings.find(({ id }) => id === names[0])?.isLiteral).toBe(true);
        expect(findings.filter(({ score }) => score >= CONFIDENT).length).toBeLessThan(2);
      }),
      { numRuns: 300 },
    );
  });
});

it.each([
  ['1852–99', { born: [1852, 1852], died: [1899, 1899] }],
  ['c.1760–1803', { born: [1755, 1765], died: [1803, 1803] }],
  ['1767 or 8–1816', { born: [1767, 1768], died: [1816, 1816] }],
  ['1930-', { born: [1930, 1930] }],
  ['zm. po 1656', { died: [1656, 1686] }],
  ['fl. 1800-1820', { active: [1800, 1820] }],
  ['Room 1800', undefined],
])('reads the life dates %s', (text, life) => {
  expect(lifeOf(text)).toEqual(life);
});
