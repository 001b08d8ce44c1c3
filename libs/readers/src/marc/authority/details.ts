// What the fields of an authority record say, other than names and relations.
import type { Draft, DraftNote } from '../../entity/draft.js';
import type { DraftIdentifier } from '../../entity/identifiers.js';
import { datingOf, type Life } from '../../entity/life.js';
import { type DataFields, termOf, textOf, textsOf } from '../fields.js';
import type { DataField, MarcRecord } from '../record.js';
import { tagsOf } from './heading.js';
import { controlNumberIn, localIn, periodIn } from './subfields.js';

const PUBLIC_NOTES: readonly [tags: string, codes: string, type?: string][] = [
  ['680', 'ia'],
  ['677', 'a', 'definition'],
  ['260 360 663 664 665 666', 'iabt', 'reference'],
  ['370', 'c', 'country'],
  ['370', 'ef', 'place'],
  ['373', 'a', 'affiliation'],
  ['375', 'a', 'gender'],
  ['377', 'al', 'language'],
  ['080', 'ax', 'UDC'],
];

const TOPICS = '368 372 374 380';
/** Any other field, such as an address in 371 or a local 9XX, becomes a private note. */
const READ = [
  '010 024 034 035 040 046 075 667 670 678 856 880',
  TOPICS,
  ...PUBLIC_NOTES.map(([tags]) => tags),
  ...([1, 4, 5, 7] as const).map(tagsOf),
].flatMap((tags) => tags.split(' '));

/** Other libraries fill 010 with numbers of their own. */
const LCCN = /^(n[bors]?|s[hj]|gf|dg|mp) *\d{8,10}$/;

export function detailsOf(marc: MarcRecord, fields: DataFields, isBare: boolean): Omit<Draft, 'class' | 'names'> {
  const texts = (tags: string, codes: string): string[] =>
    fields.tagged(tags).flatMap((field) => textsOf(field, codes));
  const [box] = fields.tagged('034').filter((field) => textOf(field, 'defg') && !textOf(field, 'z'));
  const isPicture = (field: DataField): boolean => /^(picture|portrait|image)$/i.test(textOf(field, '3'));
  const [picture] = fields.tagged('856').filter(isPicture);
  const notes = publicNotesOf(fields);
  const characterisation = notes.find(({ type }) => type === 'characterisation');
  return {
    identifiers: identifiersOf(marc, fields),
    language: texts('040', 'b')[0],
    life: lifeOf(fields),
    characterisation: characterisation?.value,
    history: fields.tagged('678').map((field) => textOf(field, 'abu')),
    classification: texts(TOPICS, 'abc').map((text) => (isBare ? text : termOf(text))),
    latitudes: box && textsOf(box, 'fg'),
    longitudes: box && [...textsOf(box, 'd'), ...textsOf(box, 'e')],
    notes: notes.filter((note) => note !== characterisation),
    privateNotes: [...texts('667', 'a').map((value) => ({ value })), ...otherFieldsOf(marc)],
    picture: picture && textsOf(picture, 'u')[0],
    sources: [
      ...fields.tagged('670').map((field) => textOf(field, 'abu')),
      ...fields.tagged('856').flatMap((field) => (field === picture ? [] : textsOf(field, 'u'))),
    ],
  };
}

function publicNotesOf(fields: DataFields): DraftNote[] {
  return PUBLIC_NOTES.flatMap(([tags, codes, type]) =>
    fields.tagged(tags).map((field) => ({
      value: textsOf(field, codes).join(tags.startsWith('37') ? '; ' : ' '),
      type: localIn(field, 'type') ?? type,
      lang: localIn(field, 'lang'),
      source: localIn(field, 'source'),
    })),
  );
}

function otherFieldsOf({ fields }: MarcRecord): DraftNote[] {
  return fields.flatMap((field) =>
    'value' in field || READ.includes(field.tag)
      ? []
      : { type: `MARC ${field.tag}`, value: field.subfields.map(({ code, value }) => `$${code} ${value}`).join(' ') },
  );
}

function identifiersOf(marc: MarcRecord, fields: DataFields): DraftIdentifier[] {
  const standard = fields.tagged('024').flatMap((field) => {
    const numbers = textsOf(field, 'a').map((value) => ({ scheme: textOf(field, '2'), value }));
    return [...numbers, ...textsOf(field, '01').map((value) => ({ value }))];
  });
  const numbers = fields.tagged('010 035').flatMap((field) =>
    textsOf(field, 'a').map((text) => {
      const { file, number } = controlNumberIn(text);
      const isLccn = field.tag === '010' && LCCN.test(text);
      return isLccn ? { scheme: 'lccn', value: text.replaceAll(' ', '') } : { scheme: file, value: number };
    }),
  );
  return [...standard, ...numbers.filter(({ scheme, value }) => scheme || value !== marc.control('001')?.trim())];
}

/** In 046, $s and $t are a person's years of activity, and the beginning and the end of anything else. */
function lifeOf(fields: DataFields): Life {
  const first = (tag: string, codes: string): string | undefined =>
    fields.tagged(tag).flatMap((field) => textsOf(field, codes))[0];
  const date = (codes: string): string | undefined =>
    first('046', codes)?.replace(/^(\d{4})(\d\d)(\d\d)?$/, (_, ...parts: unknown[]) =>
      parts.slice(0, 3).filter(Boolean).join('-'),
    );
  const isPerson = fields.tagged('100').some(({ ind1 }) => ind1 !== '3');
  const activity = isPerson && date('st') && !date('fg') ? [date('s'), date('t')] : undefined;
  return {
    dating:
      fields.tagged('046').flatMap((field) => periodIn(field) ?? [])[0] ??
      (activity && !first('100', 'd')
        ? datingOf(`active ${activity.join('–')}`, { earliest: activity[0], latest: activity[1] })
        : undefined),
    beginning: datingOf(date(isPerson ? 'fk' : 'qks')),
    end: datingOf(date(isPerson ? 'gl' : 'rlt')),
    beginningPlace: first('370', 'a'),
    endPlace: first('370', 'b'),
  };
}
