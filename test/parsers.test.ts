// Whatever they are given, they answer, or refuse with a reason.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boundsOf, centuriesOf, parseInstant, spansOf } from '#libs/dates';
import { decodeCursor, isInteger, isText, pageOf } from '#libs/paging';
import { faultsOfMapping } from '#libs/readers';
import { standardRightOf } from '#libs/rights';
import { CORE_FIELDS, type Mapping, Refusal, whyUnstorable } from '#libs/vault';
import { seeded, soupOf } from '#test/properties';
import { coreMapperOf } from '../libs/readers/src/mapping/apply.js';
import { decodeMarc8 } from '../libs/readers/src/marc/marc8.js';
import { parseQuery, termsOf } from '../projections/search/src/query.js';

function unlessRefused<Result>(parse: () => Result) {
  try {
    return parse();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

it('reads any text as dates that begin before they end, or as none', () => {
  const pieces =
    '1850|19|0|2000|99999999999|5|XIX|w.|c.|ca|ok.|s|th| century|BCE|p.n.e.|before |po |May|lata 20.|-|–|/|.|?|[|]|(|)|,|;| | | or |T10:00:00Z'.split(
      '|',
    );
  fc.assert(
    fc.property(soupOf(pieces, 8), (value) => {
      for (const bounds of [boundsOf({ value }) ?? {}, ...spansOf({ value })]) {
        expect(bounds.earliest?.year ?? -Infinity).toBeLessThanOrEqual(bounds.latest?.year ?? Infinity);
        expect(centuriesOf(bounds).every(Number.isInteger)).toBe(true);
      }
      expect(Date.parse(parseInstant(value, 'first') ?? '2000')).not.toBeNaN();
    }),
    seeded(5000),
  );
});

it('reads any query as terms that each have a word', () => {
  const pieces = [
    '(',
    ')',
    '"',
    '-',
    ' ',
    ' ',
    ' OR ',
    ' AND ',
    'NOT ',
    ':',
    '*',
    'title:',
    'sea',
    'Łódź',
    '漢字',
    '\u0301',
    '\\',
  ];
  fc.assert(
    fc.property(soupOf(pieces), (text) => {
      const query = unlessRefused(() => parseQuery(text, (name) => name === 'title'));
      expect(termsOf(query).filter(({ words }) => words.length === 0)).toEqual([]);
    }),
    seeded(5000),
  );
});

it('reads back every cursor that it gives, and takes no other for a key of the wrong type', () => {
  const checks = [isText, isInteger];
  fc.assert(
    fc.property(fc.tuple(fc.string({ unit: 'grapheme' }), fc.nat()), (key) => {
      fc.pre(isText(key[0]));
      expect(decodeCursor(pageOf([1, 2], 1, 2, () => key).next ?? '', checks)).toEqual(key);
    }),
    seeded(500),
  );
  const forged = fc
    .array(fc.jsonValue({ maxDepth: 1 }), { maxLength: 3 })
    .map((parts) => Buffer.from(JSON.stringify(parts)).toString('base64url'));
  fc.assert(
    fc.property(fc.oneof(forged, fc.string({ unit: 'binary' })), (cursor) => {
      const key = unlessRefused(() => decodeCursor(cursor, checks)) ?? ['', 0];
      expect(key.map((part) => typeof part)).toEqual(['string', 'number']);
    }),
    seeded(2000),
  );
});

it('decodes any bytes as MARC-8 to whole characters, and plain ASCII to itself', () => {
  const pieces = [
    '\x1B',
    '\x1B$1',
    '\x1B(N',
    '\x1B)!E',
    '\x1B(B',
    '\x1Bs',
    '\x1Bb',
    '$',
    '(',
    ',',
    '!04',
    '\xE2',
    '\xEB',
    '\xEC',
    '\xFF',
    '&#x',
    'D800',
    '110000',
    ';',
    ' ',
    'a',
  ];
  fc.assert(
    fc.property(soupOf(pieces), (text) => {
      expect(decodeMarc8(Buffer.from(text, 'latin1'))).not.toMatch(/\p{Surrogate}/u);
    }),
    seeded(5000),
  );
  fc.assert(
    fc.property(fc.stringMatching(/^[ -%'-~]*$/), (text) => {
      expect(decodeMarc8(Buffer.from(text))).toBe(text);
    }),
    seeded(200),
  );
});

it('points at the faults of any mapping, and can apply one that has none', () => {
  const selector = fc.oneof(
    fc.constantFrom('/a', '/a/b'),
    soupOf(['/', '//', 'a', '@', '*', '~', '~1', '[', ']', '1', '(', ')', "'", 'text()', ':', '|', ' '], 6),
  );
  const orAnything = <Value>(usual: fc.Arbitrary<Value>) =>
    fc.oneof({ weight: 20, arbitrary: usual }, fc.jsonValue({ maxDepth: 1 }));
  const rule = fc.record(
    {
      field: orAnything(fc.constantFrom(...CORE_FIELDS)),
      from: orAnything(selector),
      split: orAnything(fc.constantFrom('|', '.', '\\')),
      terms: orAnything(fc.constantFrom('kinds', '__proto__')),
    },
    { requiredKeys: ['field', 'from'] },
  );
  const terms = fc.record({
    kinds: orAnything(fc.dictionary(fc.constantFrom('a', 'A', 'constructor'), orAnything(fc.constantFrom('b', null)))),
  });
  const mapping = fc.record({
    kind: fc.constantFrom('table', 'json', 'xml'),
    id: orAnything(selector),
    fields: orAnything(fc.array(orAnything(rule), { maxLength: 2 })),
    terms,
  });
  let applied = 0;
  fc.assert(
    fc.property(mapping, (written) => {
      const document = JSON.parse(JSON.stringify(written));
      const faults = faultsOfMapping(document);
      expect(faults.filter(({ pointer, detail }) => !/^(\/|$)/.test(pointer) || !detail)).toEqual([]);
      if (faults.length > 0) return;
      applied++;
      const values = Object.values(coreMapperOf(document as Mapping)(() => [{ text: 'a|constructor. \\' }])).flat();
      expect(values.filter(({ value }) => !value.trim() || whyUnstorable(value))).toEqual([]);
    }),
    seeded(1500),
  );
  expect(applied).toBeGreaterThan(100);
});

it('gives a licence a name that it reads back as the same', () => {
  const pieces = [
    'CC',
    ' ',
    '-',
    'BY',
    'NC',
    'SA',
    'ND',
    ' 4.0',
    ' 3.0',
    ' Polska',
    'CC BY',
    'Attribution',
    '(',
    ')',
    'https://creativecommons.org/licenses/',
    'by',
    '/',
    '2.5',
  ];
  fc.assert(
    fc.property(soupOf(pieces, 5), (text) => {
      const right = standardRightOf(text);
      expect(right && standardRightOf(right.label)).toEqual(right);
    }),
    seeded(5000),
  );
});
