import { v5 as uuidV5, parse as parseUuid } from 'uuid';
import { whyUnstorable } from './text.js';

/** Every hub's UUID derives from this one. It is part of the storage format and never changes. */
const HUB_NAMESPACE = '6b1f0c52-7d0e-4c8a-9a57-3e5d2c41b7a9';
/** The agent of the events that the vault records by itself. */
export const SYSTEM_AGENT = '00000000-0000-0000-0000-000000000000';

export const INSTITUTION_CODE = /^[A-Za-z0-9][A-Za-z0-9._:-]{0,63}$/;
/** An institution's own scheme is named after it. */
export const SCHEME_NAME = INSTITUTION_CODE;
export const FORMAT_NAME = /^[A-Za-z][A-Za-z0-9_-]{0,99}$/;
const LONGEST_LOCAL_ID = 1000;

const namespaceBytes = parseUuid(HUB_NAMESPACE);

export function hubIdOf(kind: string, scope: string, localId: string): string {
  return uuidV5(Buffer.from(JSON.stringify([kind, scope.toLowerCase(), localId])), namespaceBytes);
}

export function objectIdOf(institution: string, localId: string): string {
  return hubIdOf('object', institution, normaliseLocalId(localId));
}

export function entityIdOf(scheme: string, localId: string): string {
  return hubIdOf('entity', scheme, normaliseLocalId(localId));
}

export function normaliseLocalId(localId: string): string {
  return localId.normalize('NFC').trim();
}

/** Says why the text cannot be a local ID, or nothing if it can. */
export function whyNoLocalId(text: string): string | undefined {
  const localId = normaliseLocalId(text);
  if (localId === '') return 'is empty';
  if (localId === '.' || localId === '..') return `is "${localId}", which a URL cannot hold as a path segment`;
  if (localId.length > LONGEST_LOCAL_ID) return `is longer than ${LONGEST_LOCAL_ID} characters`;
  return whyUnstorable(localId);
}

export function objectIriOf(baseUrl: string, objectId: string): string {
  return `${baseUrl}/id/object/${objectId}`;
}

export function entityIriOf(baseUrl: string, entityId: string): string {
  return `${baseUrl}/id/entity/${entityId}`;
}

export function schemeIriOf(baseUrl: string, scheme: string): string {
  return `${baseUrl}/id/concept-scheme/${encodeURIComponent(scheme.toLowerCase())}`;
}

export function datasetNameOf(text: string): string {
  return text.normalize('NFC').trim();
}
