import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { DeliveredFiles } from '#libs/audit';
import { Vault } from '#libs/streams';
import {
  contentsOf,
  isImportEvent,
  objectIdIn,
  type Original,
  type OriginalEvent,
  originalIn,
  redactOriginal,
  Refusal,
  storedVersions,
} from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import type { Submission } from '../http/submission.js';
import type { Grounds } from './grounds.js';

export class RedactOriginal extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly sha256: string,
    readonly grounds: Submission<Grounds>,
  ) {
    super();
  }
}

@CommandHandler(RedactOriginal)
export class RedactOriginalHandler implements ICommandHandler<RedactOriginal> {
  constructor(
    private readonly vault: Vault,
    private readonly delivered: DeliveredFiles,
  ) {}

  async execute({ caller, sha256, grounds }: RedactOriginal): Promise<Receipt> {
    const { reason } = grounds.accept();
    const { original, institution, derivatives } = await this.firstDeliveryOf(sha256);
    const redact = async ({ sha256: id, bytes }: Original): Promise<Receipt> => {
      const command = { original: { sha256: id, bytes }, institution, reason };
      return receiptOf(
        id,
        await this.vault.redactedOriginals.execute(id, caller.origin, (isRedacted) =>
          redactOriginal(isRedacted, command),
        ),
      );
    };
    // A preview or a sidecar shows what its file does.
    for (const derivative of derivatives) await redact(derivative);
    return redact(original);
  }

  /** The log is asked, for a file that has been lost from the store may still be in a backup. */
  private async firstDeliveryOf(
    sha256: string,
  ): Promise<Omit<OriginalEvent['data'], 'reason'> & { derivatives: Original[] }> {
    const event = await this.delivered.eventOf(sha256);
    const object = event && (await this.vault.objects.glance(objectIdIn(event.stream) ?? ''));
    if (object) {
      const versions = storedVersions(object.files);
      const original = versions.flatMap(contentsOf).find((content) => content.sha256 === sha256);
      const derivatives = versions.flatMap((file) => (file.sha256 === sha256 ? Object.values(file.derivatives) : []));
      if (original) return { original, institution: object.institution, derivatives };
    }
    const run = event && (await this.vault.imports.glance(event.importRun ?? ''));
    if (run && isImportEvent(event))
      return { original: originalIn(event), institution: run.institution, derivatives: [] };
    throw new Refusal('not-found', 'No object or import has a file with this SHA-256.');
  }
}
