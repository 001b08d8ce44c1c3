import { PUNCTUATION_OMITTED } from '#libs/marc-authority';
import { entryOfDraft } from '../../entity/draft.js';
import type { DraftName } from '../../entity/names.js';
import type { Finding } from '../../xml/standard.js';
import { DataFields, termOf, textOf, textsOf } from '../fields.js';
import type { DataField, MarcRecord } from '../record.js';
import { detailsOf } from './details.js';
import { type HeadingStyle, partsOfHeading, tagsOf, withLostCode } from './heading.js';
import { kindOf } from './kind.js';
import { alignmentsOf, alignmentTypeOf, relationsOf } from './relations.js';
import { localIn, periodIn } from './subfields.js';

/** By 008/10, and then by 008/11. */
const RULES: Readonly<Record<string, string>> = { b: 'AACR1', c: 'AACR2', d: 'AACR2' };
const THESAURI: Readonly<Record<string, string>> = { a: 'LCSH', c: 'MeSH', r: 'AAT', s: 'Sears', v: 'RVM' };
/** By the second indicator of a 7XX. */
const LINKED_THESAURI: Readonly<Record<string, string>> = { 0: 'LCSH', 2: 'MeSH', 6: 'RVM' };
/** Leader/05: deleted, obsolete, split or replaced. */
const NO_LONGER_USED = /[dosx]/;

export const isAuthority = ({ leader }: MarcRecord): boolean => leader[6] === 'z';

export function findingOfAuthority(marc: MarcRecord, envelopeId: string | undefined): Finding {
  const localId = marc.control('001')?.trim() || undefined;
  const fields = new DataFields(marc);
  const [written, ...parallels] = fields.tagged(tagsOf(1));
  const named = localId ? `the authority record "${localId}"` : 'the authority record';
  if (!written) return { rejectedId: localId, rejection: `${named} ${whyNoHeading(marc)}` };

  const mended = withLostCode(written);
  const heading = mended ?? written;
  const kind = kindOf(heading, fields);
  const style = { class: kind.class, isBare: marc.leader[18] === PUNCTUATION_OMITTED };
  const rules = rulesOf(marc, fields);
  const nameOf = (field: DataField): DraftName => nameIn(field, style, rules);
  const equivalents = fields.tagged(tagsOf(7)).filter((field) => alignmentTypeOf(field) === 'exact');
  return entryOfDraft({
    ...kind,
    localId,
    envelopeId,
    names: [
      { ...nameOf(heading), preferred: true },
      ...fullerFormsOf(heading, nameOf(heading)),
      ...[...parallels, ...fields.tagged(tagsOf(4))].map(nameOf),
      ...equivalents.map((field) => {
        const thesaurus = textOf(field, '2') || LINKED_THESAURI[field.ind2];
        return { ...nameIn(field, style, thesaurus ?? rules), preferred: !!thesaurus };
      }),
    ],
    alignments: alignmentsOf(fields),
    ...relationsOf(heading, fields, style, marc.control('003')?.trim()),
    ...detailsOf(marc, fields, style.isBare),
    isDeprecated: NO_LONGER_USED.test(marc.leader.charAt(5)),
    warnings: mended && [`its ${heading.tag} has lost the code of $a, and is read as "${textOf(heading, 'a')}".`],
  });
}

function whyNoHeading(marc: MarcRecord): string {
  if (NO_LONGER_USED.test(marc.leader.charAt(5)))
    return 'is marked as deleted, and has no heading. Deprecate its entity by hand, or send it with its 1XX.';
  return 'has no heading, which is a field from 100 to 185.';
}

function rulesOf(marc: MarcRecord, fields: DataFields): string | undefined {
  const [named] = fields.tagged('040').flatMap((field) => [...textsOf(field, 'e'), ...textsOf(field, 'f')]);
  const coded = marc.control('008') ?? '';
  return named?.replace(/^rda$/, 'RDA') ?? RULES[coded.charAt(10)] ?? THESAURI[coded.charAt(11)];
}

/** $w/3 is "a" for a reference that is not displayed. */
function nameIn(field: DataField, style: HeadingStyle, rules: string | undefined): DraftName {
  return {
    ...partsOfHeading(field, style),
    rules: localIn(field, 'rules') ?? rules,
    preferred: localIn(field, 'form') === 'preferred',
    hidden: textOf(field, 'w')[3] === 'a',
    lang: localIn(field, 'lang'),
    period: periodIn(field),
    source: localIn(field, 'source'),
  };
}

/** "Eliot, T. S. $q (Thomas Stearns)" is also "Eliot, Thomas Stearns". */
function fullerFormsOf(heading: DataField, name: DraftName): DraftName[] {
  if (heading.tag !== '100' || textOf(heading, 'tvx')) return [];
  const part = name.secondary ? 'secondary' : 'main';
  return textsOf(heading, 'q').map((text) => ({ ...name, [part]: termOf(text).replace(/^\((.*)\)$/, '$1') }));
}
