import type { Core, JsonObject } from '#libs/vault';
import { withoutEmailAddresses } from '../email-addresses.js';
import { imprintOf, termOf } from '../marc/fields.js';
import { fieldOfAgent, relatorOf, roleOf } from '../marc/relators.js';
import {
  applyRules,
  fixed,
  joined,
  objectsAt,
  type Rule,
  select,
  type Shape,
  shaped,
  textsAt,
  webAddress,
} from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { addDates } from './dates.js';

export interface ModsDescription {
  readonly core: Core;
  /** The one that is fittest to be a local ID. */
  readonly identifier?: string;
  /** The properties that `hv-mods` declares. */
  readonly details: JsonObject;
}

const PRIVATE_NOTE = /acquisition|action|admin|donor|internal|ownership|private|provenance|staff|processing|price/i;
const OF_A_COPY = /digiti[sz]|electronic ed|capture/i;
/** In order of preference. The volumes of a work may share a DOI, and many records share an ISSN. */
const LASTING_IDS = [
  /^(uuid|pid)$/,
  /^(hdl|handle|ark|urn|urnnbn|purl)$/,
  /^ur[il]$/,
  /^doi$/,
  /^(?!.*(is[sbm]n|collection|zdb))/,
];
const RELATIONS: Readonly<Record<string, string>> = {
  host: 'isPartOf',
  series: 'isPartOf',
  constituent: 'hasPart',
  preceding: 'replaces',
  succeeding: 'isReplacedBy',
  otherVersion: 'hasVersion',
  otherFormat: 'hasFormat',
  isReferencedBy: 'isReferencedBy',
  references: 'references',
};

const iri = webAddress('@valueURI', '@href');
const lang = (node: XmlNode): string | undefined =>
  node.attribute('lang') ?? node.parent?.attribute('lang') ?? node.lang;
const isOfType = (type: string) => (node: XmlNode) => node.attribute('type') === type;
const where = (path: string, passes: (node: XmlNode) => boolean) => (mods: XmlNode) => mods.all(path).filter(passes);

/** An article that is not filed on takes a space, unless it is elided as in `L'`. */
function titleOf(info: XmlNode): string | undefined {
  const [article, title] = [info.textAt('nonSort') ?? '', info.textAt('title')];
  return title && `${article}${/^$|['’-]$/.test(article) ? '' : ' '}${title}`;
}

function titlesOf(mods: XmlNode): XmlNode[] {
  const rank = (info: XmlNode): number => (info.attribute('usage') === 'primary' ? 0 : info.attribute('type') ? 2 : 1);
  return mods.all('titleInfo').sort((a, b) => rank(a) - rank(b));
}

function nameOf(name: XmlNode): string | undefined {
  const parts = (type?: string): string[] =>
    name.all('namePart').flatMap((part) => (part.attribute('type') === type && part.text) || []);
  const personal = [...parts('family'), parts('given').join(' ')].filter(Boolean);
  const main = personal.length > 0 ? personal : [parts().join(name.attribute('type') === 'personal' ? ', ' : '. ')];
  if (!main[0]) return name.textAt('displayForm') ?? (name.children.length === 0 ? name.text : undefined);
  const whole = [...main, ...parts('termsOfAddress'), ...parts('date')].join(', ');
  return termOf(whole.replace(/([.,])\1 /g, '$1 '));
}

function rolesOf(name: XmlNode): string[] {
  const terms = name
    .all('role')
    .map((role) => role.all('roleTerm').find(isOfType('code'))?.text || role.textAt('roleTerm'));
  return terms.flatMap((term) => (term ? relatorOf(term) : []));
}

/** A name with no role, and none that is primary beside it, is taken for the creator's. */
function agentRule(field: 'creator' | 'contributor'): Rule {
  const isPrimary = (name: XmlNode): boolean => name.attribute('usage') === 'primary';
  const isMain = (name: XmlNode): boolean =>
    isPrimary(name) || (rolesOf(name).length === 0 && !name.parent?.all('name').some(isPrimary));
  return {
    field,
    at: where('name', (name) => fieldOfAgent(rolesOf(name), isMain(name)) === field),
    value: nameOf,
    role: (name) => roleOf(rolesOf(name)),
    iri: webAddress('@valueURI', '@href', 'nameIdentifier'),
  };
}

const originsOf = (mods: XmlNode): XmlNode[] =>
  mods
    .all('originInfo')
    .filter((origin) => !OF_A_COPY.test(select(origin, joined(' ', '@eventType', '@displayLabel', 'edition')) ?? ''));
const inOrigins = (path: string) => (mods: XmlNode) => originsOf(mods).flatMap((origin) => origin.all(path));
const isValid = (identifier: XmlNode): boolean => identifier.attribute('invalid') !== 'yes';
const relatedOf = (item: XmlNode): string | undefined =>
  titlesOf(item).map(titleOf)[0] ?? select(item, ['identifier', '@href', 'location/url']);
/** The IRI of a subject is that of its term only if it has no other. */
const termIri = [iri, (term: XmlNode) => (term.parent?.children.length === 1 ? select(term.parent, iri) : undefined)];

