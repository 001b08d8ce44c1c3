// The PREMIS 3 ontology. What has no IRI of its own is named by a UUID, so that two exports can be merged.
import { DataFactory, type Literal, type NamedNode, type Quad } from 'n3';
import { iriOf, node, PREFIXES, RDF_TYPE, RDFS_LABEL, type RdfMediaType, serialise, textOf, xsd } from '#libs/rdf';
import { entityIriOf, hubIdOf, objectIriOf } from '#libs/vault';
import type { Premis, PremisAgent, PremisEvent, PremisFile, PremisObject, PremisRights } from './entities.js';
import { LOC } from '#libs/preservation-terms';

const NAMESPACES = {
  premis: 'http://www.loc.gov/premis/rdf/v3/',
  prov: 'http://www.w3.org/ns/prov#',
  eventType: `${LOC}/eventType/`,
  outcome: `${LOC}/eventOutcome/`,
  agentRole: `${LOC}/eventRelatedAgentRole/`,
  copyrightStatus: `${LOC}/copyrightStatus/`,
  hash: `${LOC}/cryptographicHashFunctions/`,
  relation: `${LOC}/relationshipSubType/`,
  dcterms: PREFIXES.dcterms,
  skos: PREFIXES.skos,
  rdf: PREFIXES.rdf,
  rdfs: PREFIXES.rdfs,
  xsd: PREFIXES.xsd,
};

const PRONOM = 'http://www.nationalarchives.gov.uk/pronom/';
const OUTCOMES = { success: 'suc', fail: 'fai', warning: 'war' };
const COPYRIGHT_STATUSES = { copyrighted: 'cpr', 'public domain': 'pub', unknown: 'unk' };
const AGENT_CLASSES = { person: 'Person', organization: 'Organization', software: 'SoftwareAgent' };
const RIGHTS_CLASSES = {
  license: 'License',
  copyright: 'Copyright',
  'institutional policy': 'InstitutionalPolicy',
  other: 'RightsBasis',
};

const term = (prefix: keyof typeof NAMESPACES, name: string): NamedNode => node(NAMESPACES[prefix] + name);
const premis = (name: string): NamedNode => term('premis', name);
const urn = (uuid: string): NamedNode => node(`urn:uuid:${uuid}`);
const partOf = (whole: string, part: string): NamedNode => urn(hubIdOf('premis', part, whole));
const localAgent = (id: string): NamedNode => partOf(id, 'agent');
/** One without an ID is named by RFC 6920. */
const fileNode = ({ id, sha256 = '' }: PremisFile): NamedNode =>
  id ? urn(id) : node(`ni:///sha-256;${Buffer.from(sha256, 'hex').toString('base64url')}`);
const dateTime = (instant: string): Literal => DataFactory.literal(instant, xsd('dateTime'));

type Statement = readonly [predicate: NamedNode, object: NamedNode | Literal | string | undefined];

/** A text is a plain literal, and a statement without an object is not made. */
function about(subject: NamedNode, ...statements: Statement[]): Quad[] {
  return statements.flatMap(([predicate, object]) =>
    object === undefined
      ? []
      : DataFactory.quad(subject, predicate, typeof object === 'string' ? textOf(object) : object),
  );
}

export function toPremisRdf(
  { objects, events, agents, rights }: Premis,
  baseUrl: string,
  mediaType: RdfMediaType,
): Promise<string> {
  const quads = [
    ...objects.flatMap((object) => (object.category === 'file' ? fileQuads(object, baseUrl) : objectQuads(object))),
    ...events.flatMap((event) => eventQuads(event, baseUrl)),
    ...agents.flatMap(agentQuads),
    ...rights.flatMap((statement) => rightsQuads(statement, baseUrl)),
  ];
  return serialise(quads, mediaType, NAMESPACES);
}

/** Turtle documents joined end to end are a Turtle document. */
export async function* streamPremisTurtle(parts: AsyncIterable<Premis>, baseUrl: string): AsyncGenerator<string> {
  for await (const part of parts) yield await toPremisRdf(part, baseUrl, 'text/turtle');
}

