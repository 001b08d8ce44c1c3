import { hash } from 'node:crypto';
import { readSync, writeSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';

const KEY_BYTES = 16;
/** A key's digest, and then where its note lies and how long that is. A slot that was never written reads as zeros. */
const SLOT_BYTES = KEY_BYTES + 6 + 4;

/**
 * Remembers a note for each key, in bounded memory: beyond the first keys, in a hash table on disk. That is read and
 * written at once, since it stays in the system's cache and a turn of the event loop would cost ten times as much.
 */
export class FirstSeen {
  private readonly inMemory = new Map<string, string>();
  private readonly slots: number;
  private readonly slot = Buffer.alloc(SLOT_BYTES);
  private onDisk = 0;
  private end: number;

  /** @param file empty, and closed by the caller */
  constructor(
    private readonly file: FileHandle,
    private readonly mostKeys: number,
    private readonly keysInMemory = 70_000,
  ) {
    this.slots = 2 * mostKeys + 1;
    this.end = this.slots * SLOT_BYTES;
  }

  /** Gives the note that the key came with the first time, or nothing if this is the first time. Without a note, it only looks. */
  meet(key: string, note?: string): string | undefined {
    const digest = hash('sha256', key, 'buffer').subarray(0, KEY_BYTES);
    const name = digest.toString('latin1');
    const earlier = this.inMemory.get(name);
    if (earlier !== undefined) return earlier;
    if (this.inMemory.size >= this.keysInMemory) return this.meetOnDisk(digest, note);
    // A copy, for a text that was cut out of a file would keep all around it alive.
    if (note !== undefined) this.inMemory.set(name, Buffer.from(note).toString());
    return undefined;
  }

  private meetOnDisk(digest: Buffer, note?: string): string | undefined {
    const { file, slot } = this;
    for (let index = digest.readUIntBE(0, 6) % this.slots; ; index = (index + 1) % this.slots) {
      readSync(file.fd, slot.fill(0), 0, SLOT_BYTES, index * SLOT_BYTES);
      const at = slot.readUIntBE(KEY_BYTES, 6);
      if (at === 0) return note === undefined ? undefined : this.add(index, digest, Buffer.from(note));
      if (digest.compare(slot, 0, KEY_BYTES) !== 0) continue;
      const earlier = Buffer.alloc(slot.readUInt32BE(KEY_BYTES + 6));
      readSync(file.fd, earlier, 0, earlier.length, at);
      return earlier.toString();
    }
  }

  private add(index: number, digest: Buffer, note: Buffer): undefined {
    const { file, slot } = this;
    if (++this.onDisk > this.mostKeys)
      throw new RangeError(`There are more than the ${this.mostKeys} records that were counted.`);
    digest.copy(slot);
    slot.writeUIntBE(this.end, KEY_BYTES, 6);
    slot.writeUInt32BE(note.length, KEY_BYTES + 6);
    writeSync(file.fd, slot, 0, SLOT_BYTES, index * SLOT_BYTES);
    this.end += writeSync(file.fd, note, 0, note.length, this.end);
  }
}
