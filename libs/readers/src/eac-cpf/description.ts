import type { Occurrence } from '#libs/vault';
import type { Draft } from '../entity/draft.js';
import { allOf, find, type Finder, joined, langOf, matching, select, type Selector, textsAt } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { lifeOf, periodIn } from './dates.js';

/** Such an element stands by itself, or in a wrapper whose name is its plural. */
const listed = (name: string, plural = `${name}s`): Finder => allOf(name, `${plural}/${name}`);

const places = listed('place');
const placeName: Selector = (place) => place.texts('placeEntry|placeName').join('; ');
const isBeginning = matching('placeRole', /birth|born|found|urodzen|naissance|geburt/i);
const isEnd = matching('placeRole', /death|died|dissol|śmier|zgon|décès|sterbe/i);

const prose: Selector = (node) => paragraphsOf(node).join('\n\n');
const terms = allOf(listed('occupation'), listed('function'), listed('legalStatus', 'legalStatuses'));

const NOTES: readonly { at: Finder; type: Selector; value: Selector }[] = [
  { at: listed('mandate'), type: () => 'mandate', value: joined('. ', 'term', 'citation', 'descriptiveNote') },
  { at: listed('localDescription'), type: '@localType', value: joined('. ', 'term', 'descriptiveNote') },
  {
    at: listed('languageUsed', 'languagesUsed'),
    type: () => 'language',
    value: ['language', 'language/@languageCode'],
  },
  { at: terms, type: ({ name }) => name, value: 'descriptiveNote' },
  { at: 'existDates', type: () => 'dates', value: 'descriptiveNote' },
  { at: 'structureOrGenealogy', type: () => 'structure or genealogy', value: prose },
  { at: 'generalContext', type: () => 'context', value: prose },
];

/** What a `<description>` says. An address in it is not for publishing. */
export function detailsIn(description: XmlNode): Partial<Draft> {
  const all = find(description, places);
  const [beginning, end] = [all.find(isBeginning), all.find(isEnd)];
  const others = all.filter((place) => place !== beginning && place !== end);
  return {
    life: {
      ...lifeOf(description.first('existDates')),
      beginningPlace: beginning && select(beginning, placeName),
      endPlace: end && select(end, placeName),
    },
    changes: description.all('biogHist/chronList/chronItem').flatMap(changeIn),
    history: description.all('biogHist').flatMap(paragraphsOf),
    classification: find(description, terms).flatMap((node) => node.texts('term')),
    notes: [
      ...others.map((place) => ({
        type: place.textAt('placeRole') ?? 'place',
        value: select(place, joined('. ', placeName, 'descriptiveNote')),
      })),
      ...NOTES.flatMap(({ at, type, value }) =>
        find(description, at).map((node) => ({
          type: select(node, type),
          value: select(node, value),
          lang: langOf(node),
        })),
      ),
    ],
    privateNotes: all.map((place) => ({ type: 'address', value: place.texts('address|contact/*').join(', ') })),
    sources: textsAt('biogHist/citation')(description),
  };
}

function paragraphsOf(node: XmlNode): string[] {
  if (node.content.some((part) => typeof part === 'string' && part.trim())) return [node.text];
  return node.children.flatMap((child) => {
    if (/^(citation|chronList)$/.test(child.name)) return [];
    return /^(list|outline|level)$/.test(child.name) ? paragraphsOf(child) : child.text || [];
  });
}

function changeIn(item: XmlNode): Occurrence[] {
  const note = item.texts('**/event').join(' ');
  const parties = item.texts('**/placeEntry|placeName').map((name) => ({ role: 'place', name }));
  return note ? [{ marks: 'change', dating: periodIn(item), parties, note }] : [];
}
