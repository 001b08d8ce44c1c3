import { Subject } from 'rxjs';
import type { Locks } from '#libs/database';
import { type LogRange, pagesOf, type Position } from '#libs/event-log';
import { FirstSeen } from '#libs/first-seen';
import { Lane } from '#libs/lane';
import type { Originals } from '#libs/originals';
import type { Outcome, Vault } from '#libs/streams';
import {
  beginFixityRound,
  contentsOf,
  FIXITY_STREAM,
  type FixityRound,
  type FixityRoundEvent,
  type FixityTally,
  objectIdIn,
  type Origin,
  storedVersions,
  SYSTEM_AGENT,
} from '#libs/vault';
import type { FixityChecker } from './checker.js';

export interface RoundSettings {
  /** Between the beginnings of two rounds. At 0, one begins only when it is asked for. */
  readonly days: number;
  /** Whether it works only on a round that it has been asked for itself. */
  readonly temporary: boolean;
  readonly locks: Locks;
  readonly stopping: AbortSignal;
  readonly warn: (message: string) => void;
}

const DAY = 86_400_000;
const LOOK_MS = 60_000;
const SYSTEM: Origin = { agent: SYSTEM_AGENT, source: 'system' };

/** Checks every stored file of the vault. One process at a time does, and another takes over where a dead one left off. */
export class FixityRounds {
  private readonly lane: Lane;
  private readonly asked$ = new Subject<void>();
  private lookAt: number;
  private withoutFiles: Position;

  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    private readonly checker: FixityChecker,
    private readonly settings: RoundSettings,
  ) {
    this.lookAt = settings.temporary ? Infinity : 0;
    this.withoutFiles = vault.log.start;
    this.lane = new Lane(
      () => this.look().then(() => false),
      (message) => settings.warn(`The fixity check is held up: ${message}`),
    );
  }

  start(): void {
    this.lane.start(this.asked$);
  }

  stop(): Promise<void> {
    return this.lane.stop();
  }

  /** It joins a round that is under way. */
  async begin(origin: Origin): Promise<Outcome<FixityRound | undefined, FixityRoundEvent>> {
    const outcome = await this.vault.fixityRounds.execute(FIXITY_STREAM, origin, beginFixityRound);
    this.lookAt = 0;
    this.asked$.next();
    return outcome;
  }

  newest(): Promise<FixityRound | undefined> {
    return this.vault.fixityRounds.load(FIXITY_STREAM);
  }

  /** The first round is counted from the first file. */
  async dueAt(round: FixityRound | undefined): Promise<Date | undefined> {
    const { days } = this.settings;
    const since = days > 0 && (round?.beganAt ?? (await this.timeOfFirstFile()));
    return since ? new Date(Date.parse(since) + days * DAY) : undefined;
  }

  private async look(): Promise<void> {
    if (Date.now() < this.lookAt) return;
    const { locks, stopping, days } = this.settings;
    this.lookAt = Date.now() + Math.min(LOOK_MS, days * DAY || LOOK_MS);
    const last = await this.newest();
    const isWanted = (!!last && !last.result) || Number(await this.dueAt(last)) <= Date.now();
    const lock = isWanted && (await locks.tryTake('hvault fixity'));
    if (!lock) return;
    try {
      const { fixityRounds } = this.vault;
      const { state: round } = await fixityRounds.execute(FIXITY_STREAM, SYSTEM, (now) =>
        now?.beganAt === last?.beganAt && (!last || last.result) ? beginFixityRound(now) : [],
      );
      if (!round || round.result) return;
      const origin: Origin = { agent: round.agent, source: round.agent === SYSTEM_AGENT ? 'system' : 'api' };
      const data = await this.checkAll(round, origin, AbortSignal.any([stopping, lock.lost]));
      await fixityRounds.execute(FIXITY_STREAM, origin, (now) =>
        now?.result ? [] : [{ type: 'FixityRoundEnded', data }],
      );
    } finally {
      lock.release();
    }
  }

  private async checkAll({ beganAt }: FixityRound, origin: Origin, stopping: AbortSignal): Promise<FixityTally> {
    const tally = { objects: 0, files: 0, failures: 0 };
    for await (const id of this.objectsWithFiles()) {
      const object = await this.vault.objects.glance(id);
      if (!object) continue;
      const { checkedAt = '', damaged } = object.files;
      const digests = new Set(
        storedVersions(object.files)
          .flatMap(contentsOf)
          .map(({ sha256 }) => sha256),
      );
      const results =
        checkedAt > beganAt
          ? [...digests].map((sha256) => ({ why: damaged.get(sha256) }))
          : await this.checker.checkFiles(object, origin, stopping);
      tally.objects++;
      tally.files += results.length;
      tally.failures += results.filter(({ why }) => why).length;
    }
    return tally;
  }

  private async *objectsWithFiles(): AsyncGenerator<string> {
    const { log } = this.vault;
    const range: LogRange = { after: log.start, until: await log.head(), types: ['FileStored'] };
    const scratch = await this.originals.scratch();
    try {
      const seen = new FirstSeen(scratch, await log.count(range));
      for await (const page of pagesOf(log, range))
        for (const { stream } of page) if (!seen.meet(stream, '+')) yield objectIdIn(stream) ?? '';
    } finally {
      await scratch.close();
    }
  }

  private async timeOfFirstFile(): Promise<string | undefined> {
    const { log } = this.vault;
    const until = await log.head();
    const [first] = await log.readAll({ after: this.withoutFiles, until, types: ['FileStored'] }, 1);
    if (!first) this.withoutFiles = until;
    return first?.time;
  }
}
