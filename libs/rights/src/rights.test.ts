import { expect, it } from 'vitest';
import { rightOf, standardRightOf } from './index.js';

it.each([
  [{ value: 'https://creativecommons.org/licenses/by-sa/4.0/' }, 'licence', undefined],
  [{ value: 'CC BY-NC 3.0 PL' }, 'licence', undefined],
  [{ value: 'CC0' }, 'licence', undefined],
  [{ value: 'Deed of gift', qualifier: 'dcterms:license' }, 'licence', undefined],
  [
    { value: 'Domena publiczna', iri: 'http://creativecommons.org/publicdomain/mark/1.0/' },
    'statement',
    'public domain',
  ],
  [{ value: 'http://rightsstatements.org/vocab/InC-EDU/1.0/', qualifier: 'license' }, 'statement', 'copyrighted'],
  [{ value: 'https://rightsstatements.org/page/NoC-NC/1.0/' }, 'statement', 'public domain'],
  [{ value: 'http://rightsstatements.org/vocab/CNE/1.0/' }, 'statement', 'unknown'],
  [{ value: 'Not CC BY: ask the museum' }, 'statement', undefined],
  [{ value: 'Reading room only', qualifier: 'accessRights' }, 'restriction', undefined],
  [{ value: 'Open access', qualifier: 'accessRights' }, 'statement', undefined],
  [{ value: 'info:eu-repo/semantics/openAccess', qualifier: 'accessRights' }, 'statement', undefined],
  [{ value: 'info:eu-repo/semantics/closedAccess', qualifier: 'accessRights' }, 'restriction', undefined],
  [{ value: 'Open to staff only', qualifier: 'accessRights' }, 'restriction', undefined],
  [{ value: 'https://creativecommons.org/licenses/by/4.0/', qualifier: 'accessRights' }, 'licence', undefined],
  [{ value: 'Creative Commons Public Domain Mark 1.0' }, 'statement', 'public domain'],
  [{ value: 'Creative Commons Polska', qualifier: 'rightsHolder' }, 'holder', undefined],
])('reads %j as a %s', (value, kind, copyright) => {
  const right = rightOf(value);
  expect([right.kind, right.copyright]).toEqual([kind, copyright]);
});

it.each([
  ['https://creativecommons.org/licenses/by-sa/4.0/deed.pl', 'CC BY-SA 4.0'],
  ['CC-BY-SA-4.0', 'CC BY-SA 4.0'],
  ['Attribution-ShareAlike 4.0 International (CC BY-SA 4.0)', 'CC BY-SA 4.0'],
  ['Uznanie autorstwa-Na tych samych warunkach 3.0 Polska', 'CC BY-SA 3.0 PL'],
  ['Creative Commons Attribution', 'CC BY'],
  ['Attribution - Non Commercial 4.0 (CC BY-NC 4.0)', 'CC BY-NC 4.0'],
  ['License: Creative Commons Attribution-NoDerivs 3.0 Czech Republic', 'CC BY-ND 3.0 CZ'],
  ['Attribution 3.0 United States', 'CC BY 3.0 US'],
  ['Domena publiczna (public domain)', 'Public Domain Mark'],
  ['CC0', 'CC0 1.0'],
  ['Domena publiczna', 'Public Domain Mark'],
  ['In Copyright', 'In Copyright'],
  ['https://rightsstatements.org/page/InC-EDU/1.0/?language=pl', 'In Copyright - Educational Use Permitted'],
  ['CC BY, except the photographs', undefined],
  ['Attribution 4.0 International (CC BY-NC 4.0)', undefined],
  ['https://example.org/creativecommons.org/licenses/by/4.0/', undefined],
])('recognises %s as %s', (text, label) => {
  expect(standardRightOf(text)?.label).toBe(label);
});
