import { randomUUID } from 'node:crypto';
import type { Incoming, Originals } from '#libs/originals';
import type { Projector } from '#libs/projector';
import { DeliveredFile, type Reading, type ReadOptions, UnreadableFile } from '#libs/readers';
import type { Vault } from '#libs/streams';
import { addDataset, Refusal, registerInstitution, findInstitution } from '#libs/vault';
import type { ImportQueue } from './queue.js';
import { placeIn } from './report.js';
import { originOf } from './run.js';

export interface ImportRequest extends ReadOptions {
  readonly agent: string;
  /** It is registered if it is new. */
  readonly institution: string;
  readonly fileName: string;
  readonly format?: string;
  readonly as?: string;
  readonly dataset?: string;
}

/** Takes in files. A file is read through before anything is written, so one that is unreadable leaves no trace. */
export class Importer {
  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    private readonly projector: Projector,
    private readonly queue: ImportQueue,
    private readonly stopping: AbortSignal,
  ) {}

  /** Resolves when the file is stored and the run is in the log, from when on it will be carried out. */
  async start(
    file: AsyncIterable<Buffer>,
    request: ImportRequest,
  ): Promise<{ id: string; revision: number; position: string }> {
    const { options, total, original } = await this.originals.receive(async (incoming) => {
      for await (const chunk of file) await incoming.write(chunk);
      if (await this.vault.isRedacted(incoming.sha256)) {
        throw new Refusal(
          'redacted',
          `${request.fileName}: this very file has been redacted. Take out what had to go, and import it again.`,
        );
      }
      const surveyed = await this.projector.yieldTo(() => this.survey(incoming, request));
      return { ...surveyed, original: await incoming.keep() };
    });
    const institution = await this.admit(request);

    const id = randomUUID();
    const as = request.as ?? `table-${institution.toLowerCase().replace(/[^a-z0-9_-]/g, '_')}`;
    const plan = {
      institution,
      fileName: request.fileName,
      original,
      total,
      options: { as, ...options, dataset: request.dataset },
    };
    const { revision, position } = await this.queue.add(id, () =>
      this.vault.imports.execute(id, originOf(id, request.agent), () => [{ type: 'ImportStarted', data: plan }]),
    );
    return { id, revision, position };
  }

  private async survey(
    file: Incoming,
    request: ImportRequest,
  ): Promise<{ options: Reading['options']; total: number }> {
    try {
      const reading = new DeliveredFile({ source: () => file.read(), bytes: file.bytes }, request, () =>
        this.originals.scratch(),
      );
      let total = 0;
      for await (const { record, rejection } of reading.entries()) {
        if (this.stopping.aborted) throw new Refusal('unavailable', 'The server is stopping.');
        if (record || rejection) total++;
      }
      return { options: reading.understood ?? {}, total };
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      throw new Refusal(error.code, `${placeIn(request.fileName, error.line)}: ${error.message}`);
    }
  }

  /** Returns the institution's code as it was registered. */
  private async admit({ agent, institution: code, dataset }: ImportRequest): Promise<string> {
    const origin = { agent, source: 'import' } as const;
    const { state } = await this.vault.changeRegistry(origin, (registry) =>
      findInstitution(registry, code) ? [] : registerInstitution(registry, { code, name: code }),
    );
    if (dataset)
      await this.vault.changeRegistry(origin, (registry) => addDataset(registry, { institution: code, dataset }));
    return findInstitution(state, code)?.code ?? code;
  }
}
