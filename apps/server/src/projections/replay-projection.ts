import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { CORE_FORMAT } from '#libs/formats';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import type { Caller } from '../http/authentication.js';
import { Flag, FormatName } from '../http/fields.js';
import type { Submission } from '../http/submission.js';

export class ReplayScope {
  @FormatName({ optional: true, description: 'Render only the objects that carry this format.' })
  format?: string;

  @Flag({ optional: true, description: 'Rebuild aside, and report how the live view differs rather than replace it.' })
  check?: boolean;
}

export interface ReplayBegun {
  readonly name: string;
  readonly state: 'replaying';
  /** Where the log ended when the replay was asked for. */
  readonly position: string;
}

export class ReplayProjection extends Command<ReplayBegun> {
  constructor(
    readonly caller: Caller,
    readonly name: string,
    readonly scope: Submission<ReplayScope>,
  ) {
    super();
  }
}

@CommandHandler(ReplayProjection)
export class ReplayProjectionHandler implements ICommandHandler<ReplayProjection> {
  constructor(
    private readonly projector: Projector,
    private readonly vault: Vault,
  ) {}

  async execute({ caller, name, scope }: ReplayProjection): Promise<ReplayBegun> {
    const { format } = scope.draft;
    const isUnknown = format !== undefined && !caller.registry.formats.has(format);
    if (isUnknown)
      scope.accept([{ pointer: '/format', detail: `names "${format}", which is not registered` }], 'unknown-format');
    const { check } = scope.accept(
      format !== undefined && scope.draft.check ? [{ pointer: '/format', detail: 'must be left out of a check' }] : [],
    );

    const position = await this.vault.log.head();
    await this.projector.replay(name, { format: format === CORE_FORMAT ? undefined : format, check });
    return { name, state: 'replaying', position };
  }
}
