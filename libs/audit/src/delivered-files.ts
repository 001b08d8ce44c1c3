import { type EventLog, type RecordedEvent, Tail } from '#libs/event-log';
import { BRINGING_TYPES, digestsIn } from './holdings.js';

/** The files of objects and of imports, whether or not they are still there. It gets past a damaged event. */
export class DeliveredFiles {
  private readonly namedBy = new Map<string, Pick<RecordedEvent, 'stream' | 'revision'>>();
  private readonly tail: Tail;

  constructor(private readonly log: EventLog) {
    this.tail = new Tail(log, BRINGING_TYPES, (event) => {
      const place = { stream: event.stream, revision: event.revision };
      for (const sha256 of digestsIn(event)) if (!this.namedBy.has(sha256)) this.namedBy.set(sha256, place);
    });
  }

  /** The first event that names the file. */
  async eventOf(sha256: string): Promise<RecordedEvent | undefined> {
    if (!this.namedBy.has(sha256)) await this.tail.catchUp();
    const place = this.namedBy.get(sha256);
    return place && (await this.log.readStream(place.stream, place.revision, 1))[0];
  }

  /** The digest of the file that came last. */
  async newest(): Promise<string | undefined> {
    await this.tail.catchUp();
    return [...this.namedBy.keys()].at(-1);
  }
}
