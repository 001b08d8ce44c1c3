import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustWriteFor } from '#libs/access';
import { mediaTypeOf } from '#libs/file-formats';
import { whyNotCallable } from '#libs/outside';
import { Vault } from '#libs/streams';
import { type Fault, linkFile, removeFile } from '#libs/vault';
import { creation, type Receipt, receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Count, Digest, Text } from '../http/fields.js';
import type { Submission } from '../http/submission.js';
import { checkIfMatch } from '../objects/if-match.js';

export class FileLink {
  @Text({
    maxLength: 4000,
    description: 'Where the institution keeps the file.',
    example: 'https://images.example.org/XII-209.tif',
  })
  url!: string;

  @Text({ optional: true, maxLength: 255, description: 'A media type or an extension.', example: 'image/tiff' })
  format?: string;

  @Count({ optional: true, description: 'In bytes.', example: 48_211_904 })
  size?: number;

  @Digest({ optional: true, description: 'With this or a size, a check fetches the whole file and compares it.' })
  sha256?: string;
}

export function faultsOfFormat(format: string | undefined): Fault[] {
  return format && !mediaTypeOf(format) && !format.includes('/')
    ? [{ pointer: '/format', detail: 'must be a media type or a known extension, such as image/tiff or tiff' }]
    : [];
}

export interface FilePlace {
  readonly id: string;
  readonly name: string;
  readonly ifMatch?: string;
}

export class LinkFile extends Command<Written> {
  constructor(
    readonly caller: Caller,
    readonly place: FilePlace,
    readonly link: Submission<FileLink>,
  ) {
    super();
  }
}

@CommandHandler(LinkFile)
export class LinkFileHandler implements ICommandHandler<LinkFile> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, place: { id, name, ifMatch }, link }: LinkFile): Promise<Written> {
    const whyNot = link.draft.url && whyNotCallable(link.draft.url);
    const outcome = await this.vault.objects.execute(id, caller.origin, (state) => {
      const object = knownTo(caller.agent, state);
      mustWriteFor(caller.agent, object.institution);
      const { url, format, size, sha256 } = link.accept([
        ...(whyNot ? [{ pointer: '/url', detail: whyNot }] : []),
        ...faultsOfFormat(link.draft.format),
      ]);
      checkIfMatch(object, ifMatch);
      return linkFile(object, {
        name,
        url: new URL(url).href,
        mediaType: mediaTypeOf(format),
        bytes: size,
        sha256: sha256?.toLowerCase(),
      });
    });
    return creation(receiptOf(id, outcome));
  }
}

export class RemoveFile extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly place: FilePlace,
    readonly reason?: string,
  ) {
    super();
  }
}

@CommandHandler(RemoveFile)
export class RemoveFileHandler implements ICommandHandler<RemoveFile> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, place: { id, name, ifMatch }, reason }: RemoveFile): Promise<Receipt> {
    const outcome = await this.vault.objects.execute(id, caller.origin, (state) => {
      const object = knownTo(caller.agent, state);
      mustWriteFor(caller.agent, object.institution);
      checkIfMatch(object, ifMatch);
      return removeFile(object, { name, reason });
    });
    return receiptOf(id, outcome);
  }
}
