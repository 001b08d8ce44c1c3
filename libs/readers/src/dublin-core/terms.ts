import { CORE_FIELDS, type CoreField } from '#libs/vault';

/** Where the values of a term go: to a core field, to a list in the kept record, to both, or to no public place. */
export interface Term {
  /** As its vocabulary spells it. */
  readonly name: string;
  readonly field?: CoreField;
  readonly qualifier?: string;
  readonly detail?: string;
}

const ELEMENTS = CORE_FIELDS.filter((field) => field !== 'place');

const refining = (field: CoreField, names: string): Term[] =>
  names.split(' ').map((name) => ({ name, field, qualifier: name }));
const listed = (detail: string, names: string): Term[] => names.split(' ').map((name) => ({ name, detail }));
const byName = (terms: readonly Term[]): ReadonlyMap<string, Term> =>
  new Map(terms.map((term) => [term.name.toLowerCase(), term]));

export const RECORD_DATE: Term = { name: 'date', detail: 'recordDates' };

/** By their names in lower case. */
export const DC_TERMS = byName([
  ...ELEMENTS.map((name) => ({ name, field: name })),
  ...refining('title', 'alternative'),
  ...refining('date', 'created issued valid dateCopyrighted'),
  ...refining('description', 'abstract tableOfContents'),
  ...refining('rights', 'accessRights license rightsHolder'),
  ...refining('format', 'extent'),
  ...refining('coverage', 'temporal'),
  ...refining('relation', 'isPartOf hasPart isVersionOf hasVersion isFormatOf hasFormat references isReferencedBy'),
  ...refining('relation', 'replaces isReplacedBy requires isRequiredBy conformsTo'),
  { name: 'spatial', field: 'place' },
  { name: 'medium', field: 'format', qualifier: 'medium', detail: 'medium' },
  ...listed('recordDates', 'available modified dateAccepted dateSubmitted'),
  ...listed('citations', 'bibliographicCitation'),
  ...listed('audience', 'audience educationLevel mediator instructionalMethod'),
  // These tell of donors, of former owners and of whoever uploaded a file.
  ...['provenance', 'accrualMethod', 'accrualPeriodicity', 'accrualPolicy'].map((name) => ({ name })),
]);

/** ESE's and EDM's own. Their `language` and `country` are the provider's, and say nothing of the object. */
export const EUROPEANA_TERMS = byName([
  { name: 'type', detail: 'mediaType' },
  { name: 'rights', field: 'rights', detail: 'rightsStatement' },
  { name: 'hasType', field: 'type' },
  ...refining('relation', 'isRelatedTo isDerivativeOf isSimilarTo isSuccessorOf isRepresentationOf isNextInSequence'),
  ...refining('relation', 'incorporates realizes'),
  ...listed('dataProvider', 'dataProvider'),
  ...listed('provider', 'provider intermediateProvider'),
  ...listed('isShownAt', 'isShownAt'),
  ...listed('isShownBy', 'isShownBy'),
  ...listed('hasView', 'hasView'),
  ...listed('preview', 'object preview'),
  ...listed('hasMet', 'hasMet'),
]);

/** DSpace's qualifiers that are no terms of Dublin Core's, and yet change where a value goes. */
export const DSPACE_TERMS: ReadonlyMap<string, Term> = new Map([
  ['contributor.author', { name: 'creator', field: 'creator' }],
  ['date.accessioned', RECORD_DATE],
  ['date.updated', RECORD_DATE],
  ['date.submitted', RECORD_DATE],
  ['date.embargo', RECORD_DATE],
  ['identifier.citation', { name: 'bibliographicCitation', detail: 'citations' }],
  ['language.iso', { name: 'language', field: 'language' }],
]);
