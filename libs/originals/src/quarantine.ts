import type { Original } from '#libs/vault';
import type { Incoming } from './incoming.js';
import type { Shelf } from './shelf.js';

const FOLDER = 'quarantine';
const NAME = /\/([0-9a-f-]{36})-[0-9a-f]{64}$/;

/** Lends the work an empty file, as `Originals.receive` does. */
type Receive = <Result>(work: (incoming: Incoming) => Promise<Result>) => Promise<Result>;

const pathOf = (owner: string, sha256: string): string => `${FOLDER}/${owner}-${sha256}`;

/** Files that have been acknowledged and not yet judged. Nothing serves them. Each belongs to a deposit or an import. */
export class Quarantine {
  constructor(
    private readonly shelf: Shelf,
    private readonly receive: Receive,
  ) {}

  /** Resolves once the file would survive a power cut. */
  take(owner: string, content: AsyncIterable<Buffer>): Promise<Original> {
    return this.receive(async (incoming) => (await incoming.take(content)).keepAt(pathOf(owner, incoming.sha256)));
  }

  /** Lends the work the file on this machine, or nothing if it is gone. */
  async withFile<Result>(
    owner: string,
    sha256: string,
    work: (localFile?: string) => Promise<Result>,
  ): Promise<Result> {
    const { shelf } = this;
    const path = pathOf(owner, sha256);
    if (!(await shelf.has(path))) return work(undefined);
    if (shelf.localFileOf) return work(shelf.localFileOf(path));
    return this.receive(async (incoming) => work((await incoming.take(shelf.read(path))).path));
  }

  async remove(owner: string, files: readonly Pick<Original, 'sha256'>[]): Promise<void> {
    for (const { sha256 } of files) await this.shelf.remove(pathOf(owner, sha256));
  }

  /** Clears away what a crash has left. */
  async sweep(isWanted: (owner: string, changedAt: Date) => Promise<boolean>): Promise<void> {
    for await (const { path, changedAt } of this.shelf.list(FOLDER)) {
      const [, owner] = NAME.exec(path) ?? [];
      if (owner && !(await isWanted(owner, changedAt))) await this.shelf.remove(path);
    }
  }
}
