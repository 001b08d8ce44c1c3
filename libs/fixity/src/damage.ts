import { Tail } from '#libs/event-log';
import type { Vault } from '#libs/streams';
import { type FileName, objectIdIn } from '#libs/vault';

export interface DamagedFile {
  readonly object: string;
  readonly file: FileName;
  readonly why: string;
  readonly checkedAt: string;
}

/** The files of the whole vault that failed their last check. */
export class Damage {
  private readonly failing = new Map<string, DamagedFile>();
  private readonly tail: Tail;

  constructor(private readonly vault: Vault) {
    this.tail = new Tail(vault.log, ['FixityFailed', 'FileRecovered'], ({ stream, data, time: checkedAt }) => {
      const { file, why } = (data ?? {}) as Partial<DamagedFile>;
      const key = `${stream} ${file?.sha256}`;
      if (file && why) this.failing.set(key, { object: objectIdIn(stream) ?? '', file, why, checkedAt });
      else this.failing.delete(key);
    });
  }

  /** Oldest first. */
  async list(): Promise<DamagedFile[]> {
    await this.tail.catchUp();
    const all = [...this.failing.values()];
    const redacted = await Promise.all(all.map(({ file }) => this.vault.isRedacted(file.sha256 ?? '')));
    return all.filter((_, index) => !redacted[index]);
  }
}
