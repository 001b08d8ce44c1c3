import type { EntityClass, EntityDescription, Name } from '#libs/vault';
import { local, type Subfield } from './field.js';

/** The subfields that hold each part of a name. The first of each is the one that is written. */
export interface HeadingCodes {
  readonly secondary: string;
  readonly topical: string;
  readonly geographic: string;
  readonly chronological: string;
}

const TERM: HeadingCodes = { secondary: 'xvb', topical: 'g', geographic: 'z', chronological: 'y' };

/** By the last two digits of a tag. A person's forenames stand in $a. */
const CODES: Readonly<Record<string, HeadingCodes>> = {
  '00': { secondary: 'xv', topical: 'c', geographic: 'gz', chronological: 'dy' },
  '10': { secondary: 'bxv', topical: 'gn', geographic: 'cz', chronological: 'dy' },
  '11': { secondary: 'exv', topical: 'gn', geographic: 'cz', chronological: 'dy' },
  '30': { secondary: 'pnxv', topical: 'gklmors', geographic: 'z', chronological: 'fdy' },
  '47': { secondary: 'xv', topical: 'g', geographic: 'cz', chronological: 'dy' },
};

export const codesOfHeading = (tag: string): HeadingCodes => CODES[tag.slice(1)] ?? TERM;

const ENDINGS: Readonly<Record<EntityClass, string>> = {
  person: '00',
  family: '00',
  body: '10',
  event: '47',
  work: '30',
  concept: '50',
  place: '51',
};

const MEETING = /organi[sz]ed|meeting|conference|congress|exhibition|festival/i;

export type Kind = Pick<EntityDescription, 'class' | 'subclass'>;

/** @param block 1 for the heading, 4 for another name, 5 for a related heading and 7 for one of another file */
export function tagOf(block: 1 | 4 | 5 | 7, kind: Kind): string {
  return `${block}${kind.class === 'event' && MEETING.test(kind.subclass) ? '11' : ENDINGS[kind.class]}`;
}

export function indicatorsOf(tag: string, kind: Kind, isInverted: boolean): string {
  if (tag.endsWith('00')) return kind.class === 'family' ? '3 ' : isInverted ? '1 ' : '0 ';
  if (tag.endsWith('30')) return ' 0';
  return /1[01]$/.test(tag) ? '2 ' : '  ';
}

export function subfieldsOfName(tag: string, kind: Kind, { main, secondary, qualifiers = {} }: Name): Subfield[] {
  const codes = codesOfHeading(tag);
  const isInverted = kind.class === 'person' && !!secondary;
  return [
    ['a', isInverted ? `${main}, ${secondary}` : main],
    [codes.secondary.charAt(0), isInverted ? undefined : secondary],
    [codes.topical.charAt(0), qualifiers.topical],
    [codes.chronological.charAt(0), qualifiers.chronological],
    [codes.geographic.charAt(0), qualifiers.geographic],
    // The first comma would be taken for the end of the surname.
    local('main', isInverted && /[,(]/.test(main) ? main : undefined),
  ];
}
