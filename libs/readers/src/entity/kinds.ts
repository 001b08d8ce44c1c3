import type { EntityClass, EntityDescription } from '#libs/vault';
import { keyOf, keysIn } from '../table/column-names.js';

export type Kind = Pick<EntityDescription, 'class'> & Partial<Pick<EntityDescription, 'subclass'>>;

/** What records call things. Case, diacritics, spaces and punctuation make no difference. */
const KINDS: readonly [EntityClass, subclass: string | undefined, words: string][] = [
  ['person', undefined, 'person, persons, people, individual, personal name, osoba, osoby, osoba fizyczna'],
  [
    'person',
    'fictional figure',
    `fictitious character, fictional character, legendary character, mythological character, postać fikcyjna,
     postać literacka, postać legendarna, postać mitologiczna`,
  ],
  ['family', undefined, 'family, dynasty, clan, royal house, rodzina, ród, dynastia'],
  [
    'body',
    undefined,
    `body, corporate body, corporate, corporation, organisation, organization, institution, group, instytucja,
     organizacja, ciało zbiorowe, osoba prawna`,
  ],
  ['place', undefined, 'place, geographic, geographic name, location, miejsce, miejscowość, nazwa geograficzna'],
  ['event', undefined, 'event, wydarzenie, zdarzenie'],
  ['event', 'organised event', 'meeting, conference, congress, exhibition, konferencja, wystawa, impreza'],
  ['event', 'war or battle', 'battle, war, bitwa, wojna'],
  ['work', undefined, 'work, dzieło, utwór'],
  ['work', 'structure', 'building, castle, palace, bridge, budynek, budowla, zamek, pałac, most'],
  ['concept', undefined, 'concept, term, subject, topic, pojęcie, termin, temat, hasło przedmiotowe'],
];

const BY_WORD = new Map<string, Kind>(
  KINDS.flatMap(([entityClass, subclass, words]) =>
    keysIn(words).map((key) => [key, { class: entityClass, subclass }] as const),
  ),
);

export const kindCalled = (word: string | undefined): Kind | undefined => BY_WORD.get(keyOf(word ?? ''));
