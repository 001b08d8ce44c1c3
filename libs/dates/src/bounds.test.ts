import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boundsOf, type DateValue, spansOf } from './bounds.js';
import { type CalendarDate, centuriesOf, firstMomentOf, lastMomentOf } from './calendar.js';

const written = (date?: CalendarDate) =>
  [date?.year, date?.month, date?.day].filter((part) => part !== undefined).join('-');
const read = (date: DateValue) =>
  spansOf(date)
    .map(({ earliest, latest }) => `${written(earliest)}..${written(latest)}`)
    .join(' ');

it.each([
  ['1851–2', '1851..1852'],
  ['c.1830–41', '1830..1841'],
  ['1830-41', '1830..1841'],
  ['1998–02', '1998..2002'],
  ['1921–c.23', '1921..1923'],
  ['1924–5–c.1937', '1924..1937'],
  ['1850/51', '1850..1851'],
  ['[ca 1809]', '1809..1809'],
  ['18[50]', '1850..1850'],
  ['c1975', '1975..1975'],
  ['?exhibited 1802', '1802..1802'],
  ['first published ?1846, reprinted 1993', '1846..1846'],
  ['1796, printed 1800', '1796..1796'],
  ['1966 (repaired 2009)', '1966..1966'],
  ['1967 or 1968', '1967..1967 1968..1968'],
  ['1831 or 2', '1831..1831 1832..1832'],
  ['1980-1984, 1987-1997, and undated', '1980..1984 1987..1997'],
  ['1970 [possibly 1969]', '1970..1970 1969..1969'],
  ['1851 [i.e. 1852]', '1851..1851 1852..1852'],
  ['between 1850 and 1860', '1850..1860'],
  ['after 1850, before 1860', '1850..1860'],
  ['before 1866', '..1866'],
  ['after c.1819–20', '1819..'],
  ['1596 or after', '1596..'],
  ['c.1793 or earlier', '..1793'],
  ['1950-', '1950..'],
  ['1850s', '1850..1859'],
  ['1920-30s', '1920..1939'],
  ['1800s', '1800..1899'],
  ['late 1960s–early 1970s', '1965..1974'],
  ['mid-1820s', '1822..1827'],
  ['[185-?]', '1850..1859'],
  ['[18--]', '1800..1899'],
  ['19uu', '1900..1999'],
  ['18th century', '1701..1800'],
  ['late 18th C', '1751..1800'],
  ['nineteenth century', '1801..1900'],
  ['mid-19th-century', '1826..1875'],
  ['second half of the 19th century', '1851..1900'],
  ['last quarter of the 16th century', '1576..1600'],
  ['first third of the 20th century', '1901..1934'],
  ['18th-19th centuries', '1701..1900'],
  ['5th century BC', '-499..-400'],
  ['5th-4th century B.C.', '-499..-300'],
  ['1st century BC - 1st century AD', '-99..100'],
  ['44 BC', '-43..-43'],
  ['500-400 BCE', '-499..-399'],
  ['AD 79', '79..79'],
  ['12000 BC', '-11999..-11999'],
  ['3rd millennium BCE', '-2999..-2000'],
  ['May 3, 1791', '1791-5-3..1791-5-3'],
  ['3 Oct. 1959', '1959-10-3..1959-10-3'],
  ['1992 March 29-April 4', '1992-3-29..1992-4-4'],
  ['1992 March 1-7', '1992-3-1..1992-3-7'],
  ['1996 February, May', '1996-2..1996-2 1996-5..1996-5'],
  ['Spring 1978', '1978..1978'],
  ['1933-04-04 - 1945-04-22', '1933-4-4..1945-4-22'],
  ['1933-04 - 1945-05', '1933-4..1945-5'],
  ['03/04/1921', '1921-3-4..1921-4-3'],
  ['12/31/1921', '1921-12-31..1921-12-31'],
  ['?-1850', '..1850'],
  ['-31.12.1921', '..1921-12-31'],
  ['1850 (before)', '..1850'],
  ['1850 and later', '1850..'],
  ['1850-present', '1850..'],
  ['950-', '950..'],
  ['966?', '966..966'],
  ['185?', '1850..1859'],
  ['18??', '1800..1899'],
  ['500 (BCE)', '-499..-499'],
  ['150? BC', '-149..-149'],
  ['10,000-8,000 BC', '-9999..-7999'],
  ['mid-late 19th Century', '1826..1900'],
  ['modeled 1903; cast 1907', '1903..1903'],
  ['1898 cast after 1861 original', '1898..1898'],
  ['1834 (AH 1250)', '1834..1834'],
  ['1850, Kraków', '1850..1850'],
  ['MDCCCXII', '1812..1812'],
  ['MCMXLIV', '1944..1944'],
  ['Monday, 3 May 1791', '1791-5-3..1791-5-3'],
  ['19210701', '1921-7-1..1921-7-1'],
])('reads %s, in English, as %s', (value, spans) => {
  expect(read({ value })).toBe(spans);
});

