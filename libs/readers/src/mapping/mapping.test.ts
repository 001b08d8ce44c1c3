import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { shippedFile } from '#libs/release';
import { CORE_FIELDS, type FieldRule, type Mapping, MAPPING_KINDS } from '#libs/vault';
import { coreMapperOf, type Found } from './apply.js';
import { faultsOfMapping } from './faults.js';
import { LackingTerms } from './lacking-terms.js';
import { LONGEST_SELECTOR, MOST_RULES } from './usual-fields.js';

const terms = {
  kinds: { 'Obraz  Olejny': 'painting', rzeźba: { value: 'sculpture', lang: 'en', iri: 'urn:x:1' }, inne: null },
};

describe('applying a mapping', () => {
  const coreOf = (rule: Omit<FieldRule, 'field'>, ...found: Found[]) =>
    coreMapperOf({ kind: 'table', id: 'id', fields: [{ field: 'type', ...rule }], terms })(() => found).type;

  it('gives a constant with its details', () => {
    expect(coreOf({ value: 'print', iri: 'urn:x:2', qualifier: 'genre' })).toEqual([
      { value: 'print', iri: 'urn:x:2', qualifier: 'genre' },
    ]);
  });

  it('splits only where asked, and drops blanks and repeats', () => {
    const text = 'https://x.test/a;b|Ruiz, Ana| |Ruiz, Ana';
    expect(coreOf({ from: 'a', split: '|' }, { text })).toEqual([
      { value: 'https://x.test/a;b' },
      { value: 'Ruiz, Ana' },
    ]);
    expect(coreOf({ from: 'a' }, { text })).toEqual([{ value: text }]);
  });

  it('translates each part, whatever its case, spacing and composition', () => {
    const text = `obraz olejny; ${'RZEŹBA'.normalize('NFD')};inne;constructor`;
    expect(coreOf({ from: 'a', split: ';', terms: 'kinds' }, { text, lang: 'pl' })).toEqual([
      { value: 'painting' },
      { value: 'sculpture', lang: 'en', iri: 'urn:x:1' },
      { value: 'constructor', lang: 'pl' },
    ]);
  });

  it("lets the record's language go before the rule's", () => {
    expect(coreOf({ from: 'a', lang: 'pl' }, { text: 'vase', lang: 'en' }, { text: 'waza' })).toEqual([
      { value: 'vase', lang: 'en' },
      { value: 'waza', lang: 'pl' },
    ]);
  });

  it('tells of a hundred lacking terms, and then that there are more', () => {
    const lacking = new LackingTerms();
    for (let n = 0; n < 500; n++) lacking.note('kinds', `term ${n}`);
    expect(lacking.take().slice(99)).toEqual([
      expect.stringContaining('"term 99"'),
      expect.stringContaining('more than 100'),
    ]);
  });
});

describe('checking a mapping', () => {
  const sound: Mapping = {
    kind: 'json',
    records: '',
    id: '/id',
    fields: [{ field: 'type', from: '/kind', terms: 'kinds' }],
    terms,
  };
  const rule = (given: object) => ({ fields: [{ field: 'title', from: '/t', ...given }] });

  it('passes a sound one', () => {
    expect(faultsOfMapping(sound)).toEqual([]);
  });

  it.each([
    [{ kind: 'csv' }, '/kind', '"table", "json", "xml"'],
    [{ id: undefined }, '/id', 'is required'],
    [{ id: 'id' }, '/id', 'JSON Pointer'],
    [{ records: '/a~b' }, '/records', '"~0"'],
    [{ colour: 1 }, '/colour', 'not a known property'],
    [{ kind: 'table' }, '/records', 'no meaning for a table'],
    [{ kind: 'xml', records: '//item[1]' }, '/records', 'without conditions'],
    [{ kind: 'xml', records: '//item', id: 'doc("a")' }, '/id', 'calls doc()'],
    [{ fields: 'title' }, '/fields', 'array'],
    [{ fields: [null] }, '/fields/0', 'object'],
    [{ fields: Array.from({ length: 201 }, () => sound.fields[0]) }, '/fields', '200'],
    [rule({ field: 'author' }), '/fields/0/field', 'one of "title", "creator"'],
    [rule({ value: 'x' }), '/fields/0', 'not both'],
    [rule({ from: undefined }), '/fields/0', '"from" or a constant'],
    [rule({ from: ' ' }), '/fields/0/from', 'blank'],
    [rule({ split: '' }), '/fields/0/split', 'fewer than 1'],
    [rule({ terms: 'toString' }), '/fields/0/terms', 'which has "kinds"'],
    [rule({ lang: 'Polish' }), '/fields/0/lang', 'language tag'],
    [rule({ iri: 'aat 300' }), '/fields/0/iri', 'absolute IRI'],
    [{ terms: { kinds: { 'a/b': 5 } } }, '/terms/kinds/a~1b', 'must be text'],
    [{ terms: { kinds: { a: { lang: 'en' } } } }, '/terms/kinds/a/value', 'is required'],
    [{ terms: { kinds: { oil: 'a', 'Oil ': 'b' } } }, '/terms/kinds/Oil ', 'contradicts "oil"'],
  ])('finds fault %#', (change, pointer, detail) => {
    expect(faultsOfMapping(JSON.parse(JSON.stringify({ ...sound, ...change })))).toEqual([
      { pointer, detail: expect.stringContaining(detail) },
    ]);
  });

  it('lists faults of shape and of meaning together', () => {
    const faults = faultsOfMapping({ ...sound, id: 'id', ...rule({ field: 'x', terms: 'y' }) });
    expect(faults.map(({ pointer }) => pointer).sort()).toEqual(['/fields/0/field', '/fields/0/terms', '/id']);
    expect(faultsOfMapping([])).toMatchObject([{ pointer: '' }]);
  });

  it('has a schema that agrees with the code', () => {
    expect(JSON.parse(readFileSync(shippedFile('vault-schema', 'mapping.schema.json'), 'utf8'))).toMatchObject({
      properties: { kind: { enum: MAPPING_KINDS }, fields: { maxItems: MOST_RULES } },
      $defs: { rule: { properties: { field: { enum: CORE_FIELDS } } }, selector: { maxLength: LONGEST_SELECTOR } },
    });
  });

  it('passes the mappings in the manual', () => {
    const blocks = [
      ...readFileSync(shippedFile('docs', 'mappings.md'), 'utf8').matchAll(/```json\n(\{\s*"kind".*?)```/gs),
    ];
    expect(blocks.map(([, text = '']) => faultsOfMapping(JSON.parse(text)))).toEqual([[], [], []]);
  });
});
