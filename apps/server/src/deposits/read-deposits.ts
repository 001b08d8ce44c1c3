import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { isInsiderOf, mustBeInsiderOf } from '#libs/access';
import { DepositSteward } from '#libs/deposits';
import { type Page, pageThrough } from '#libs/paging';
import { Vault } from '#libs/streams';
import { type Deposit, existingDeposit, type Fault, type FileUse } from '#libs/vault';
import type { Caller } from '../http/authentication.js';
import type { ListParameters } from '../http/parameters.js';

export interface DepositJson extends Pick<
  Deposit,
  'institution' | 'localId' | 'dataset' | 'state' | 'agent' | 'openedAt' | 'changedAt' | 'position' | 'release'
> {
  readonly id: string;
  readonly files: readonly {
    readonly part: number;
    readonly name: string;
    readonly use: FileUse;
    readonly received: boolean;
  }[];
  /** Why it is held, while it is. */
  readonly why?: string;
  readonly object?: string;
  readonly errors?: readonly Fault[];
  readonly warnings?: readonly string[];
}

export function depositJson(id: string, deposit: Deposit): DepositJson {
  const { institution, localId, dataset, state, agent, openedAt, changedAt, position, release, hold, result, parts } =
    deposit;
  const files = deposit.files.map(({ name, use }, index) => ({ part: index + 1, name, use, received: !!parts[index] }));
  return {
    id,
    institution,
    localId,
    dataset,
    state,
    agent,
    openedAt,
    changedAt,
    position,
    files,
    why: state === 'held' ? hold : undefined,
    release,
    object: result?.object,
    errors: result?.faults,
    warnings: result?.warnings,
  };
}

export class ReadDeposit extends Query<DepositJson> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(ReadDeposit)
export class ReadDepositHandler implements IQueryHandler<ReadDeposit> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, id }: ReadDeposit): Promise<DepositJson> {
    const deposit = existingDeposit(await this.vault.deposits.load(id));
    mustBeInsiderOf(caller.agent, deposit.institution);
    return depositJson(id, deposit);
  }
}

export class ListDeposits extends Query<Page<DepositJson>> {
  constructor(
    readonly caller: Caller,
    readonly paging: ListParameters,
  ) {
    super();
  }
}

@QueryHandler(ListDeposits)
export class ListDepositsHandler implements IQueryHandler<ListDeposits> {
  constructor(private readonly steward: DepositSteward) {}

  async execute({ caller, paging }: ListDeposits): Promise<Page<DepositJson>> {
    const own = (await this.steward.list()).filter(({ institution }) => isInsiderOf(caller.agent, institution));
    return pageThrough(
      own.map((deposit) => depositJson(deposit.id, deposit)),
      paging,
    );
  }
}
