import { LRUCache } from 'lru-cache';
import { messageOf, Unavailable } from '#libs/errors';
import { type Fixity, fixityOf } from '#libs/files';
import type { Originals } from '#libs/originals';
import {
  IMPORT_TYPES,
  isImportEvent,
  type Original,
  originalIn,
  originalStreamOf,
  SHA256,
  type StoredFile,
} from '#libs/vault';
import { type AuditedEvent, type Finding, findingAt } from './findings.js';

interface Fault {
  readonly code: 'missing-original' | 'damaged-original';
  readonly why: string;
}

/** Reads the file that is kept under a digest, and tells what it holds, or else why it cannot be had. */
export type Inspect = (sha256: string) => Promise<Pick<Fixity, 'sha256'> | Fault>;

export const MISSING = { code: 'missing-original', why: 'is missing' } as const;
const DAMAGED = { code: 'damaged-original', why: 'holds other bytes than were delivered' } as const;

/** A store that is away says nothing about the file, so that is thrown on. */
export function unreadable(error: unknown): { readonly code: 'damaged-original'; readonly why: string } {
  if (error instanceof Unavailable) throw error;
  return { code: 'damaged-original', why: `cannot be read (${messageOf(error)})` };
}

export function inspectorOf(originals: Originals): Inspect {
  return async (sha256) =>
    (await originals.has({ sha256 })) ? fixityOf(originals.read({ sha256 })).catch(unreadable) : MISSING;
}

export async function faultOf(inspect: Inspect, sha256: string): Promise<Fault | undefined> {
  const found = await inspect(sha256);
  return 'code' in found ? found : found.sha256 === sha256 ? undefined : DAMAGED;
}

/** Checks the files that events refer to. What is wrong with one counts only if no later event redacts it. */
export class Holdings {
  /** How many files were found whole. */
  count = 0;
  private readonly inspected = new LRUCache<string, true>({ max: 10_000 });
  private readonly faults = new Map<string, Finding>();
  private readonly redactedStreams = new Set<string>();

  constructor(private readonly inspect: Inspect) {}

  async check(events: readonly AuditedEvent[]): Promise<void> {
    for (const event of events) {
      if (event.type === 'OriginalRedacted') this.redactedStreams.add(event.stream);
      for (const sha256 of digestsIn(event)) if (!this.inspected.get(sha256)) await this.checkFile(sha256, event);
    }
  }

  private async checkFile(sha256: string, event: AuditedEvent): Promise<void> {
    this.inspected.set(sha256, true);
    const fault = await faultOf(this.inspect, sha256);
    if (!fault) this.count++;
    else
      this.faults.set(sha256, {
        ...findingAt(event, fault.code, `refers to the file ${sha256}, which ${fault.why}`),
        original: sha256,
      });
  }

  finish(): Finding[] {
    return [...this.faults].flatMap(([sha256, finding]) =>
      this.redactedStreams.has(originalStreamOf(sha256)) ? [] : finding,
    );
  }
}

/** The data may have been tampered with, and a digest becomes a path, so nothing else is let through. */
export function digestsIn(event: AuditedEvent): string[] {
  return filesIn(event).flatMap((file) =>
    typeof file?.sha256 === 'string' && SHA256.test(file.sha256) ? file.sha256 : [],
  );
}

/** The types of event that bring files into the vault. */
export const BRINGING_TYPES: readonly string[] = [...IMPORT_TYPES, 'FileStored'];

function filesIn(event: AuditedEvent): (Partial<Original> | undefined)[] {
  if (!event.data) return [];
  if (event.type !== 'FileStored') return isImportEvent(event) ? [originalIn(event)] : [];
  const file: Partial<StoredFile> = event.data;
  return [file, ...Object.values(file.derivatives ?? {})];
}
