import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { FastifyReply } from 'fastify';
import { faultsOfSeal, type Seal, type Step, type VaultReport } from '#libs/audit';
import { type Scope, StoredRecord } from '#libs/backup';
import { faultsUnder, Refusal } from '#libs/vault';
import { Document } from '../http/fields.js';
import type { Submission } from '../http/submission.js';
import { Shutdown } from '../shutdown.js';

export class Verification {
  @Document({ optional: true, description: 'An earlier seal, to compare the log with.', example: null })
  seal?: Seal;
}

export function scopeOf(verification: Submission<Verification>): Scope {
  const { seal } = verification.draft;
  return verification.accept(seal && faultsUnder('/seal', faultsOfSeal(seal)));
}

/** Its first step has been taken, so what cannot be verified at all has been refused. */
export class Verify extends Query<AsyncIterable<Step>> {
  constructor(readonly scope: Scope) {
    super();
  }
}

@QueryHandler(Verify)
export class VerifyHandler implements IQueryHandler<Verify> {
  constructor(
    private readonly record: StoredRecord,
    private readonly shutdown: Shutdown,
  ) {}

  async execute({ scope }: Verify): Promise<AsyncIterable<Step>> {
    const steps = this.record.verify(scope);
    const first = await steps.next();
    const { signal } = this.shutdown;
    return (async function* () {
      if (!first.done) yield first.value;
      for await (const step of steps) {
        if (signal.aborted) throw new Refusal('unavailable', 'The server is stopping.');
        yield step;
      }
    })();
  }
}

/** It stops verifying once nobody waits for the answer. */
export async function reportAmong(steps: AsyncIterable<Step>, reply: FastifyReply): Promise<VaultReport> {
  for await (const step of steps) {
    if ('report' in step) return step.report;
    if (reply.raw.destroyed) break;
  }
  throw new Refusal('unreadable', 'The client has gone.');
}
