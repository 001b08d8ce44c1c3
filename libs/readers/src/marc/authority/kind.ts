import { ENTITY_CLASSES } from '#libs/vault';
import { type Kind, kindCalled } from '../../entity/kinds.js';
import { type DataFields, textOf, textsOf } from '../fields.js';
import type { DataField } from '../record.js';
import { nameAndTitleOf } from './heading.js';

const MEETING: Kind = { class: 'event', subclass: 'organised event' };

/** By the last two digits of the heading's tag. Any other is that of a concept. */
const BY_TAG: Readonly<Record<string, Kind>> = {
  '00': { class: 'person' },
  '10': { class: 'body' },
  '11': MEETING,
  '30': { class: 'work' },
  '47': { class: 'event' },
  '48': { class: 'concept', subclass: 'period' },
  '51': { class: 'place' },
  '55': { class: 'concept', subclass: 'genre or form' },
};

const CONFLICT =
  /(?<!\p{L})(battle|siege|war|uprising|revolution|bitwa|oblężenie|wojna|powstanie|rewolucja|bitva|válka|schlacht)(?!\p{L})/iu;

/** What a record is about. Subject files put families, battles and buildings under whatever tag their rules say. */
export function kindOf(heading: DataField, fields: DataFields): Kind {
  const types = fields.tagged('075');
  const stated = types.flatMap((field) => {
    const entityClass = ENTITY_CLASSES.find((each) => each === textOf(field, 'b'));
    return entityClass ? { class: entityClass, subclass: textOf(field, 'a') } : [];
  });
  if (stated[0]) return stated[0];
  // A subdivided heading is a topic, such as a country's history.
  if (textOf(heading, 'vx')) return { class: 'concept' };
  if (nameAndTitleOf(heading)) return { class: 'work' };

  const byTag = BY_TAG[heading.tag.slice(1)] ?? { class: 'concept' };
  const text = textOf(heading, 'acdgy');
  if (heading.tag === '100' && heading.ind1 === '3') return { class: 'family' };
  if (heading.tag === '110' && textOf(heading, 'd') && textOf(heading, 'cn')) return MEETING;
  if (/^1(47|50)$/.test(heading.tag) && CONFLICT.test(textOf(heading, 'a')) && /\d{3}/.test(text))
    return { class: 'event', subclass: 'war or battle' };

  const qualifiers = [...text.matchAll(/\(([^()]+)\)/g)].flatMap(([, within = '']) => within.split(/[:;]/));
  const typed = [...types, ...fields.tagged('368')].flatMap((field) => textsOf(field, 'abc'));
  const kinds = [...qualifiers, ...textsOf(heading, 'cg'), ...typed].flatMap((word) => kindCalled(word) ?? []);
  // A bare "(Group)" or "(Work)" only tells namesakes apart.
  return kinds.find((kind) => kind.subclass || kind.class === 'family') ?? byTag;
}
