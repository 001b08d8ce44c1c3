import { hash } from 'node:crypto';
import { expect, it } from 'vitest';
import { ok } from '#test/http';
import { sharedVault } from '#test/vault';

const vault = sharedVault(({ admin }) => ok(admin.put('/v1/vocabularies/odd')));

/** No index can compress it. */
const LONG = Array.from({ length: 150 }, (_, n) => hash('sha256', String(n))).join('');
const IRI = 'x:a b<>"{}|\\^`%zz#a#b';
const FAR = { value: 'constructor', earliest: -999999, latest: 999999 };

function filledWith(text: string): object {
  const party = { role: text, name: text, iri: IRI, period: FAR, note: text };
  return {
    names: [{ main: text, secondary: text, rules: text, qualifiers: { topical: text, chronological: text } }],
    identifiers: [
      { scheme: text, value: text },
      { scheme: 'uri', value: IRI },
    ],
    alignments: { type: 'exact', iri: IRI },
    dating: text,
    classification: text,
    events: { marks: 'beginning', type: text, dating: FAR, parties: party },
    associations: party,
    notes: { value: text, type: text, lang: 'abcdefgh-1' },
    sources: text,
    picture: IRI,
  };
}

const ODD: Record<string, object> = {
  long: filledWith(LONG),
  inherited: filledWith('__proto__'),
  constructor: filledWith('constructor'),
  marks: filledWith(`]]>'"&<\\:*!(`),
  wordless: filledWith('\u0301'),
  hidden: { names: { main: 'Only hidden', hidden: true, lang: 'qq-a' }, language: 'en-1-1' },
  far: { names: 'Far', dating: FAR, coordinates: { latitude: 1e-9, longitude: -180 } },
};

it('shows and exports every description that it accepts', async () => {
  const paths = ['/v1/vocabularies/odd/marc', '/v1/entities?vocabulary=odd', '/v1/vocabularies/odd/lookup?q=far'];
  paths.push(...['crm', 'skos', 'foaf'].map((as) => `/v1/vocabularies/odd/rdf?as=${as}`));
  for (const [name, parts] of Object.entries(ODD))
    for (const kind of ['person', 'concept']) {
      const description = { class: kind, ...parts };
      const { id } = await ok(vault.admin.put(`/v1/vocabularies/odd/entities/${kind}-${name}`, { description }));
      paths.push(...['', '/marc', '/rdf', '/links'].map((part) => `/v1/entities/${id}${part}`));
      paths.push(...['html', 'jsonld', 'rdf'].map((format) => `/id/entity/${id}?format=${format}`));
    }
  await vault.settled();

  const failed = [];
  for (const path of paths) {
    const { status, text } = await vault.anyone.get(path);
    if (status !== 200) failed.push({ path, status, text: text.slice(0, 200) });
  }
  expect(failed).toEqual([]);
  const { items } = await ok(vault.admin.get('/v1/projections'));
  expect(items.flatMap(({ parkedObjects = [] }: { parkedObjects?: object[] }) => parkedObjects)).toEqual([]);
});