it.each([
  ['2. poł. XVIII w.', '1751..1800'],
  ['I poł. XIX w.', '1801..1850'],
  ['druga połowa XVII wieku', '1651..1700'],
  ['1-sza ćw. XX w.', '1901..1925'],
  ['poł. XIX w.', '1826..1875'],
  ['pocz. XX w.', '1901..1950'],
  ['XV w. p.n.e.', '-1499..-1400'],
  ['2. poł. V w. p.n.e.', '-449..-400'],
  ['I w. n.e.', '1..100'],
  ['XVIII-XIX w.', '1701..1900'],
  ['XVIII/XIX w.', '1701..1900'],
  ['XVIII i XIX w.', '1701..1800 1801..1900'],
  ['przełom XVIII i XIX wieku', '1751..1850'],
  ['2 poł. XVIII - 1 poł. XIX w.', '1751..1850'],
  ['w XVI wieku', '1501..1600'],
  ['lata 20. XX w.', '1920..1929'],
  ['lata trzydzieste XX wieku', '1930..1939'],
  ['l. 20-30 XX w.', '1920..1939'],
  ['lata 1914-1918', '1914..1918'],
  ['ok. 1900 r.', '1900..1900'],
  ['966 r.', '966..966'],
  ['po 1945', '1945..'],
  ['przed 1939 r.', '..1939'],
  ['nie po 1860', '..1860'],
  ['między 1890 a 1900', '1890..1900'],
  ['od 1918 do 1939', '1918..1939'],
  ['3 maja 1791 r.', '1791-5-3..1791-5-3'],
  ['3 V 1791', '1791-5-3..1791-5-3'],
  ['1-7 III 1992', '1992-3-1..1992-3-7'],
  ['1.7.1921-31.12.1921', '1921-7-1..1921-12-31'],
  ['wiek XIX', '1801..1900'],
  ['w. XIX', '1801..1900'],
  ['500 (p.n.e.)', '-499..-499'],
  ['10 000 p.n.e.', '-9999..-9999'],
  ['1850 (po)', '1850..'],
  ['1850 i później', '1850..'],
  ['08.1923', '1923-8..1923-8'],
])('reads %s, in Polish, as %s', (value, spans) => {
  expect(read({ value })).toBe(spans);
});

it.each([
  ['185X', '1850..1859'],
  ['18XX', '1800..1899'],
  ['-0043', '-43..-43'],
  ['Y-12000', '-12000..-12000'],
  ['Y-17E7', '-170000000..-170000000'],
  ['1950S2', '1900..1999'],
  ['1901-05', '1901-5..1901-5'],
  ['2004-06~-11', '2004-6-11..2004-6-11'],
  ['1985-04-XX', '1985-4..1985-4'],
  ['2003-04-15T23:18:51-05:00', '2003-4-15..2003-4-15'],
  ['2014-07-08 12:27:05', '2014-7-8..2014-7-8'],
  ['2004-W10', '2004-3-1..2004-3-7'],
  ['2004-W53-6', '2005-1-1..2005-1-1'],
  ['2004-123', '2004-5-2..2004-5-2'],
  ['1984?/2004%', '1984..2004'],
  ['1985-04/..', '1985-4..'],
  ['../1985', '..1985'],
  ['1999-34', '1999-4..1999-6'],
  ['1999-24', '1999..2000-3'],
  ['[1667,1670..1672]', '1667..1667 1670..1672'],
  ['{..1760-12}', '..1760-12'],
  ['name=The Great War; start=1914; end=1918-11-11;', '1914..1918-11-11'],
])('reads %s, in EDTF and ISO 8601, as %s', (value, spans) => {
  expect(read({ value })).toBe(spans);
});

it.each([
  'date not known',
  'b.d.',
  '',
  '?',
  '19',
  'XIX',
  'XXXX',
  '1850–1840',
  '1850–40',
  '2023-02-30',
  '31.02.1900',
  '3. poł. XIX w.',
  'c.18799–1802',
  'copy after a print of 1850',
  'inv. 1850',
  '1850 or thereabouts 1',
  'Y9E9',
  '0 BC',
  '1250 (AH)',
  '4500, BP',
  '2003-W53',
  'mix',
])('gives no bounds to "%s"', (value) => {
  expect(boundsOf({ value })).toBeUndefined();
});

it('takes the bounds that the cataloguer gave', () => {
  expect(read({ value: 'Baroque', earliest: 1600, latest: '1750-07-28' })).toBe('1600..1750-7-28');
  expect(read({ value: 'after 1830', latest: 1851 })).toBe('1830..1851');
  expect(read({ value: 'after 1830', earliest: 1832 })).toBe('1832..');
});

it('never fails, and never puts the latest first, whatever the pieces', () => {
  const piece = fc.constantFrom(
    ...'1850 -0043 2 31 XIX w. poł. p.n.e. - / , or May lata 20. [ ] ? .. X s before Y'.split(' '),
    ' ',
  );
  const text = fc.oneof(
    fc.array(piece).map((pieces) => pieces.join('')),
    fc.array(piece).map((pieces) => pieces.join(' ')),
    fc.string(),
  );
  const isOrdered = (value: string) =>
    spansOf({ value }).every(({ earliest, latest }) => (earliest?.year ?? -Infinity) <= (latest?.year ?? Infinity));
  expect(fc.check(fc.property(text, isOrdered), { seed: 1, numRuns: 5000 }).counterexample).toBeNull();
});

it('has no century 0, and ends a century on its round year', () => {
  expect(centuriesOf({ earliest: { year: -100 }, latest: { year: 100 } })).toEqual([-2, -1, 1]);
  expect(centuriesOf({ earliest: { year: 1900 }, latest: { year: 1901 } })).toEqual([19, 20]);
});

it('writes the outer moments of a date', () => {
  expect([firstMomentOf({ year: -43 }), lastMomentOf({ year: 2024, month: 2 })]).toEqual([
    '-0043-01-01T00:00:00',
    '2024-02-29T23:59:59',
  ]);
});
