import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustRecordFor, readsEverything } from '#libs/access';
import { nearestInstant, parseInstant } from '#libs/dates';
import { Vault } from '#libs/streams';
import { type Fault, OUTCOMES, type PreservationAct, refuseIfWithdrawn } from '#libs/vault';
import { findEventType, whyNoEventType } from '#projections/premis';
import type { Receipt } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { OneOf, Text } from '../http/fields.js';
import { withKey } from '../http/idempotency.js';
import type { Submission } from '../http/submission.js';
import { appendOnce } from '../objects/append-once.js';
import type { Conditions } from '../objects/if-match.js';

const LONGEST_DETAIL = 20_000;
/** For a date in a time zone that is ahead, and for a clock that is. */
const LEEWAY_MS = 24 * 60 * 60 * 1000;

export class NewPremisEvent {
  @Text({ maxLength: 200, description: 'A Library of Congress code, label or URI.', example: 'fixity check' })
  type!: string;

  @Text({
    maxLength: 100,
    description: 'When it happened, with its offset. A bare date stands for its first moment in UTC.',
    example: '2025-03-31T16:30:00+02:00',
  })
  dateTime!: string;

  @OneOf(OUTCOMES, { example: 'success' })
  outcome!: PreservationAct['outcome'];

  @Text({
    optional: true,
    mayBeBlank: true,
    maxLength: LONGEST_DETAIL,
    description: 'What was done. It is as public as the object.',
    example: 'SHA-256 of the master file',
  })
  detail?: string;

  @Text({
    optional: true,
    mayBeBlank: true,
    maxLength: LONGEST_DETAIL,
    description: 'What came of it. It is as public as the object.',
    example: 'Unchanged',
  })
  outcomeDetail?: string;
}

/** `id` is the event's. `revision` is that of its object. */
export type EventReceipt = Receipt & { readonly object: string };

export class RecordPremisEvent extends Command<EventReceipt> {
  constructor(
    readonly caller: Caller,
    readonly objectId: string,
    readonly event: Submission<NewPremisEvent>,
    readonly conditions: Conditions,
  ) {
    super();
  }
}

@CommandHandler(RecordPremisEvent)
export class RecordPremisEventHandler implements ICommandHandler<RecordPremisEvent> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, objectId, event, conditions }: RecordPremisEvent): Promise<EventReceipt> {
    const act = actOf(event);
    const origin = withKey(caller.origin, conditions.idempotencyKey, act);
    const request = { objectId, origin, ifMatch: conditions.ifMatch };
    const { eventId: id = '', ...receipt } = await appendOnce(this.vault, request, (object) => {
      mustRecordFor(caller.agent, knownTo(caller.agent, object).institution);
      // Preserving, or destroying, goes on after a withdrawal.
      if (!readsEverything(caller.agent)) refuseIfWithdrawn(object);
      return [{ type: 'PreservationRecorded', data: act }];
    });
    return { id, ...receipt, object: objectId };
  }
}

function actOf(submission: Submission<NewPremisEvent>): PreservationAct {
  const { type: term, dateTime: written } = submission.draft;
  const type = findEventType(term ?? '')?.code;
  const dateTime = parseInstant(written?.trim() ?? '', 'first');
  const faults: Fault[] = [];
  if (term && !type) faults.push({ pointer: '/type', detail: whyNoEventType(term) });
  if (written && !dateTime) faults.push({ pointer: '/dateTime', detail: whyNoInstant(written) });
  if (dateTime && Date.parse(dateTime) > Date.now() + LEEWAY_MS)
    faults.push({ pointer: '/dateTime', detail: 'lies in the future, and an event is recorded once it has happened' });

  const { dateTime: writtenAs, outcome, detail, outcomeDetail } = submission.accept(faults);
  return {
    type: type ?? '',
    dateTime: dateTime ?? '',
    writtenAs,
    outcome,
    detail: detail || undefined,
    outcomeDetail: outcomeDetail || undefined,
  };
}

function whyNoInstant(text: string): string {
  const nearest = nearestInstant(text);
  const expected =
    'must be a date or an RFC 3339 time with its offset, such as 2025-03-31 or 2025-03-31T16:30:00+02:00';
  return nearest ? `${expected}; the nearest is ${nearest}` : expected;
}
