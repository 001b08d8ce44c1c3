import { ALIGNMENT_CODES, linkTypeCodedAs, linkTypeDesignatedBy } from '#libs/marc-authority';
import { type Alignment, fullFormOf, type Party } from '#libs/vault';
import { iriOf } from '../../core-builder.js';
import type { Draft } from '../../entity/draft.js';
import type { SourceRelation } from '../../reader.js';
import { type DataFields, iriIn, termOf, textOf, textsOf } from '../fields.js';
import type { DataField } from '../record.js';
import { type HeadingStyle, nameAndTitleOf, partsOfHeading, tagsOf } from './heading.js';
import { controlNumberIn, localIn, periodIn } from './subfields.js';

/** @param file the 003, by which the record's own file is known */
export function relationsOf(
  heading: DataField,
  fields: DataFields,
  style: HeadingStyle,
  file: string | undefined,
): Pick<Draft, 'relations' | 'associations'> {
  const labelOf = (field: DataField): string => fullFormOf({ ...partsOfHeading(field, style), rules: '' });
  const author = nameAndTitleOf(heading)?.author;
  const relations: SourceRelation[] = author ? [{ type: 'createdBy', name: labelOf(author) }] : [];
  const associations: Party[] = [];
  for (const field of fields.tagged(tagsOf(5))) {
    const designator = termOf(textOf(field, 'i') || textOf(field, field.tag === '511' ? 'j' : 'e'));
    const designated = linkTypeDesignatedBy(designator);
    const type = designated ?? linkTypeCodedAs(textOf(field, 'w')) ?? 'related';
    const [localId, role, period] = [localIdIn(field, file), localIn(field, 'role'), periodIn(field)];
    const note = localIn(field, 'note') ?? (designated || role ? undefined : designator);
    // $1 names the thing itself. With no record of this file beside it, that is something outside.
    const iri = iriOf(textsOf(field, '1')[0]);
    const name = role ? textOf(field, 'a') : labelOf(field);
    if (role || (iri && !localId)) associations.push({ role: role || type, name, iri, period, note });
    else relations.push({ type, localId, name, period, note });
  }
  return { relations, associations };
}

/** Czech files have it in $7, and Belgian ones in $*. */
function localIdIn(field: DataField, file: string | undefined): string | undefined {
  return textsOf(field, '07*')
    .map(controlNumberIn)
    .find((each) => (each.file ? each.file.toLowerCase() === file?.toLowerCase() : /^[^:]*\d[^:]*$/.test(each.number)))
    ?.number;
}

/** A 7XX that says nothing else names an equivalent. */
export function alignmentTypeOf(field: DataField): Alignment['type'] {
  const coded = Object.entries(ALIGNMENT_CODES).find(([, code]) => textsOf(field, '4').includes(code));
  return (coded?.[0] as Alignment['type'] | undefined) ?? 'exact';
}

export function alignmentsOf(fields: DataFields): Alignment[] {
  return fields.tagged(tagsOf(7)).flatMap((field) => {
    const iri = iriIn(field) ?? iriOf(textsOf(field, '0')[0]);
    return iri ? { type: alignmentTypeOf(field), iri } : [];
  });
}