const RULES: readonly Rule[] = [
  { field: 'title', at: titlesOf, value: titleOf, qualifier: '@type', lang: ['title/@lang', lang] },
  { field: 'title', at: 'titleInfo/subTitle', qualifier: fixed('subtitle'), lang },
  { field: 'title', at: 'titleInfo/partNumber', qualifier: fixed('part number'), lang },
  { field: 'title', at: 'titleInfo/partName', qualifier: fixed('part name'), lang },
  agentRule('creator'),
  agentRule('contributor'),
  { field: 'publisher', at: inOrigins('publisher'), value: ({ text }) => imprintOf(text) },
  { field: 'publisher', at: inOrigins('agent'), value: nameOf, role: (agent) => roleOf(rolesOf(agent)) },
  {
    field: 'place',
    at: inOrigins('place/placeTerm'),
    when: (term) => !isOfType('code')(term),
    value: ({ text }) => imprintOf(text),
    iri,
    qualifier: fixed('origin'),
  },
  { field: 'place', at: 'subject/geographic', iri: termIri, lang },
  { field: 'place', at: 'subject/hierarchicalGeographic/*', iri },
  { field: 'description', at: 'abstract', when: (node) => node.attribute('shareable') !== 'no', lang },
  { field: 'identifier', at: where('identifier', isValid), qualifier: '@type' },
  { field: 'identifier', at: 'recordInfo/recordIdentifier' },
  { field: 'type', at: 'typeOfResource|genre', iri, lang },
  { field: 'type', at: 'subject/genre', iri: termIri, lang },
  { field: 'subject', at: 'subject/topic|occupation', iri: termIri, lang },
  { field: 'subject', at: 'subject/name', value: nameOf, iri: termIri },
  { field: 'subject', at: 'subject/titleInfo', value: titleOf, iri: termIri },
  { field: 'subject', at: where('subject', ({ children }) => children.length === 0), iri, lang },
  {
    field: 'language',
    at: 'language',
    value: [(node) => node.all('languageTerm').find(isOfType('code'))?.text, 'languageTerm'],
  },
  {
    field: 'rights',
    at: 'accessCondition',
    value: [({ text }) => withoutEmailAddresses(text), iri],
    iri,
    qualifier: '@type',
    lang,
  },
  { field: 'format', at: 'physicalDescription/extent', value: joined(' ', '.', '@unit'), qualifier: fixed('extent') },
  { field: 'format', at: 'physicalDescription/form|internetMediaType', iri },
  { field: 'source', at: where('relatedItem', isOfType('original')), value: relatedOf, iri },
  {
    field: 'relation',
    at: where('relatedItem', (item) => !isOfType('original')(item)),
    value: relatedOf,
    iri: webAddress('@href', 'location/url', 'identifier'),
    qualifier: (item) => Object.entries(RELATIONS).find(([type]) => isOfType(type)(item))?.[1],
  },
  { field: 'coverage', at: 'subject/temporal', qualifier: fixed('temporal') },
  { field: 'coverage', at: 'subject/cartographics/coordinates', qualifier: fixed('spatial') },
];

const isPublicNote = (note: XmlNode): boolean =>
  note.text !== '' && !PRIVATE_NOTE.test(select(note, joined(' ', '@type', '@displayLabel')) ?? '');

const SHAPE: Shape = {
  issuance: textsAt(inOrigins('issuance')),
  edition: textsAt(inOrigins('edition')),
  frequency: textsAt(inOrigins('frequency')),
  series: textsAt(where('relatedItem', isOfType('series')), relatedOf),
  audience: textsAt('targetAudience'),
  digitalOrigin: textsAt('physicalDescription/digitalOrigin'),
  contents: textsAt(where('tableOfContents', (node) => node.attribute('shareable') !== 'no')),
  scale: textsAt('subject/cartographics/scale'),
  parts: objectsAt(
    (mods) => [mods, ...where('relatedItem', isOfType('host'))(mods)].flatMap((node) => node.all('part/detail|extent')),
    {
      kind: ['@type', '@unit'],
      label: [joined(' ', 'caption', 'number', 'title'), joined('-', 'start', 'end'), 'list'],
    },
  ),
  subjectHeadings: textsAt(
    where('subject', ({ children }) => children.length > 1),
    ({ children }) => children.flatMap((term) => (term.name === 'name' ? nameOf(term) : term.text) || []).join(' -- '),
  ),
  classification: objectsAt(
    where('classification', ({ text }) => text !== ''),
    { scheme: '@authority', notation: '.' },
  ),
  notes: objectsAt((mods) => [...mods.all('note'), ...mods.all('physicalDescription/note')].filter(isPublicNote), {
    kind: '@type',
    text: ({ text }: XmlNode) => withoutEmailAddresses(text),
  }),
  links: objectsAt(
    where('location/url', ({ text }) => text !== ''),
    { url: '.', label: ['@displayLabel', '@access'] },
  ),
};

export function describeMods(mods: XmlNode): ModsDescription {
  const builder = applyRules(mods, RULES);
  for (const origin of originsOf(mods)) addDates(builder, origin);
  return { core: builder.core, identifier: identifierOf(mods), details: shaped(mods, SHAPE) };
}

/** A digital copy often keeps the record number of the catalogue's original, which its other volumes have too. */
function identifierOf(mods: XmlNode): string | undefined {
  const identifiers = mods.all('identifier').filter((node) => node.text && isValid(node));
  const [unique, ...others] = LASTING_IDS.map(
    (types) => identifiers.find((node) => types.test(node.attribute('type')?.toLowerCase() ?? ''))?.text,
  );
  return unique ?? mods.textAt('recordInfo/recordIdentifier') ?? others.find(Boolean) ?? mods.textAt('location/url');
}
