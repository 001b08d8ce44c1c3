import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustWriteFor } from '#libs/access';
import { Deposits } from '#libs/deposits';
import { Vault } from '#libs/streams';
import { currentFile, type DeclaredFile, type HeritageObject, refuseIfWithdrawn } from '#libs/vault';
import { type Receipt, receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { checkIfMatch } from '../objects/if-match.js';
import { sightOf } from '../objects/representations.js';
import { fileJson, type FileJson } from './representation.js';

/** For a file that is held, the ID and the revision are those of its deposit. */
export type FileReceipt = Receipt &
  (
    | { readonly status: 'stored'; readonly file?: FileJson; readonly warnings?: readonly string[] }
    | { readonly status: 'held'; readonly deposit: string; readonly why: string }
  );

export class StoreFile extends Command<Written<FileReceipt>> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly declared: DeclaredFile,
    readonly content: AsyncIterable<Buffer>,
    readonly ifMatch?: string,
  ) {
    super();
  }
}

@CommandHandler(StoreFile)
export class StoreFileHandler implements ICommandHandler<StoreFile> {
  constructor(
    private readonly vault: Vault,
    private readonly deposits: Deposits,
  ) {}

  /** The object is asked before any byte is read, and again when the file is ready. */
  async execute({ caller, id, declared, content, ifMatch }: StoreFile): Promise<Written<FileReceipt>> {
    const writable = (state?: HeritageObject): HeritageObject => {
      const object = knownTo(caller.agent, state);
      mustWriteFor(caller.agent, object.institution);
      refuseIfWithdrawn(object);
      checkIfMatch(object, ifMatch);
      return object;
    };
    const sent = await this.deposits.direct.sendFile(
      writable(await this.vault.objects.load(id)),
      declared,
      content,
      caller.origin,
      writable,
    );
    if ('held' in sent)
      return {
        effect: 'held',
        receipt: { ...receiptOf(sent.id, sent.held), status: 'held', deposit: sent.id, why: sent.why },
      };

    const { stored, warnings } = sent;
    const sight = sightOf(caller, stored.state);
    const file = currentFile(sight.object.files, declared.name);
    return {
      effect: stored.events.some(({ type }) => type === 'FileStored') ? 'created' : 'applied',
      receipt: { ...receiptOf(id, stored), status: 'stored', file: file && fileJson(file, sight), warnings },
    };
  }
}
