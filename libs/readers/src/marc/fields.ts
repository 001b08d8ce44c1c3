import type { DataField, MarcRecord } from './record.js';

/** The marks around what is not filed on: Aleph's, and MARC 21's own. */
const NON_FILING = /<<([^<>]*)>>|[\u0098\u009C]/g;

/** The data fields by tag. An 880 counts as the field that it gives in another script, and comes after it. */
export class DataFields {
  private readonly fields: readonly DataField[];

  constructor({ fields }: MarcRecord) {
    const data = fields.filter((field) => 'subfields' in field);
    const parallel = data
      .filter(({ tag }) => tag === '880')
      .map((field) => ({ ...field, tag: textOf(field, '6').slice(0, 3) }));
    this.fields = [...data, ...parallel];
  }

  /** @param tags parted by spaces */
  tagged(tags: string): DataField[] {
    return this.fields.filter(({ tag }) => tag.length === 3 && tags.includes(tag));
  }
}

/** The subfields of those codes, in the record's order. */
export function textsOf({ subfields }: DataField, codes: string): string[] {
  return subfields
    .filter(({ code }) => code !== '' && codes.includes(code))
    .flatMap(({ value }) => value.replace(NON_FILING, '$1').replace(/\s+/g, ' ').trim() || []);
}

export const textOf = (field: DataField, codes: string): string => textsOf(field, codes).join(' ');

/** A full stop belongs to an initial, and to these. */
const ABBREVIATION = /(?:^|[\s.(-])(?:\p{L}\p{M}*|etc|Inc|Co|Corp|Ltd|Jr|Sr|St|Bros|Dept|ca)\.$|\.\.$/u;

/** Without the punctuation that only parts it from what follows, so that a facet has one value for one name. */
export function termOf(text: string): string {
  const bare = text.replace(/(?<![\s,;:/=])[\s,;:/=]+$/, '');
  return ABBREVIATION.test(bare) ? bare : bare.replace(/\.$/, '').trim();
}

/** A place or a publisher, without the cataloguer's brackets. Nothing if it only says that it is unknown. */
export function imprintOf(text: string): string {
  const term = termOf(text.replace(/[[\]]/g, ''));
  return /^([sb]\. ?[lnmw]|n\. ?p(ub)?|o\. ?O)\.?$|not identified|nieznan|není znám|nicht ermittelbar/i.test(term)
    ? ''
    : term;
}

/** `$0` and `$1` also hold control numbers, which are no IRIs. */
export function iriIn(field: DataField): string | undefined {
  return textsOf(field, '01')
    .map((text) => text.replace(/^\(uri\)\s*/, ''))
    .find((text) => /^https?:\/\//.test(text));
}
