import { element, xmlDocument, type XmlElement } from '#libs/xml';
import type { PremisAgent, PremisDocument } from './document.js';
import { EVENT_TYPE_AUTHORITY } from './event-types.js';
import type { LifecycleEvent } from './lifecycle.js';

const ROOT_ATTRIBUTES = {
  xmlns: 'http://www.loc.gov/premis/v3',
  'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
  'xsi:schemaLocation': 'http://www.loc.gov/premis/v3 https://www.loc.gov/standards/premis/v3/premis-v3-0.xsd',
  version: '3.0',
};

export function toPremisXml({ object, events, agents }: PremisDocument): string {
  const identifiers = [
    identifier('objectIdentifier', 'UUID', object.id),
    identifier('objectIdentifier', 'URI', object.iri),
    identifier('objectIdentifier', `local (${object.institution})`, object.localId),
  ];
  const entity = element('object', identifiers, { 'xsi:type': 'intellectualEntity' });
  return xmlDocument(
    element('premis', [entity, ...events.map(eventElement), ...agents.map(agentElement)], ROOT_ATTRIBUTES),
  );
}

function eventElement(event: LifecycleEvent): XmlElement {
  return element('event', [
    identifier('eventIdentifier', 'UUID', event.id),
    element('eventType', event.type.label, { ...EVENT_TYPE_AUTHORITY, valueURI: event.type.uri }),
    element('eventDateTime', event.dateTime),
    element('eventDetailInformation', [element('eventDetail', event.detail)]),
    element('eventOutcomeInformation', [element('eventOutcome', event.outcome)]),
    identifier('linkingAgentIdentifier', 'UUID', event.agent, element('linkingAgentRole', 'implementer')),
    identifier('linkingAgentIdentifier', 'local', event.software, element('linkingAgentRole', 'executing program')),
    identifier('linkingObjectIdentifier', 'UUID', event.object),
  ]);
}

function agentElement({ id, identifierType, name, type, version }: PremisAgent): XmlElement {
  const details = Object.entries({ agentName: name, agentType: type, agentVersion: version });
  return element('agent', [
    identifier('agentIdentifier', identifierType, id),
    ...details.map(([tag, text]) => text !== undefined && element(tag, text)),
  ]);
}

function identifier(name: string, type: string, value: string, role?: XmlElement): XmlElement {
  return element(name, [element(`${name}Type`, type), element(`${name}Value`, value), role]);
}
