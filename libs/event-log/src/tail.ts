import type { EventLog, Position, RecordedEvent } from './event-log.js';
import { pagesOf } from './pages.js';

/** Tells of each event of some types once and in order, from the start of the log, as far as it is asked to look. */
export class Tail {
  private scanned: Position;
  private looking: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly log: EventLog,
    private readonly types: readonly string[],
    private readonly note: (event: RecordedEvent) => void,
  ) {
    this.scanned = log.start;
  }

  /** One look at a time. Each caller hears of its own look's failure only. */
  catchUp(): Promise<void> {
    const look = this.looking.then(() => this.look());
    this.looking = look.catch(() => undefined);
    return look;
  }

  private async look(): Promise<void> {
    const { log, types, scanned: after } = this;
    const until = await log.head();
    if (log.compare(after, until) >= 0) return;
    for await (const page of pagesOf(log, { after, until, types })) {
      for (const event of page) this.note(event);
      this.scanned = page.at(-1)?.position ?? this.scanned;
    }
    this.scanned = until;
  }
}
