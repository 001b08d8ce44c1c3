import { PREFIXES } from '#libs/rdf';
import { entityIriOf } from '#libs/vault';
import { languageCodeOf } from '#libs/words';
import { element, type XmlElement } from '#libs/xml';
import { uriOf, webAddressOf } from '../uri.js';
import { edmRightsOf } from './edm-rights.js';
import { edmTypeOf } from './edm-type.js';
import { type Item, literal, type MetadataFormat, withoutRepeats, XSI } from './item.js';
import { about, type Statement } from './statements.js';
import { COPY_RIGHTS, DC_ELEMENTS, ONLY_TEXT } from './terms.js';

const schema = 'http://www.europeana.eu/schemas/edm/EDM.xsd';
const NAMESPACES = Object.fromEntries(
  (['rdf', 'dc', 'dcterms', 'edm', 'ore', 'skos'] as const).map((prefix) => [`xmlns:${prefix}`, PREFIXES[prefix]]),
);

/** What a value with an IRI is, by its property. */
const ENTITIES = new Map(
  Object.entries({
    'edm:Agent': ['dc:creator', 'dc:contributor', 'dc:publisher'],
    'edm:Place': ['dcterms:spatial'],
    'edm:TimeSpan': ['dc:date', 'dcterms:created', 'dcterms:issued', 'dcterms:temporal'],
    'skos:Concept': ['dc:subject', 'dc:type', 'dc:format', 'dcterms:medium'],
  }).flatMap(([kind, properties]) => properties.map((property) => [property, kind] as const)),
);

const reference = (name: string, iri: string): XmlElement => element(name, '', { 'rdf:resource': iri });

export const edm: MetadataFormat = {
  schema,
  namespace: PREFIXES.rdf,
  render: (item) =>
    element(
      'rdf:RDF',
      [
        providedChoOf(item),
        ...entitiesOf(item.statements.filter((each) => !namesEntity(each, item))),
        ...aggregationOf(item),
      ],
      {
        ...NAMESPACES,
        'xmlns:xsi': XSI,
        'xsi:schemaLocation': `${PREFIXES.rdf} ${schema}`,
      },
    ),
};

/** An entity of the vault describes itself, and a record may give it no class and no label. */
const namesEntity = ({ iri }: Statement, { baseUrl }: Item): boolean => !!iri?.startsWith(entityIriOf(baseUrl, ''));

function providedChoOf(item: Item): XmlElement {
  const { iri, localId, statements, references, wholes } = item;
  const type = edmTypeOf(statements);
  const lacks = (...properties: string[]): boolean => about(statements, ...properties).length === 0;
  const properties = withoutRepeats([
    ...statements.flatMap((statement) => propertiesOf(statement, item)),
    ...references.map((each) => reference(each.property, each.iri)),
    element('dc:identifier', localId),
    ...wholes.map((whole) => reference('dcterms:isPartOf', whole)),
  ]);
  // Europeana turns down a record without these.
  const required = [
    lacks('dc:title', 'dc:description') && element('dc:title', localId),
    lacks('dc:subject', 'dc:type', 'dcterms:spatial', 'dcterms:temporal') && element('dc:type', type.toLowerCase()),
    type === 'TEXT' && lacks('dc:language') && element('dc:language', 'und'),
  ];
  return element('edm:ProvidedCHO', [...properties, ...required, element('edm:type', type)], { 'rdf:about': iri });
}

function propertiesOf(statement: Statement, item: Item): XmlElement[] {
  const { property, value } = statement;
  if (!DC_ELEMENTS.has(property)) return [];
  if (property === 'dc:language') return [element(property, languageCodeOf(value))];
  const iri = ONLY_TEXT.includes(property) ? undefined : uriOf(statement.iri);
  if (!iri) return [literal(property, statement)];
  const needsNoText = (ENTITIES.has(property) && !namesEntity(statement, item)) || value === statement.iri;
  return needsNoText ? [reference(property, iri)] : [literal(property, statement), reference(property, iri)];
}

/** One for each IRI, with one preferred label in each language. */
function entitiesOf(statements: readonly Statement[]): XmlElement[] {
  const entities = new Map<string, { kind: string; labels: XmlElement[] }>();
  for (const statement of statements) {
    const [kind, iri] = [ENTITIES.get(statement.property), uriOf(statement.iri)];
    if (!kind || !iri || statement.value === statement.iri) continue;
    const entity = entities.get(iri) ?? { kind, labels: [] };
    entity.labels.push(literal('skos:prefLabel', statement));
    entities.set(iri, entity);
  }

  const languageOf = ({ attributes }: XmlElement): string | undefined => attributes['xml:lang']?.toLowerCase();
  return [...entities].map(([iri, { kind, labels: all }]) => {
    const preferred = new Map<string | undefined, XmlElement>();
    const alternative: XmlElement[] = [];
    for (const label of withoutRepeats(all)) {
      if (preferred.has(languageOf(label))) alternative.push({ ...label, name: 'skos:altLabel' });
      else preferred.set(languageOf(label), label);
    }
    return element(kind, [...preferred.values(), ...alternative], { 'rdf:about': iri });
  });
}

/** With the web resources that it names. The schema fixes the order of its properties. */
function aggregationOf({ iri, page, statements, copies, institutionName, vaultName }: Item): XmlElement[] {
  const addresses = (...properties: string[]): string[] => [
    ...new Set(about(statements, ...properties).flatMap((each) => webAddressOf(each.iri ?? each.value) ?? [])),
  ];
  const [shownBy, ...views] = new Set([...addresses('edm:isShownBy', 'edm:hasView'), ...(copies?.files ?? [])]);
  const [shownAt = page] = addresses('edm:isShownAt', 'dc:identifier');
  const [preview = copies?.picture] = addresses('edm:object');
  const dataProvider = about(statements, 'edm:dataProvider')[0]?.value ?? institutionName;
  const providerIri = webAddressOf(dataProvider);
  const inWords = about(statements, 'edm:rights', COPY_RIGHTS).filter(({ value }) => !webAddressOf(value));

  const properties = [
    reference('edm:aggregatedCHO', iri),
    providerIri ? reference('edm:dataProvider', providerIri) : element('edm:dataProvider', dataProvider),
    ...views.map((view) => reference('edm:hasView', view)),
    reference('edm:isShownAt', shownAt),
    shownBy !== undefined && reference('edm:isShownBy', shownBy),
    preview !== undefined && reference('edm:object', preview),
    element('edm:provider', vaultName),
    ...withoutRepeats(inWords.map((each) => literal('dc:rights', each))),
    reference('edm:rights', edmRightsOf(statements)),
  ];
  const resources = new Set([shownAt, shownBy, ...views, preview].filter((address) => address !== undefined));
  return [
    ...[...resources].map((address) => element('edm:WebResource', [], { 'rdf:about': address })),
    element('ore:Aggregation', properties, { 'rdf:about': `${iri}#aggregation` }),
  ];
}
