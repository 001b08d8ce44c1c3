import type { Core, CoreField } from '#libs/vault';
import { CoreBuilder } from '../core-builder.js';
import { withoutEmailAddresses } from '../email-addresses.js';
import { codedDateOf, languagesIn, typeOf } from './coded.js';
import { type DataFields, imprintOf, iriIn, termOf, textOf, textsOf } from './fields.js';
import type { DataField, MarcRecord } from './record.js';
import { fieldOfAgent, relatorOf, roleOf } from './relators.js';

type Values = (field: DataField) => string[];

const joined =
  (codes: string): Values =>
  (field) => [textOf(field, codes)];
const each =
  (codes: string): Values =>
  (field) =>
    textsOf(field, codes);
const term =
  (codes: string): Values =>
  (field) => [termOf(textOf(field, codes))];
const terms =
  (codes: string): Values =>
  (field) =>
    textsOf(field, codes).map(termOf);
const imprint =
  (codes: string): Values =>
  (field) =>
    isImprint(field) ? textsOf(field, codes).map(imprintOf) : [];
const when =
  (ind2: RegExp, values: Values): Values =>
  (field) =>
    ind2.test(field.ind2) ? values(field) : [];

const conditions: Values = (field) => [withoutEmailAddresses(textOf(field, 'af'))];

/** A 264 may also name a distributor, a printer or a date of copyright. */
const isImprint = ({ tag, ind2 }: DataField): boolean => tag === '260' || !/[234]/.test(ind2);

const SUBJECTS = '600 610 611 630 647 648 650 651 655';
const LINKED = 'iastgdxz';

/** In the order in which the values are given. Only what is named here is public. */
const RULES: readonly [tags: string, field: CoreField, values: Values, qualifier?: string][] = [
  ['245', 'title', (field) => [textsOf(field, 'a')[0] ?? textOf(field, 'kfg')]],
  ['245', 'title', (field) => textsOf(field, 'a').slice(1)],
  ['245', 'title', each('b'), 'subtitle'],
  ['245', 'title', each('n'), 'part number'],
  ['245', 'title', each('p'), 'part name'],
  ['130 240 243', 'title', joined('adfklmnoprs'), 'uniform'],
  ['242', 'title', joined('abnp'), 'translated'],
  ['210 222 246 247', 'title', joined('abnp'), 'alternative'],
  ['260 264', 'publisher', imprint('b')],
  ['260 264', 'place', imprint('a'), 'publication'],
  ['651 751', 'place', term('a')],
  ['662 752', 'place', terms('abcdfg')],
  ['653', 'place', when(/5/, terms('a'))],
  [SUBJECTS, 'place', terms('z')],
  ['520', 'description', joined('ab')],
  ['020', 'identifier', terms('a'), 'ISBN'],
  ['022', 'identifier', terms('a'), 'ISSN'],
  ['010', 'identifier', each('a'), 'LCCN'],
  ['015', 'identifier', each('a'), 'national bibliography'],
  ['024 027 028 035 086 088', 'identifier', each('a')],
  ['380 655', 'type', terms('a')],
  ['653', 'type', when(/6/, terms('a'))],
  ['600 610 611', 'subject', term('abcdnqt')],
  ['630', 'subject', term('adklnp')],
  ['647 650', 'subject', term('abcd')],
  ['653', 'subject', when(/[^456]/, terms('a'))],
  [SUBJECTS, 'subject', terms('x')],
  ['041', 'language', (field) => textsOf(field, 'ad').flatMap(languagesIn)],
  ['506', 'rights', conditions, 'access'],
  ['540', 'rights', conditions],
  ['300', 'format', joined('3abcefg'), 'extent'],
  ['340', 'format', terms('acde'), 'medium'],
  ['534', 'source', joined('patbc')],
  ['786', 'source', joined(LINKED)],
  ['773', 'relation', joined(LINKED), 'isPartOf'],
  ['774', 'relation', joined(LINKED), 'hasPart'],
  ['765', 'relation', joined(LINKED), 'isVersionOf'],
  ['767 775', 'relation', joined(LINKED), 'hasVersion'],
  ['776', 'relation', joined(LINKED), 'hasFormat'],
  ['780', 'relation', joined(LINKED), 'replaces'],
  ['785', 'relation', joined(LINKED), 'isReplacedBy'],
  ['770 772 777 787', 'relation', joined(LINKED)],
  ['730 740', 'relation', joined('anp')],
  ['648', 'coverage', term('a'), 'temporal'],
  ['653', 'coverage', when(/4/, terms('a')), 'temporal'],
  [SUBJECTS, 'coverage', terms('y'), 'temporal'],
  ['522', 'coverage', joined('a'), 'spatial'],
];

export function coreOf(marc: MarcRecord, fields: DataFields): Core {
  const builder = new CoreBuilder().add('identifier', marc.control('001')).add('type', typeOf(marc));
  for (const code of languagesIn(marc.control('008')?.slice(35, 38) ?? '')) builder.add('language', code);
  for (const [tags, name, values, qualifier] of RULES) {
    for (const field of fields.tagged(tags)) {
      const iri = name === 'rights' ? textsOf(field, 'u')[0] : headingIriOf(field);
      for (const value of values(field)) builder.add(name, value, { qualifier, iri });
    }
  }
  for (const field of fields.tagged('100 110 111 700 710 711 720')) addAgent(builder, field);
  addDates(builder, marc, fields);
  return builder.core;
}

/** The IRI of a heading with subdivisions is that of the whole, and of none of its parts. */
function headingIriOf(field: DataField): string | undefined {
  return textOf(field, 'vxyz') === '' && !/^(662|752)/.test(field.tag) ? iriIn(field) : undefined;
}

function addAgent(builder: CoreBuilder, field: DataField): void {
  // With a title, the field names another work.
  if (field.tag.startsWith('7') && textOf(field, 't')) {
    builder.add('relation', textOf(field, 'abcdqtnp'));
    return;
  }
  const isMeeting = field.tag.endsWith('11');
  const coded = textsOf(field, '4').map(relatorOf);
  const worded = textsOf(field, isMeeting ? 'j' : 'e').map(termOf);
  const name = fieldOfAgent([...coded, ...worded], field.tag.startsWith('1'));
  if (!name || !fieldOfAgent(coded, true)) return;
  const role = roleOf(coded.length > 0 ? coded : worded);
  builder.add(name, termOf(textOf(field, isMeeting ? 'acdenq' : 'abcdnq')), { role, iri: iriIn(field) });
}

/** The first date as written takes its bounds from the 008, which stands in where none is written. Aleph pads with `^`. */
function addDates(builder: CoreBuilder, marc: MarcRecord, fields: DataFields): void {
  const { text, ...bounds } = codedDateOf(marc) ?? {};
  const imprints = fields.tagged('260 264').filter(isImprint);
  const written = [
    ...imprints.map((field) => textOf(field, 'c')),
    ...fields.tagged('245').map((field) => textOf(field, 'f')),
  ];
  const [first = text, ...others] = new Set(written.flatMap((date) => date.replaceAll('^', ' ').trim() || []));
  builder.add('date', first, bounds);
  for (const other of others) builder.add('date', other);
}
