import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { JsonObject, KeptFrom } from '#libs/vault';
import { Format } from '../format.js';
import { faultsOfSchema } from '../schema-faults.js';
import { Draft } from './draft.js';

function draftOf(bodies: JsonObject[], kept?: KeptFrom) {
  const draft = new Draft('https://vault.test/id/property/f/');
  for (const [n, body] of bodies.entries()) {
    const core = { title: [{ value: typeof body.title === 'string' ? body.title : '' }] };
    draft.add(body, kept, { core, localId: `A${n}` });
  }
  return draft.schema();
}

it('gives each column of a table the hints that suit it', () => {
  const rows = Array.from({ length: 40 }, (_, n) => ({
    title: `Work ${n}`,
    id: `A${n}`,
    'Nr inw.': `00${n}`,
    Materiał: n % 4 ? 'oil' : ['oil', 'wax'],
    width: String(100 + n),
    dated: `c.18${10 + n}`,
    page: `https://museum.test/${n}`,
    story: `Told ${n} times`,
  }));
  expect(draftOf(rows, 'table').properties).toEqual({
    title: { type: 'string' },
    id: { type: 'string' },
    'Nr inw.': { type: 'string', 'x-search': true, 'x-rdf': 'https://vault.test/id/property/f/nr_inw_' },
    Materiał: {
      type: 'array',
      items: { type: 'string' },
      'x-search': true,
      'x-facet': true,
      'x-rdf': 'dcterms:medium',
    },
    width: { type: 'integer', 'x-facet': 'range', 'x-rdf': 'https://vault.test/id/property/f/width' },
    dated: { type: 'string', 'x-facet': 'range', 'x-rdf': 'https://vault.test/id/property/f/dated' },
    page: { type: 'string', 'x-rdf': { predicate: 'rdfs:seeAlso', iri: true } },
    story: { type: 'string', 'x-search': true, 'x-rdf': 'https://vault.test/id/property/f/story' },
  });
});

it.each([
  ...`price,PurchasePrice,insurance_value,Valuation (GBP),Donor,donatedBy,Storage location,currentLocation,Cena zakupu,Wartość,Darczyńca,Miejsce przechowywania,Magazyn,e-mail,Value (GBP),Value_USD,Valued at,Estimate,Purchase sum,Szacunek,Oszacowanie,Gift of,Bequeathed by,Dar od,Nabyto od,Owners,Stored at,Shelves,STORELOC,Home loc.,Box`
    .split(',')
    .map((name) => [name, 'x', true] as const),
  ['remark', '1 200 zł', true] as const,
  ['remark', '1 200,00 zł.', true] as const,
  ['remark', 'PLN 1200', true] as const,
  ['who', 'someone@museum.test', true] as const,
  ...'creditLine,shelfmark,scena,place,medium'.split(',').map((name) => [name, 'x', false] as const),
])('takes %s, holding %s, for private: %s', (name, value, isPrivate) => {
  const body = { [name]: value, nested: [{ [name]: value }] };
  const shown = new Format('f', []).withVersion(draftOf([body])).read(body)?.publicBody;
  expect(shown).toEqual(isPrivate ? { nested: [{}] } : body);
});

it('drafts a schema that can be registered, and accepts all it has seen', () => {
  const name = fc.oneof(
    fc.constantFrom('a', 'b', 'value', 'x-facet', '$ref', 'properties', '1', 'ż ó', '茶', ''),
    fc.string(),
  );
  const cell = fc.constantFrom('1', '-2', '007', '1.5', 'x', 'true', 'https://a.test/');
  const rows = fc.array(fc.dictionary(name, fc.oneof(cell, fc.array(cell))), { minLength: 1 });
  const bodies = fc.array(fc.dictionary(name, fc.jsonValue({ maxDepth: 3 })), { minLength: 1 });
  const samples = fc.oneof(fc.tuple(rows, fc.constant('table' as const)), fc.tuple(bodies, fc.constant(undefined)));
  for (const [sample, kept] of fc.sample(samples, { seed: 1, numRuns: 150 })) {
    const all: JsonObject[] = JSON.parse(JSON.stringify(sample));
    const schema = draftOf(all, kept);
    const format = new Format('f', []).withVersion(schema);
    expect([...faultsOfSchema(schema), ...all.flatMap((body) => format.faultsOf(body, kept))]).toEqual([]);
  }
});
