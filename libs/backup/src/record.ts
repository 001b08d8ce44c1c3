import type { Readable } from 'node:stream';
import { type Seal, sealOf, type Step, verifyObject, verifyVault } from '#libs/audit';
import type { ErasableEvent } from '#libs/event-log';
import type { Originals } from '#libs/originals';
import type { Vault } from '#libs/streams';
import { type EventLines, linesOf } from './event-lines.js';
import type { BackupSource } from './write-backup.js';

export type Scope = { readonly object: string; readonly withoutFiles?: boolean } | { readonly seal?: Seal };

/** The log and the originals, for those who check or copy them rather than use them. */
export interface VaultRecord extends BackupSource {
  verify(scope: Scope): AsyncIterable<Step>;
  seal(): Promise<Seal>;
}

/** Reached in the store itself. It writes nothing. */
export class StoredRecord implements VaultRecord {
  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
  ) {}

  async *verify(scope: Scope): AsyncGenerator<Step> {
    if (!('object' in scope)) return yield* verifyVault(this.vault.log, this.originals, scope.seal);
    const report = await verifyObject(this.vault.log, scope.withoutFiles ? undefined : this.originals, scope.object);
    yield* report.findings.map((finding) => ({ finding }));
    yield { report };
  }

  seal(): Promise<Seal> {
    return sealOf(this.vault.log);
  }

  async events(): Promise<{ count: number; pages: AsyncIterable<EventLines> }> {
    const { count, pages } = await this.vault.export();
    return { count, pages: withLines(pages) };
  }

  async original(sha256: string): Promise<Readable | 'missing' | 'redacted'> {
    if (await this.vault.isRedacted(sha256)) return 'redacted';
    return (await this.originals.has({ sha256 })) ? this.originals.read({ sha256 }) : 'missing';
  }
}

async function* withLines(pages: AsyncIterable<ErasableEvent[]>): AsyncGenerator<EventLines> {
  for await (const events of pages) yield { events, bytes: linesOf(events) };
}