function fileQuads(file: PremisFile & { object?: string }, baseUrl: string): Quad[] {
  const { sha256, bytes, name, derivative, url, format, object, source } = file;
  const fixity = sha256 ? partOf(sha256, 'fixity') : undefined;
  const kind = format && partOf(`${format.mediaType} ${format.pronom} ${format.version}`, 'format');
  return [
    ...about(
      fileNode(file),
      [RDF_TYPE, premis('File')],
      [premis('size'), bytes === undefined ? undefined : DataFactory.literal(String(bytes), xsd('nonNegativeInteger'))],
      [premis('fixity'), fixity],
      [premis('originalName'), derivative ? undefined : name],
      [term('dcterms', 'format'), kind],
      [term('rdfs', 'seeAlso'), iriOf(url)],
      [term('relation', 'rep'), object ? node(objectIriOf(baseUrl, object)) : undefined],
      [term('relation', 'hss'), source ? urn(source) : undefined],
    ),
    ...(fixity
      ? about(fixity, [RDF_TYPE, premis('Fixity')], [RDF_TYPE, term('hash', 'sha256')], [term('rdf', 'value'), sha256])
      : []),
    ...(kind
      ? about(
          kind,
          [RDF_TYPE, term('dcterms', 'FileFormat')],
          [RDFS_LABEL, format.name ?? format.mediaType],
          [premis('version'), format.version],
          [term('skos', 'exactMatch'), format.pronom ? node(PRONOM + format.pronom) : undefined],
        )
      : []),
  ];
}

function objectQuads(object: Exclude<PremisObject, { category: 'file' }>): Quad[] {
  if (object.category === 'vault' || object.category === 'entity')
    return about(
      node(object.iri),
      [RDF_TYPE, premis('IntellectualEntity')],
      [term('dcterms', 'identifier'), object.id],
    );

  const localId = partOf(object.id, 'identifier');
  return [
    ...about(node(object.iri), [RDF_TYPE, premis('IntellectualEntity')], [premis('identifier'), localId]),
    ...about(
      localId,
      [RDF_TYPE, premis('Identifier')],
      [term('rdf', 'value'), object.localId],
      [term('dcterms', 'creator'), localAgent(object.institution)],
    ),
  ];
}

function eventQuads(event: PremisEvent, baseUrl: string): Quad[] {
  const { type, object, entity, file, institution } = event;
  const hub = object ? objectIriOf(baseUrl, object) : entity && entityIriOf(baseUrl, entity);
  const subject = file ? fileNode(file) : node(hub ?? baseUrl);
  const associate = term('prov', 'wasAssociatedWith');
  return [
    ...about(node(type.uri), [RDFS_LABEL, textOf(type.label, 'en')]),
    ...about(
      urn(event.id),
      [RDF_TYPE, premis('Event')],
      [RDF_TYPE, node(type.uri)],
      [term('prov', 'endedAtTime'), dateTime(event.dateTime)],
      [term('dcterms', 'dateSubmitted'), dateTime(event.recordedAt)],
      [premis('note'), event.detail],
      [premis('outcome'), term('outcome', OUTCOMES[event.outcome])],
      [premis('outcomeNote'), event.outcomeDetail],
      [term('agentRole', 'imp'), urn(event.agent)],
      [event.posted ? associate : term('agentRole', 'exe'), localAgent(event.software)],
      [associate, institution ? localAgent(institution) : undefined],
      [term('prov', 'used'), subject],
    ),
  ];
}

function agentQuads({ id, identifierType, name, type, version, note }: PremisAgent): Quad[] {
  return about(
    identifierType === 'UUID' ? urn(id) : localAgent(id),
    [RDF_TYPE, premis('Agent')],
    [RDF_TYPE, type && premis(AGENT_CLASSES[type])],
    [term('dcterms', 'identifier'), id],
    [RDFS_LABEL, name],
    [premis('version'), version],
    [premis('note'), note],
  );
}

function rightsQuads(
  { id, object, basis, text, iri, copyrightStatus, forbids }: PremisRights,
  baseUrl: string,
): Quad[] {
  const [governed, rule, status] = [node(objectIriOf(baseUrl, object)), partOf(id, 'rule'), partOf(id, 'status')];
  const quads = about(
    urn(id),
    [RDF_TYPE, premis(RIGHTS_CLASSES[basis])],
    [premis('governs'), governed],
    [premis(basis === 'license' ? 'terms' : 'note'), text],
    [premis('documentation'), iri ? node(iri) : undefined],
  );
  if (basis === 'institutional policy') {
    quads.push(
      ...about(urn(id), [premis(forbids ? 'prohibits' : 'allows'), rule]),
      ...about(
        rule,
        [RDF_TYPE, premis('Rule')],
        [premis('act'), term('eventType', 'dis')],
        [premis('restriction'), text],
      ),
    );
  }
  if (copyrightStatus) {
    const kind = term('copyrightStatus', COPYRIGHT_STATUSES[copyrightStatus]);
    quads.push(
      ...about(governed, [premis('rightsStatus'), status]),
      ...about(status, [RDF_TYPE, premis('RightsStatus')], [RDF_TYPE, kind], [premis('basis'), urn(id)]),
    );
  }
  return quads;
}
