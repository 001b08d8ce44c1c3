import { expect, it } from 'vitest';
import type { EntityDescription, Name } from './description.js';
import { faultsOfDescription } from './faults.js';
import { iriOfIdentifier, normaliseIdentifier, whyNoIdentifier } from './identifiers.js';

const pointersOf = (description: Partial<EntityDescription>) =>
  faultsOfDescription(description).map(({ pointer }) => pointer);
const preferred = (rules: string, lang?: string): Name => ({ main: 'A name', rules, lang, preferred: true });

it('allows one preferred name for each rule set, and a concept one for each language too', () => {
  const names = [preferred('RDA', 'en'), preferred('CCO', 'en'), preferred('rda', 'pl'), preferred('RDA', 'PL')];
  expect(pointersOf({ class: 'person', names })).toEqual(['/names/2/preferred', '/names/3/preferred']);
  expect(pointersOf({ class: 'concept', names })).toEqual(['/names/3/preferred']);
  expect(pointersOf({ names: [{ ...preferred('RDA'), hidden: true }] })).toEqual(['/names/0/hidden']);
});

it.each([
  [1900, 1890, true],
  ['1900-05', 1900, false],
  [1900, '1900-01-01', false],
  ['1900-05-02', '1900-05-01', true],
  [-500, -400, false],
  ['-0400-01', '-0500-12', true],
  [1900, undefined, false],
])('takes %s to %s for backwards: %s', (earliest, latest, isBackwards) => {
  const period = { value: 'then', earliest, latest };
  const party = { role: 'owner', name: 'Someone', period };
  const description: Partial<EntityDescription> = {
    dating: period,
    names: [{ ...preferred('RDA'), period }],
    events: [{ marks: 'change', dating: period, parties: [party] }],
    associations: [party],
  };
  const all = [
    '/dating',
    '/names/0/period',
    '/events/0/dating',
    '/events/0/parties/0/period',
    '/associations/0/period',
  ];
  expect(pointersOf(description)).toEqual(isBackwards ? all : []);
});

it('keeps coordinates on the globe', () => {
  expect(pointersOf({ coordinates: { latitude: -90, longitude: 180 } })).toEqual([]);
  expect(pointersOf({ coordinates: { latitude: Number.NaN, longitude: -181 } })).toHaveLength(2);
});

it.each([
  ['VIAF', 'https://viaf.org/en/viaf/12345/#Name', '12345', 'http://viaf.org/viaf/12345'],
  ['isni', '0000 0001 2103 2683', '0000000121032683', 'https://isni.org/isni/0000000121032683'],
  ['isni', 'http://www.isni.org/0000000121032683', '0000000121032683', 'https://isni.org/isni/0000000121032683'],
  ['orcid', '000000021694233x', '0000-0002-1694-233X', 'https://orcid.org/0000-0002-1694-233X'],
  ['geonames', 'https://www.geonames.org/3094802/krakow.html', '3094802', 'https://sws.geonames.org/3094802/'],
  ['wikidata', 'https://www.wikidata.org/wiki/Q42', 'Q42', 'http://www.wikidata.org/entity/Q42'],
  ['constructor', 'n 123', 'n 123', undefined],
])('reads the %s identifier %s', (scheme, value, stored, iri) => {
  const identifier = { scheme, value };
  expect(whyNoIdentifier(identifier)).toBeUndefined();
  expect([normaliseIdentifier(identifier).value, iriOfIdentifier(identifier)]).toEqual([stored, iri]);
});

it.each([
  ['isni', '0000 0001 2103 2638', 'check digit'],
  ['orcid', '0000-0002-1825-0098', 'check digit'],
  ['orcid', '0000-0002-1825', '16 digits'],
  ['viaf', 'https://example.org/viaf/12345', 'VIAF number'],
  ['geonames', 'Kraków', 'GeoNames number'],
  ['uri', 'no scheme', 'absolute IRI'],
])('refuses the %s identifier %s', (scheme, value, why) => {
  expect(whyNoIdentifier({ scheme, value })).toContain(why);
});
