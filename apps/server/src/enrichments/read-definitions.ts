import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { mustBeInsiderOf } from '#libs/access';
import type { EventLog, Position } from '#libs/event-log';
import { type Page, pageThrough } from '#libs/paging';
import { type Listed, type ListedTask, Proposers, type TaskStatus } from '#libs/proposers';
import { Vault } from '#libs/streams';
import { type DefinitionKind, Refusal } from '#libs/vault';
import type { Caller } from '../http/authentication.js';
import { Switch, Text } from '../http/fields.js';
import { ListParameters } from '../http/parameters.js';
import { sees, taskNamed } from './definitions.js';

export type DefinitionJson = Listed & { readonly status: TaskStatus };

const UpTo = (): PropertyDecorator =>
  Text({ optional: true, description: 'The position of a write. The answer waits for the proposals that follow.' });
const Waits = (): PropertyDecorator => Switch({ description: 'As `minPosition`, for all that has been written.' });

export class WaitParameters {
  @UpTo()
  minPosition?: string;

  @Waits()
  wait = false;
}

export class DefinitionListParameters extends ListParameters {
  @UpTo()
  minPosition?: string;

  @Waits()
  wait = false;
}

export class ListDefinitions extends Query<Page<DefinitionJson>> {
  constructor(
    readonly caller: Caller,
    readonly kind: DefinitionKind,
    readonly parameters: DefinitionListParameters,
  ) {
    super();
  }
}

@QueryHandler(ListDefinitions)
export class ListDefinitionsHandler implements IQueryHandler<ListDefinitions> {
  constructor(
    private readonly vault: Vault,
    private readonly proposers: Proposers,
  ) {}

  /** One that has failed is listed as such, and not waited for. */
  async execute({ caller, kind, parameters }: ListDefinitions): Promise<Page<DefinitionJson>> {
    const { proposers } = this;
    const tasks = (await proposers.listed(kind)).filter(({ definition }) => sees(caller.agent, definition));
    const position = await awaitedPosition(this.vault.log, parameters);
    if (position) await proposers.reach(tasks, position, true);
    const page = pageThrough(tasks, parameters);
    return { ...page, items: await Promise.all(page.items.map((task) => jsonOf(proposers, task))) };
  }
}

export class ReadDefinition extends Query<DefinitionJson> {
  constructor(
    readonly caller: Caller,
    readonly kind: DefinitionKind,
    readonly name: string,
    readonly parameters: WaitParameters,
  ) {
    super();
  }
}

@QueryHandler(ReadDefinition)
export class ReadDefinitionHandler implements IQueryHandler<ReadDefinition> {
  constructor(
    private readonly vault: Vault,
    private readonly proposers: Proposers,
  ) {}

  /** For one that has been removed, the wait is for its proposals to lapse. */
  async execute({ caller, kind, name, parameters }: ReadDefinition): Promise<DefinitionJson> {
    const { proposers } = this;
    const tasks = (await proposers.listed(kind)).filter(({ definition }) => definition.name === name);
    const institution = tasks[0]?.definition.institution;
    if (institution) mustBeInsiderOf(caller.agent, institution);

    const position = await awaitedPosition(this.vault.log, parameters);
    const [failure] = position ? await proposers.reach(tasks, position, tasks.length === 0) : [];
    if (failure !== undefined) throw new Refusal('view-behind', `"${name}" is held up, and will try again. ${failure}`);
    return jsonOf(proposers, await taskNamed(proposers, kind, name));
  }
}

async function jsonOf(proposers: Proposers, task: ListedTask): Promise<DefinitionJson> {
  return { ...task.definition, status: await proposers.statusOf(task) };
}

async function awaitedPosition(log: EventLog, { minPosition, wait }: WaitParameters): Promise<Position | undefined> {
  if (minPosition !== undefined && !log.isPosition(minPosition))
    throw new Refusal('invalid-parameter', 'minPosition must be a position that a write has answered with.');
  return wait ? log.head() : minPosition;
}
