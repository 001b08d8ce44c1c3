// What is kept of PREMIS entities while the rest of their file is read. Versions 1, 2 and 3 differ little in these.
import type { JsonObject } from '#libs/vault';
import { objectsAt, select, type Shape, shaped } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';

export interface PremisObject {
  readonly ids: readonly string[];
  readonly name?: string;
  readonly eventIds: readonly string[];
  /** The properties that `hv-premis` declares. */
  readonly details: JsonObject;
}

export interface PremisEvent {
  readonly id?: string;
  readonly line: number;
  readonly type: string;
  readonly typeIri?: string;
  readonly time: string;
  readonly details: readonly string[];
  readonly outcomes: readonly string[];
  readonly outcomeNotes: readonly string[];
  readonly objectIds: readonly string[];
  readonly agents: readonly { readonly id: string; readonly isSoftware: boolean }[];
}

export interface PremisAgent {
  readonly ids: readonly string[];
  readonly names: readonly string[];
  readonly version?: string;
  /** An agent that is not said to be anything else may be a person. */
  readonly kind: 'software' | 'body' | 'person';
}

const SOFTWARE = /software|hardware|program|preservation system|machine|^sof$/i;
const BODY = /organi[sz]ation|institution|repository|^org$/i;

/** A path from a machine's root says nothing of the object, and may name its user. */
export function fileNameOf(path: string): string {
  const name = path.replace(/^%\w+%/, '');
  return /^([\\/]|[A-Za-z]:[\\/]|file:\/\/\/)/.test(name) ? (name.split(/[\\/]/).findLast(Boolean) ?? name) : name;
}

const nameOf = (object: XmlNode): string | undefined => object.texts('originalName').map(fileNameOf)[0];

export function sizeOf(written = ''): number | undefined {
  return /^\d{1,15}$/.test(written) ? Number(written) : undefined;
}

const OBJECT: Shape = {
  category: (object: XmlNode) => select(object, ['@type', 'objectCategory'])?.replace(/^\w+:/, ''),
  name: nameOf,
  identifiers: objectsAt('objectIdentifier', { kind: 'objectIdentifierType', value: 'objectIdentifierValue' }),
  size: (object: XmlNode) => sizeOf(object.textAt('objectCharacteristics/size')),
  formats: objectsAt('objectCharacteristics/format', {
    name: 'formatDesignation/formatName',
    version: 'formatDesignation/formatVersion',
    key: 'formatRegistry/formatRegistryKey',
  }),
  checksums: objectsAt('objectCharacteristics/fixity', {
    algorithm: 'messageDigestAlgorithm',
    digest: 'messageDigest',
  }),
};

// Each is cloned, because a piece of a string keeps the whole chunk that it was cut from in memory.

export function objectOf(node: XmlNode): PremisObject {
  return structuredClone({
    ids: node.texts('objectIdentifier/objectIdentifierValue'),
    name: nameOf(node),
    eventIds: node.texts('linkingEventIdentifier/linkingEventIdentifierValue'),
    details: shaped(node, OBJECT),
  });
}

export function eventOf(node: XmlNode): PremisEvent {
  const agents = node.all('linkingAgentIdentifier').map((link) => ({
    id: link.textAt('linkingAgentIdentifierValue') ?? '',
    isSoftware: link
      .texts('linkingAgentIdentifierType|linkingAgentRole')
      .some((word) => SOFTWARE.test(word) && !/user|operator|er$/i.test(word)),
  }));
  return structuredClone({
    id: node.textAt('eventIdentifier/eventIdentifierValue'),
    line: node.line,
    type: node.textAt('eventType') ?? '',
    typeIri: select(node, 'eventType/@valueURI'),
    time: node.textAt('eventDateTime') ?? '',
    details: [...node.texts('eventDetail'), ...node.texts('eventDetailInformation/eventDetail')],
    outcomes: node.texts('eventOutcomeInformation/eventOutcome'),
    outcomeNotes: node.texts('eventOutcomeInformation/eventOutcomeDetail/eventOutcomeDetailNote'),
    objectIds: node.texts('linkingObjectIdentifier/linkingObjectIdentifierValue'),
    agents,
  });
}

export function agentOf(node: XmlNode): PremisAgent {
  const type = node.textAt('agentType') ?? '';
  const isHuman = /person|user|operator/i.test(type);
  return structuredClone({
    ids: node.texts('agentIdentifier/agentIdentifierValue'),
    names: node.texts('agentName'),
    version: node.textAt('agentVersion'),
    kind: !isHuman && SOFTWARE.test(type) ? 'software' : !isHuman && BODY.test(type) ? 'body' : 'person',
  });
}
