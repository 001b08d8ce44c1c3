import { hash, randomBytes, randomUUID } from 'node:crypto';
import { canonicalOf } from '#libs/vault';

const HASH_VERSION = 1;

/** What the writer says about an event. Apart from `data`, it must hold nothing personal: it can never be erased. */
export interface EventDraft {
  readonly type: string;
  readonly schemaVersion: number;
  readonly data: object;
  readonly agent: string;
  readonly source: string;
  readonly importRun?: string;
  readonly idempotencyKey?: string;
  readonly requestDigest?: string;
  readonly software: string;
}

export interface ChainedEvent extends EventDraft {
  readonly id: string;
  readonly stream: string;
  readonly revision: number;
  readonly time: string;
  readonly hashVersion: number;
  /** Erased with the data, it keeps anyone from guessing short data from the digest. */
  readonly salt: string;
  readonly dataDigest: string;
  readonly dataBytes: number;
  readonly previousHash?: string;
  readonly hash: string;
}

/** A stored event may have been erased: it then has neither data nor salt, and the same hash. */
export type ErasableEvent = Omit<ChainedEvent, 'data' | 'salt' | 'dataBytes'> &
  Partial<Pick<ChainedEvent, 'data' | 'salt' | 'dataBytes'>> & {
    /** In place of the data, if that was put among the originals and cannot be had from there. */
    readonly lostFile?: { readonly sha256: string; readonly fault: 'missing' | 'damaged' };
  };

/** Of the data's RFC 8785 form, which is as long as any other without spaces. */
export function dataBytesOf({ dataBytes, data }: ErasableEvent): number {
  return dataBytes ?? (data ? Buffer.byteLength(JSON.stringify(data)) : 0);
}

export type StreamTip = Pick<ChainedEvent, 'revision' | 'time' | 'hash'>;

/** Links drafts to the end of a stream. If the clock has been set back, they take the time of the event before. */
export function chain(
  stream: string,
  tip: StreamTip | undefined,
  drafts: readonly EventDraft[],
  now: Date,
): ChainedEvent[] {
  const clock = now.toISOString();
  const time = tip && tip.time > clock ? tip.time : clock;
  const events: ChainedEvent[] = [];
  for (const draft of drafts) {
    const previous = events.at(-1) ?? tip;
    const salt = newSalt();
    const { dataDigest, dataBytes } = digestOf(salt, draft.data);
    // Named one by one, since V8 takes a microsecond for each property that follows a spread.
    const event = {
      type: draft.type,
      schemaVersion: draft.schemaVersion,
      data: draft.data,
      agent: draft.agent,
      source: draft.source,
      importRun: draft.importRun,
      idempotencyKey: draft.idempotencyKey,
      requestDigest: draft.requestDigest,
      software: draft.software,
      id: randomUUID(),
      stream,
      revision: previous ? previous.revision + 1 : 0,
      time,
      hashVersion: HASH_VERSION,
      salt,
      dataDigest,
      dataBytes,
      previousHash: previous?.hash,
      hash: '',
    };
    event.hash = hashOf(event);
    events.push(event);
  }
  return events;
}

export function digestOf(salt: string, data: object): Pick<ChainedEvent, 'dataDigest' | 'dataBytes'> {
  const text = canonicalOf(data);
  return { dataDigest: hash('sha256', salt + text), dataBytes: Buffer.byteLength(text) };
}

export function matchesDigest({ salt = '', dataDigest, dataBytes }: ErasableEvent, data: object): boolean {
  try {
    const actual = digestOf(salt, data);
    return actual.dataDigest === dataDigest && actual.dataBytes === (dataBytes ?? actual.dataBytes);
  } catch {
    // It has no RFC 8785 form, so the vault never recorded it.
    return false;
  }
}

export function isIntact(event: ErasableEvent): boolean {
  return hashOf(event) === event.hash && !!event.data && matchesDigest(event, event.data);
}

export function hashOf(event: Omit<ErasableEvent, 'hash'>): string {
  // Flat, and with its keys in order, so this is its RFC 8785 form.
  return hash('sha256', JSON.stringify(envelopeOf(event)));
}

/**
 * What an event's hash covers. The position is left out, so that a chain survives a move to another store.
 * See docs/storage.md.
 */
export function envelopeOf(event: Omit<ErasableEvent, 'hash'>): Record<string, string | number | null> {
  return {
    agent: event.agent,
    dataDigest: event.dataDigest,
    hashVersion: event.hashVersion,
    id: event.id,
    idempotencyKey: event.idempotencyKey ?? null,
    importRun: event.importRun ?? null,
    previousHash: event.previousHash ?? null,
    requestDigest: event.requestDigest ?? null,
    revision: event.revision,
    schemaVersion: event.schemaVersion,
    software: event.software,
    source: event.source,
    stream: event.stream,
    time: event.time,
    type: event.type,
  };
}

let spareSalt = '';

/** Asking the system for 16 bytes costs nearly as much as asking for 4,096. */
function newSalt(): string {
  spareSalt ||= randomBytes(4096).toString('hex');
  const salt = spareSalt.slice(0, 32);
  spareSalt = spareSalt.slice(32);
  return salt;
}
