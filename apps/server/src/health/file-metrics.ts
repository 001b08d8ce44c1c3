import { Injectable } from '@nestjs/common';
import { Counter, type Registry } from 'prom-client';
import { DepositSteward } from '#libs/deposits';
import { Damage, FixityChecker, FixityRounds } from '#libs/fixity';

export type Reading = readonly [name: string, help: string, value: number | undefined];

@Injectable()
export class FileMetrics {
  constructor(
    private readonly checker: FixityChecker,
    private readonly rounds: FixityRounds,
    private readonly damage: Damage,
    private readonly steward: DepositSteward,
  ) {}

  countIn(registry: Registry): void {
    const checks = new Counter({
      name: 'hvault_fixity_checks_total',
      help: 'Stored files that this process has checked.',
      labelNames: ['outcome'],
      registers: [registry],
    });
    for (const outcome of ['success', 'fail']) checks.inc({ outcome }, 0);
    this.checker.results$.subscribe(({ why }) => checks.inc({ outcome: why ? 'fail' : 'success' }));
  }

  /** Of the whole vault. */
  async readings(): Promise<Reading[]> {
    const [damaged, round, deposits] = await Promise.all([
      this.damage.list(),
      this.rounds.newest(),
      this.steward.list(),
    ]);
    return [
      ['fixity_failing_files', 'Stored files that failed their last check.', damaged.length],
      [
        'fixity_round_ended_timestamp_seconds',
        'When the newest round of checks ended, if it has.',
        round?.result && Date.parse(round.result.endedAt) / 1000,
      ],
      [
        'deposits_held',
        'Deposits that wait for a virus scan.',
        deposits.filter(({ state }) => state === 'held').length,
      ],
    ];
  }
}
