// Which property of EDM each piece of a description becomes, and what is left of that in simple Dublin Core.
import { CORE_FIELDS, type CoreField } from '#libs/vault';

/** Terms of use or a credit, in words, for a digital copy. EDM has it as the aggregation's `dc:rights`. */
export const COPY_RIGHTS = 'copy:rights';

/** The terms that EDM allows on a ProvidedCHO, under the field that each refines. */
const REFINEMENTS: Partial<Record<CoreField, string>> = {
  title: 'alternative',
  date: 'created issued',
  description: 'tableOfContents',
  format: 'extent medium',
  coverage: 'spatial temporal',
  relation: `conformsTo hasFormat hasPart hasVersion isFormatOf isPartOf isReferencedBy isReplacedBy isRequiredBy
    isVersionOf references replaces requires`,
};

const refinements = Object.entries(REFINEMENTS).flatMap(([field, names]) =>
  names.split(/\s+/).map((name) => ({ field, name, property: `dcterms:${name}` })),
);
const elements = CORE_FIELDS.filter((field) => field !== 'place');

/** Each property of a ProvidedCHO, with its element of simple Dublin Core. */
export const DC_ELEMENTS: ReadonlyMap<string, string> = new Map([
  ...elements.map((name) => [`dc:${name}`, `dc:${name}`] as const),
  ...refinements.map(({ field, property }) => [property, `dc:${field}`] as const),
  ['dcterms:provenance', 'dc:description'],
]);

/** The properties that EDM allows no IRI for. */
export const ONLY_TEXT = [
  'dc:title',
  'dcterms:alternative',
  'dc:identifier',
  'dc:description',
  'dcterms:tableOfContents',
  'dc:language',
];

const REFINED = new Map<string, string>([
  ...refinements.map(({ field, name, property }) => [`${field} ${name.toLowerCase()}`, property] as const),
  ['title alternativetitle', 'dcterms:alternative'],
]);

export function propertyOf(field: CoreField, qualifier = ''): string {
  if (field === 'place') return 'dcterms:spatial';
  return REFINED.get(`${field} ${qualifier.toLowerCase()}`) ?? `dc:${field}`;
}

/** By the predicate of an `x-rdf` hint, in any format. */
export const HINTED: ReadonlyMap<string, string> = new Map([
  ...[...DC_ELEMENTS.keys()].map((property) => [property, property] as const),
  ...elements.map((name) => [`dcterms:${name}`, `dc:${name}`] as const),
  ...['type', 'rights', 'dataProvider', 'isShownAt', 'isShownBy', 'hasView', 'object'].map(
    (name) => [`edm:${name}`, `edm:${name}`] as const,
  ),
  ['dcterms:abstract', 'dc:description'],
  ['dcterms:license', 'dc:rights'],
  ['foaf:page', 'edm:isShownAt'],
  ['foaf:depiction', 'edm:isShownBy'],
  ['schema:associatedMedia', 'edm:isShownBy'],
  ['schema:image', 'edm:isShownBy'],
  ['schema:thumbnailUrl', 'edm:object'],
]);

const EUROPEANA = {
  mediaType: 'edm:type',
  rightsStatement: 'edm:rights',
  dataProvider: 'edm:dataProvider',
  isShownAt: 'edm:isShownAt',
  isShownBy: 'edm:isShownBy',
  hasView: 'edm:hasView',
  preview: 'edm:object',
};
const MUSEUM = {
  materials: 'dcterms:medium',
  pages: 'edm:isShownAt',
  'resources.links': 'edm:isShownBy',
  'resources.rightsIri|rights': 'edm:rights',
  'resources.credit': COPY_RIGHTS,
};
const CATALOGUE = { 'notes.text': 'dc:description', 'links.url': 'edm:isShownAt' };

/** By paths in the built-in formats, whose hints are made for the CIDOC CRM. Of `a|b`, the first that is there counts. */
export const BUILT_IN: ReadonlyMap<string, Readonly<Record<string, string>>> = new Map(
  Object.entries<Record<string, string>>({
    'hv-dc': EUROPEANA,
    'hv-edm': { ...EUROPEANA, 'webResources.rights': COPY_RIGHTS },
    'hv-lido': MUSEUM,
    'hv-cdwa-lite': MUSEUM,
    'hv-datacite': { files: 'edm:isShownBy' },
    'hv-ead': CATALOGUE,
    'hv-marc': { ...CATALOGUE, series: 'dcterms:isPartOf', carrier: 'dcterms:medium' },
    'hv-mods': CATALOGUE,
  }),
);
