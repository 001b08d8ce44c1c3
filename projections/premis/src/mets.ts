// METS 1.12. All the PREMIS of the object is in one amdSec, and each file names its own sections there.
import { PREFIXES } from '#libs/rdf';
import { type Core, CORE_FIELDS, fileUrlOf, type FileVersion, isLink, type JsonObject } from '#libs/vault';
import { element, type XmlElement } from '#libs/xml';
import type { Premis, PremisFile } from './entities.js';
import { premisFilesOf } from './files.js';
import { agentElement, eventElement, objectElement, PREMIS_NAMESPACE, PREMIS_SCHEMA, rightsElement } from './xml.js';

/** An object as far as its reader may see it. */
export interface Package {
  readonly id: string;
  readonly iri: string;
  readonly localId: string;
  readonly core: Core;
  readonly annotations: readonly { readonly id: string; readonly format: string; readonly body: JsonObject }[];
  readonly files: readonly FileVersion[];
  readonly premis: Premis;
  readonly institutionName: string;
  readonly baseUrl: string;
  /** When the object last changed, so that the same state gives the same document. */
  readonly changedAt: string;
}

const METS = 'http://www.loc.gov/METS/';
const NAMESPACES = {
  xmlns: METS,
  'xmlns:xlink': 'http://www.w3.org/1999/xlink',
  'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
  'xsi:schemaLocation': `${METS} https://www.loc.gov/standards/mets/mets.xsd ${PREMIS_NAMESPACE} ${PREMIS_SCHEMA}`,
};

export function metsOf(held: Package): XmlElement {
  const { id, iri, localId, core, annotations, premis, institutionName, changedAt } = held;
  const title = core.title?.[0]?.value;
  const agent = (name: string, attributes: XmlElement['attributes']): XmlElement =>
    element('agent', [element('name', name)], attributes);
  const header = [
    agent(institutionName, { ROLE: 'CUSTODIAN', TYPE: 'ORGANIZATION' }),
    agent('Heritage Vault', { ROLE: 'CREATOR', TYPE: 'OTHER', OTHERTYPE: 'SOFTWARE' }),
    element('altRecordID', iri, { TYPE: 'URI' }),
  ];
  const descriptions = [dublinCoreSection(core), ...annotations.map(annotationSection)];
  const events = eventSectionsOf(premis);
  const files = held.files.map((file) => listingsOf(file, held, events));
  const groups = [...new Set(files.flat().map(({ use }) => use))].map((USE) =>
    element(
      'fileGrp',
      files.flat().flatMap(({ use, listed }) => (use === USE ? listed : [])),
      { USE },
    ),
  );
  const divisions = files.map((listings, index) =>
    element(
      'div',
      listings.map(({ listed }) => element('fptr', '', { FILEID: listed.attributes.ID })),
      {
        TYPE: 'file',
        ORDER: String(index + 1),
        LABEL: held.files[index]?.name,
      },
    ),
  );
  const own = [`object-${id}`, ...premis.rights.map((each) => `rights-${each.id}`), ...(events.get(undefined) ?? [])];
  const whole = {
    TYPE: 'object',
    LABEL: title,
    DMDID: descriptions.map(({ attributes }) => attributes.ID).join(' '),
    ADMID: own.join(' '),
  };

  return element(
    'mets',
    [
      element('metsHdr', header, { LASTMODDATE: changedAt }),
      ...descriptions,
      administrativeSection(premis),
      groups.length > 0 && element('fileSec', groups),
      element('structMap', [element('div', divisions, whole)], { TYPE: 'PHYSICAL' }),
    ],
    { ...NAMESPACES, OBJID: localId, LABEL: title },
  );
}

function dublinCoreSection(core: Core): XmlElement {
  const values = CORE_FIELDS.flatMap((field) =>
    (core[field] ?? []).map(({ value, lang }) =>
      element(field === 'place' ? 'dcterms:spatial' : `dc:${field}`, value, { 'xml:lang': lang }),
    ),
  );
  const data = element('xmlData', values.length > 0 ? values : [element('dc:title', '')]);
  const wrapped = element('mdWrap', [data], {
    MDTYPE: 'DC',
    'xmlns:dc': PREFIXES.dc,
    'xmlns:dcterms': PREFIXES.dcterms,
  });
  return element('dmdSec', [wrapped], { ID: 'core' });
}

function annotationSection({ id, format, body }: Package['annotations'][number]): XmlElement {
  const data = element('binData', Buffer.from(JSON.stringify(body)).toString('base64'));
  const wrapped = element('mdWrap', [data], { MDTYPE: 'OTHER', OTHERMDTYPE: format, MIMETYPE: 'application/json' });
  return element('dmdSec', [wrapped], { ID: `annotation-${id}` });
}

function administrativeSection({ objects, rights, events, agents }: Premis): XmlElement {
  const section = (name: string, ID: string, entity: XmlElement): XmlElement => {
    const data = element('xmlData', [{ ...entity, attributes: { xmlns: PREMIS_NAMESPACE, ...entity.attributes } }]);
    return element(name, [element('mdWrap', [data], { MDTYPE: `PREMIS:${entity.name.toUpperCase()}` })], { ID });
  };
  return element('amdSec', [
    ...objects.map((object) => section('techMD', `object-${object.id}`, objectElement(object))),
    ...rights.map((statement) => section('rightsMD', `rights-${statement.id}`, rightsElement(statement))),
    ...events.map((event) => section('digiprovMD', `event-${event.id}`, eventElement(event, ''))),
    ...agents.map((agent, index) => section('digiprovMD', `agent-${index + 1}`, agentElement(agent))),
  ]);
}

/** The IDs of the sections of events, by the file that they are about. Those about the object itself are under none. */
type EventSections = Map<string | undefined, string[]>;

function eventSectionsOf({ events }: Premis): EventSections {
  const sections: EventSections = new Map();
  for (const { id, file } of events) sections.set(file?.id, [...(sections.get(file?.id) ?? []), `event-${id}`]);
  return sections;
}

function listingsOf(
  file: FileVersion,
  { id: object, baseUrl }: Package,
  events: EventSections,
): { use: string; listed: XmlElement }[] {
  const addressOf = ({ url, derivative }: PremisFile): string => {
    if (derivative === 'sidecar') return fileUrlOf(baseUrl, object, `${file.name}.xml`);
    return (
      url ??
      `${fileUrlOf(baseUrl, object, file.name)}?version=${file.version}${derivative ? `&size=${derivative}` : ''}`
    );
  };
  return premisFilesOf(object, file).map((each) => ({
    use: each.derivative ?? (isLink(file) || file.use === 'data' ? 'original' : file.use),
    listed: element(
      'file',
      [element('FLocat', '', { LOCTYPE: 'URL', 'xlink:type': 'simple', 'xlink:href': addressOf(each) })],
      {
        ID: `file-${each.id}`,
        MIMETYPE: each.format?.mediaType,
        SIZE: each.bytes?.toString(),
        CHECKSUM: each.sha256,
        CHECKSUMTYPE: each.sha256 && 'SHA-256',
        ADMID: [`object-${each.id}`, ...(events.get(each.id) ?? [])].join(' '),
      },
    ),
  }));
}
