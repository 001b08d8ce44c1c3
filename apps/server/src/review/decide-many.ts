import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { FastifyBaseLogger } from 'fastify';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { type Fault, faultsUnder, isJsonObject, type Json, type JsonObject } from '#libs/vault';
import { type Caller, callerOf } from '../http/authentication.js';
import { Count, Document, Documents, Text, Uuid } from '../http/fields.js';
import { type Problem, problemOf } from '../http/problems.js';
import { Submission } from '../http/submission.js';
import { type DecisionReceipt, Decisions, type ItemDecision } from './decisions.js';
import { ItemFilter } from './filter.js';
import { findNow, reviewersSelectionOf } from './list-queue.js';
import { faultsOfVerdict, VerdictFields } from './verdict.js';

export const MOST_ITEMS = 10_000;
const ITEMS_AT_ONCE = 250;

class NamedItem {
  @Uuid({})
  object!: string;

  @Uuid({})
  id!: string;

  @Count({ optional: true })
  revision?: number;
}

export class BulkVerdict extends VerdictFields {
  @Documents({ optional: true, description: `Up to ${MOST_ITEMS} of \`{object, id, revision?}\`.` })
  items?: Json[];

  @Document({
    optional: true,
    description: "In place of `items`: the list's filters. `{}` is all that is pending.",
    example: { kind: 'match', minScore: 0.9 },
  })
  filter?: JsonObject;

  @Text({
    optional: true,
    description: 'With a filter: that of the list that was read. What came or changed later is not decided.',
  })
  position?: string;

  @Text({ optional: true, maxLength: 4000, description: 'With a filter: the `next` of the answer before.' })
  cursor?: string;
}

type Result =
  | (DecisionReceipt & { readonly httpStatus: 200 })
  | { readonly object: string; readonly id: string; readonly httpStatus: number; readonly problem: Problem };

export interface BulkOutcome {
  readonly items: Result[];
  readonly changed: number;
  readonly failed: number;
  /** Present if the filter finds more than one request takes. */
  readonly next: string | null;
  /** A view that has come this far has every one of the decisions. */
  readonly position: string;
}

type Chosen = { items: Omit<ItemDecision, 'decision'>[]; next: string | null };

export class DecideMany extends Command<BulkOutcome> {
  constructor(
    readonly caller: Caller,
    readonly verdict: Submission<BulkVerdict>,
    readonly log: FastifyBaseLogger,
  ) {
    super();
  }
}

/** Each item is decided by itself, so one that fails holds up no other. They share commits. */
@CommandHandler(DecideMany)
export class DecideManyHandler implements ICommandHandler<DecideMany> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
    private readonly decisions: Decisions,
  ) {}

  async execute({ caller, verdict, log }: DecideMany): Promise<BulkOutcome> {
    const checked = verdict.with([...faultsOfVerdict(verdict.draft), ...faultsOfChoice(verdict)]);
    const { items, next } = checked.draft.items ? named(checked) : await this.filtered(caller, checked);
    const { decision, reason } = checked.accept();

    const results: Result[] = [];
    for (let start = 0; start < items.length; start += ITEMS_AT_ONCE) {
      const current = caller.refreshed().then(callerOf);
      const group = items.slice(start, start + ITEMS_AT_ONCE);
      results.push(
        ...(await Promise.all(group.map((item) => this.decide(current, { ...item, decision, reason }, log)))),
      );
    }
    return {
      items: results,
      changed: results.filter((result) => 'changed' in result && result.changed).length,
      failed: results.filter((result) => 'problem' in result).length,
      next,
      position: await this.vault.log.head(),
    };
  }

  private async filtered(caller: Caller, verdict: Submission<BulkVerdict>): Promise<Chosen> {
    const { filter = {}, position, cursor } = verdict.draft;
    const { draft, faults } = partOf(ItemFilter, filter);
    const { log } = this.vault;
    const isWritten = !position || (log.isPosition(position) && log.compare(position, await log.head()) <= 0);
    verdict.accept([
      ...faultsUnder('/filter', faults),
      ...(isWritten ? [] : [{ pointer: '/position', detail: 'must be the position that a list has answered with' }]),
    ]);

    const selection = reviewersSelectionOf(caller, draft);
    const { items, next } = await findNow(this.vault, this.projector, selection, { cursor, limit: MOST_ITEMS });
    return { items: items.map((item) => ({ ...item, listed: { position } })), next };
  }

  private async decide(caller: Promise<Caller>, decision: ItemDecision, log: FastifyBaseLogger): Promise<Result> {
    try {
      return { ...(await this.decisions.make(await caller, decision)), httpStatus: 200 };
    } catch (error) {
      const problem = problemOf(error, log);
      return { id: decision.id, object: decision.object, httpStatus: problem.status, problem };
    }
  }
}

function named(verdict: Submission<BulkVerdict>): Chosen {
  const parts = (verdict.draft.items ?? []).slice(0, MOST_ITEMS).map((item) => partOf(NamedItem, item));
  verdict.accept(parts.flatMap(({ faults }, index) => faultsUnder(`/items/${index}`, faults)));
  const items = parts.map(({ draft: { object = '', id = '', revision } }) => ({
    object: object.toLowerCase(),
    id: id.toLowerCase(),
    revision,
  }));
  return { items, next: null };
}

function partOf<Dto extends object>(Class: new () => Dto, value: Json): Pick<Submission<Dto>, 'draft' | 'faults'> {
  if (!isJsonObject(value)) return { draft: {}, faults: [{ pointer: '', detail: 'must be an object' }] };
  return Submission.of(Class, Buffer.from(JSON.stringify(value)));
}

function faultsOfChoice({ draft, faults }: Submission<BulkVerdict>): Fault[] {
  if (!draft.items) {
    const isMissing = !draft.filter && !faults.some(({ pointer }) => pointer === '/filter');
    return isMissing ? [{ pointer: '/items', detail: 'is required, or else filter' }] : [];
  }
  const tooMany = { pointer: '/items', detail: `may have ${MOST_ITEMS} items at most` };
  return [
    ...(draft.items.length > MOST_ITEMS ? [tooMany] : []),
    ...(['filter', 'position', 'cursor'] as const).flatMap((name) =>
      draft[name] ? { pointer: `/${name}`, detail: 'must not be given beside items' } : [],
    ),
  ];
}
