import { codesOfHeading } from '#libs/marc-authority';
import type { EntityClass } from '#libs/vault';
import { invertedPartsOf, type NameParts, qualifiedPartsOf } from '../../entity/names.js';
import { termOf, textOf, textsOf } from '../fields.js';
import type { DataField } from '../record.js';
import { localIn } from './subfields.js';

/** The tags of a block, such as those of all headings or of all variants. */
export const tagsOf = (block: 1 | 4 | 5 | 7): string =>
  ['00', '10', '11', '30', '47', '48', '50', '51', '55', '62', '80', '81', '82', '85']
    .map((ending) => block + ending)
    .join(' ');

/** Where a subfield has lost its code, the first letter of its text has been taken for one. */
export function withLostCode(field: DataField): DataField | undefined {
  const [first, ...others] = field.subfields;
  if (!first || textOf(field, 'a') || !/^\p{Lu}$/u.test(first.code)) return undefined;
  return { ...field, subfields: [{ code: 'a', value: first.code + first.value }, ...others] };
}

/** Parts a heading at $t, into the name of an author and the title of a work. */
export function nameAndTitleOf(field: DataField): { author: DataField; title: DataField } | undefined {
  const at = field.subfields.findIndex(({ code, value }) => code === 't' && value.trim());
  if (at < 1 || !/^.(00|10|11)$/.test(field.tag)) return undefined;
  const title = field.subfields.slice(at).map((each, index) => (index === 0 ? { ...each, code: 'a' } : each));
  return {
    author: { ...field, subfields: field.subfields.slice(0, at) },
    title: { ...field, tag: `${field.tag.charAt(0)}30`, subfields: title },
  };
}

export interface HeadingStyle {
  readonly class: EntityClass;
  /** Whether the record has no punctuation between its subfields. */
  readonly isBare: boolean;
}

export function partsOfHeading(field: DataField, style: HeadingStyle): NameParts {
  const work = nameAndTitleOf(field);
  if (!work) return partsOfName(field, style);
  const { qualifiers, ...title } = partsOfName(work.title, style);
  const author = termOf(textOf(work.author, 'ab'));
  return { ...title, qualifiers: { ...qualifiers, topical: [author, qualifiers?.topical ?? []].flat().join('; ') } };
}

function partsOfName(field: DataField, { class: entityClass, isBare }: HeadingStyle): NameParts {
  const codes = codesOfHeading(field.tag);
  const terms = (wanted: string): string[] => textsOf(field, wanted).map((text) => (isBare ? text : termOf(text)));
  const qualifier = (wanted: string): string | undefined =>
    terms(wanted)
      .map((text) => (isBare ? text : withoutBrackets(text)))
      .join('; ') || undefined;

  const isPersonal = field.tag.endsWith('00');
  const subdivisions = terms(codes.secondary);
  // A record of a subdivision has no $a.
  const isSubdivision = field.tag[1] === '8';
  const entry = isSubdivision
    ? (subdivisions.shift() ?? terms('yz')[0] ?? '')
    : terms(isPersonal ? 'ab' : 'a').join(' ');
  const bracketed: NameParts =
    isBare || subdivisions.length > 0 ? { main: entry } : qualifiedPartsOf(entry, entityClass);
  const { main, secondary }: NameParts = isPersonal ? personalPartsOf(field, bracketed.main) : { main: bracketed.main };
  const within = bracketed.qualifiers ?? {};
  const joined = (...parts: (string | undefined)[]): string | undefined =>
    parts.filter((part) => part && !(isSubdivision && part === entry)).join('; ') || undefined;
  return {
    main,
    secondary: [secondary ?? [], subdivisions].flat().join(textOf(field, 'vx') ? ' -- ' : '. ') || undefined,
    qualifiers: {
      topical: joined(within.topical, qualifier(codes.topical)),
      geographic: joined(within.geographic, qualifier(codes.geographic)),
      chronological: joined(within.chronological, qualifier(codes.chronological)),
    },
  };
}

/** The first indicator is 0 for a name in direct order, and 3 for that of a family. */
function personalPartsOf(field: DataField, text: string): NameParts {
  const main = localIn(field, 'main');
  if (main && text.startsWith(`${main}, `)) return { main, secondary: text.slice(main.length + 2) };
  return /[03]/.test(field.ind1) ? { main: text } : invertedPartsOf(text);
}

/** One pair may span several subfields, as in "$n (3rd : $d 1990 : $c Paris)". */
function withoutBrackets(text: string): string {
  const [opened, closed] = [text.split('(').length, text.split(')').length];
  if (/^\([^()]*\)$/.test(text)) return text.slice(1, -1);
  return opened > closed ? text.replace(/^\(/, '') : closed > opened ? text.replace(/\)$/, '') : text;
}
