import { element, xmlDocument, type XmlElement, xmlStream } from '#libs/xml';
import type { Premis, PremisAgent, PremisEvent, PremisObject, PremisRights } from './entities.js';
import { LOC } from '#libs/preservation-terms';
import { fileElement, fileIdentifier, identifier } from './xml-files.js';

export const PREMIS_NAMESPACE = 'http://www.loc.gov/premis/v3';
export const PREMIS_SCHEMA = 'https://www.loc.gov/standards/premis/v3/premis-v3-0.xsd';

const ROOT = {
  name: 'premis',
  attributes: {
    xmlns: PREMIS_NAMESPACE,
    'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
    'xsi:schemaLocation': `${PREMIS_NAMESPACE} ${PREMIS_SCHEMA}`,
    version: '3.0',
  },
};

export function toPremisXml(premis: Premis, vaultId: string): string {
  return xmlDocument({ ...ROOT, content: elementsOf(premis, vaultId) });
}

export function streamPremisXml(parts: AsyncIterable<Premis>, vaultId: string): AsyncGenerator<string> {
  async function* elements(): AsyncGenerator<XmlElement[]> {
    for await (const part of parts) yield elementsOf(part, vaultId);
  }
  return xmlStream(ROOT, elements());
}

function elementsOf({ objects, events, agents, rights }: Premis, vaultId: string): XmlElement[] {
  return [
    ...objects.map(objectElement),
    ...events.map((event) => eventElement(event, vaultId)),
    ...agents.map(agentElement),
    ...rights.map(rightsElement),
  ];
}

export function objectElement(object: PremisObject): XmlElement {
  if (object.category === 'file') return fileElement(object);
  const identifiers = [
    identifier('objectIdentifier', 'UUID', object.id),
    identifier('objectIdentifier', 'URI', object.iri),
    'localId' in object && identifier('objectIdentifier', `local (${object.institution})`, object.localId),
  ];
  return element('object', identifiers, { 'xsi:type': 'intellectualEntity' });
}

export function eventElement(event: PremisEvent, vaultId: string): XmlElement {
  const { type, detail, outcomeDetail, institution, file } = event;
  const details = [detail, event.posted && `Recorded in the vault at ${event.recordedAt}`];
  const agent = (idType: string, id: string, role: string): XmlElement =>
    identifier('linkingAgentIdentifier', idType, id, element('linkingAgentRole', role));
  return element('event', [
    identifier('eventIdentifier', 'UUID', event.id),
    element('eventType', type.label, { authority: 'eventType', authorityURI: `${LOC}/eventType`, valueURI: type.uri }),
    element('eventDateTime', event.dateTime),
    ...details.map((text) => !!text && element('eventDetailInformation', [element('eventDetail', text)])),
    element('eventOutcomeInformation', [
      element('eventOutcome', event.outcome),
      !!outcomeDetail && element('eventOutcomeDetail', [element('eventOutcomeDetailNote', outcomeDetail)]),
    ]),
    agent('UUID', event.agent, 'implementer'),
    !!institution && agent('local', institution, 'custodian'),
    agent('local', event.software, event.posted ? 'recording program' : 'executing program'),
    file
      ? fileIdentifier('linkingObjectIdentifier', file)
      : identifier('linkingObjectIdentifier', 'UUID', event.object ?? event.entity ?? vaultId),
  ]);
}

export function agentElement({ id, identifierType, name, type, version, note }: PremisAgent): XmlElement {
  const details = Object.entries({ agentName: name, agentType: type, agentVersion: version, agentNote: note });
  return element('agent', [
    identifier('agentIdentifier', identifierType, id),
    ...details.map(([tag, text]) => text !== undefined && element(tag, text)),
  ]);
}

export function rightsElement(rights: PremisRights): XmlElement {
  const statement = element('rightsStatement', [
    identifier('rightsStatementIdentifier', 'UUID', rights.id),
    element('rightsBasis', rights.basis),
    basisElement(rights),
    rights.basis === 'institutional policy' &&
      element('rightsGranted', [element('act', 'disseminate'), element('restriction', rights.text)]),
    identifier('linkingObjectIdentifier', 'UUID', rights.object),
  ]);
  return element('rights', [statement]);
}

function basisElement({ basis, text, iri, copyrightStatus = 'unknown' }: PremisRights): XmlElement {
  const documentation = (kind: string): XmlElement | undefined =>
    iri ? identifier(`${kind}DocumentationIdentifier`, 'URI', iri) : undefined;
  if (basis === 'license')
    return element('licenseInformation', [documentation('license'), element('licenseTerms', text)]);
  if (basis === 'copyright') {
    return element('copyrightInformation', [
      element('copyrightStatus', copyrightStatus),
      element('copyrightJurisdiction', 'unknown'),
      element('copyrightNote', text),
      documentation('copyright'),
    ]);
  }
  return element('otherRightsInformation', [
    documentation('otherRights'),
    element('otherRightsBasis', basis === 'other' ? 'rights statement' : basis),
    element('otherRightsNote', text),
  ]);
}
