import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { DECLARED_LINK_TYPES } from '#libs/link-types';
import { Proposers } from '#libs/proposers';
import { Vault } from '#libs/streams';
import { defineAggregation } from '#libs/vault';
import { receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Flag, OneOf, TextList, Whole } from '../http/fields.js';
import { mustBeName } from '../http/parameters.js';
import type { Submission } from '../http/submission.js';
import { faultsOfScope, institutionMeant, mustSteer, namesValidator, Whose } from './definitions.js';

const USUAL_MAX_SHARED = 20;
const LINK_TYPES = [...DECLARED_LINK_TYPES]
  .filter(([, { between }]) => between.includes('object'))
  .map(([name]) => name);

const faultsOfNames = namesValidator(8);

export class AggregationDefinition {
  @Whose()
  institution?: string;

  @TextList({ description: 'Two objects must share a value in each.', example: ['creator', 'title'] })
  fields!: string[];

  @OneOf(LINK_TYPES, { optional: true, description: 'By default `related`.', example: 'sameAs' })
  linkType?: string;

  @Flag({ optional: true, description: 'Whether two objects of one institution are linked too.', example: false })
  within?: boolean;

  @Whole(2, 100, {
    description: `Values that more objects share are reported, and link none. By default ${USUAL_MAX_SHARED}.`,
    example: USUAL_MAX_SHARED,
  })
  maxShared?: number;
}

export class DefineAggregation extends Command<Written> {
  constructor(
    readonly caller: Caller,
    readonly name: string,
    readonly definition: Submission<AggregationDefinition>,
  ) {
    super();
  }
}

@CommandHandler(DefineAggregation)
export class DefineAggregationHandler implements ICommandHandler<DefineAggregation> {
  constructor(
    private readonly vault: Vault,
    private readonly proposers: Proposers,
  ) {}

  async execute({ caller: { agent, origin, registry }, name, definition }: DefineAggregation): Promise<Written> {
    mustBeName(name, 'an aggregation');
    const { draft } = definition;
    const institution = institutionMeant(agent, draft.institution);
    mustSteer(agent, institution);
    const { linkType = 'related', within = false, maxShared = USUAL_MAX_SHARED } = draft;
    const { fields } = definition.accept([
      ...faultsOfScope(registry, draft, faultsOfNames),
      ...(Number.isInteger(maxShared) ? [] : [{ pointer: '/maxShared', detail: 'must be a whole number' }]),
    ]);
    const aggregation = { name, institution, fields, linkType, within, maxShared };

    const outcome = await this.vault.changeRegistry(origin, (current) => defineAggregation(current, aggregation));
    this.proposers.wake();
    return { effect: registry.aggregations.has(name) ? 'applied' : 'created', receipt: receiptOf(name, outcome) };
  }
}
