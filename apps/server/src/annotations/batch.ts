import { Injectable } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { FastifyBaseLogger } from 'fastify';
import { type Fault, objectIdOf } from '#libs/vault';
import { httpStatusOf } from '../http/answers.js';
import { type Caller, callerOf } from '../http/authentication.js';
import { LARGEST_DOCUMENT, MIB, tooLarge } from '../http/body.js';
import { InstitutionCode, Text, Uuid } from '../http/fields.js';
import { problemOf } from '../http/problems.js';
import { Submission } from '../http/submission.js';
import { Gate } from '../trust/gate.js';
import { NewAnnotation, PostAnnotation } from './post-annotation.js';

export const LARGEST_BATCH = 64 * MIB;
/** Some groups are checked while another is being committed. */
const GROUPS = { lines: 100, atOnce: 5 };

class BatchLine extends NewAnnotation {
  @Uuid({ optional: true })
  object?: string;

  @InstitutionCode({ optional: true })
  institution?: string;

  @Text({ optional: true, maxLength: 4000 })
  localId?: string;

  @Text({ optional: true })
  idempotencyKey?: string;
}

interface Line {
  readonly line: number;
  readonly bytes: Buffer;
}

/** Posts each line of NDJSON by itself. Lines share commits, and those for one object keep their order. */
@Injectable()
export class AnnotationBatch {
  constructor(
    private readonly commands: CommandBus,
    private readonly gate: Gate,
  ) {}

  /** @param batchKey stands in, together with a line's number, for the idempotency key of a line that has none */
  async *answers(caller: Caller, body: Buffer, log: FastifyBaseLogger, batchKey?: string): AsyncGenerator<string> {
    const underWay: Promise<string>[] = [];
    try {
      for (const lines of linesOf(body)) {
        const current = caller.refreshed().then(callerOf);
        const answers = Promise.all(lines.map((line) => this.answer(current, line, log, batchKey)));
        underWay.push(answers.then((all) => all.map((answer) => `${JSON.stringify(answer)}\n`).join('')));
        await Promise.allSettled([current]);
        if (underWay.length === GROUPS.atOnce) yield* underWay.splice(0, 1);
      }
      yield* underWay;
    } finally {
      await Promise.all(underWay);
    }
  }

  private async answer(
    current: Promise<Caller>,
    { line, bytes }: Line,
    log: FastifyBaseLogger,
    batchKey?: string,
  ): Promise<object> {
    try {
      const caller = await current;
      await this.gate.limits.charge(caller.agent, caller.credentials.address);
      if (bytes.length > LARGEST_DOCUMENT) throw tooLarge('A line', LARGEST_DOCUMENT);
      const submission = Submission.of(BatchLine, bytes);
      const { object, institution = '', localId = '' } = submission.draft;
      const idempotencyKey = submission.draft.idempotencyKey ?? (batchKey && `${batchKey}\n${line}`);
      const id = object?.toLowerCase() ?? objectIdOf(institution, localId);

      const command = new PostAnnotation(caller, id, submission.with(faultsOfAddress(submission)), {
        idempotencyKey,
      });
      const written = await this.commands.execute(command);
      return { line, httpStatus: httpStatusOf(written), ...written.receipt };
    } catch (error) {
      const problem = problemOf(error, log);
      return { line, httpStatus: problem.status, problem };
    }
  }
}

function faultsOfAddress({ draft: { object, institution, localId }, faults }: Submission<BatchLine>): Fault[] {
  if (faults.some(({ pointer }) => pointer === '/institution' || pointer === '/localId')) return [];
  if (!object)
    return institution && localId
      ? []
      : [{ pointer: '/object', detail: 'is required, or else both institution and localId' }];
  return (institution ?? localId)
    ? [{ pointer: '/object', detail: 'must not be given beside institution or localId' }]
    : [];
}

/** In groups. A blank line is counted, and gets no answer. */
function* linesOf(body: Buffer): Generator<Line[]> {
  let group: Line[] = [];
  for (let start = 0, line = 1; start < body.length; line++) {
    const lineFeed = body.indexOf(0x0a, start);
    const end = lineFeed < 0 ? body.length : lineFeed;
    const bytes = end > start ? body.subarray(start, end) : undefined;
    start = end + 1;
    if (!bytes?.some((byte) => byte > 0x20) || group.push({ line, bytes }) < GROUPS.lines) continue;
    yield group;
    group = [];
  }
  if (group.length > 0) yield group;
}
