import { type Kysely, type RawBuilder, type SelectQueryBuilder, sql } from 'kysely';
import { map, merge, type Observable, Subject } from 'rxjs';
import { connect, jsonOf, Signals } from '#libs/database';
import type { ChainedEvent, ErasableEvent } from '../chain.js';
import { type EventLog, firstOfAppend, type LogRange, type Position, type RecordedEvent } from '../event-log.js';
import type { Batcher } from './batcher.js';
import { Continuity } from './continuity.js';
import { type Append, groupCommit } from './group-commit.js';
import { loadEvents } from './load.js';
import { migrate } from './migrate.js';
import { fromRow, type LogTables } from './rows.js';
import { groupedReads, type StreamRead } from './stream-reads.js';

const PAGE_BYTES = 4 * 2 ** 20;

/** Positions are whole numbers, given under one lock that is held until commit, so commit order is their order. */
export class PostgresEventLog implements EventLog {
  readonly start = '0';
  readonly appended$: Observable<void>;
  private readonly appendedHere$ = new Subject<void>();
  private readonly appends: Batcher<Append, Position>;
  private readonly reads: Batcher<StreamRead, RecordedEvent[]>;

  /** @param hot serves appends and stream reads, which thus never queue behind a scan */
  private constructor(
    private readonly hot: Kysely<LogTables>,
    private readonly scans: Kysely<LogTables>,
    private readonly signals: Signals<'appended'>,
    private readonly continuity: Continuity,
  ) {
    this.appended$ = merge(this.appendedHere$, signals.listening$, signals.heard$.pipe(map(() => undefined)));
    this.appends = groupCommit(hot, signals);
    this.reads = groupedReads(hot);
  }

  /**
   * Opens the log in a database, creating or migrating it as needed.
   *
   * @param onRewound hears if the log turns out to have lost events, after which it is of no more use to this process
   */
  static async open(
    databaseUrl: string,
    onRewound: (error: Error) => void = () => undefined,
  ): Promise<PostgresEventLog> {
    const continuity = new Continuity(onRewound);
    const { admit } = continuity;
    const log = new PostgresEventLog(
      connect(databaseUrl, { connections: 2, prepares: () => true, reusesPlans: true, admit }),
      connect(databaseUrl, { connections: 4, prepares: (text) => text.startsWith('select'), admit }),
      new Signals(databaseUrl, 'hvault_log'),
      continuity,
    );
    try {
      await migrate(log.scans);
      return log;
    } catch (error) {
      await log.close();
      throw error;
    }
  }

  async append(events: readonly ChainedEvent[]): Promise<Position> {
    const first = firstOfAppend(events);
    const position = await this.appends.submit({ stream: first.stream, firstRevision: first.revision, events });
    this.continuity.saw({ position, id: (events.at(-1) ?? first).id });
    this.appendedHere$.next();
    return position;
  }

  async load(pages: AsyncIterable<readonly ErasableEvent[]>): Promise<void> {
    await loadEvents(this.scans, pages);
    this.appendedHere$.next();
  }

  async isHalfLoaded(): Promise<boolean> {
    return false;
  }

  async curtailedStreams(): Promise<string[]> {
    return [];
  }

  async readStream(stream: string, fromRevision = 0, limit?: number): Promise<RecordedEvent[]> {
    const events = await this.reads.submit({ stream, from: fromRevision, limit });
    this.continuity.saw(events.at(-1));
    return events;
  }

  async readAll(range: LogRange, limit: number): Promise<RecordedEvent[]> {
    // Whatever the sizes have been changed to, the sum only grows, so a page has no holes.
    const size = sql`greatest(data_bytes, 0)`;
    const events = range.types
      ? this.scans
          .selectFrom('hvault.events')
          .where('position', '=', sql<Position>`any(array(${firstOfTypes(range, limit)}))`)
      : this.within(range);
    const page = events
      .selectAll()
      .select(sql<number>`sum(${size}) over (order by position rows unbounded preceding) - ${size}`.as('bytes_before'))
      .orderBy('position')
      .limit(limit);
    const rows = await this.scans
      .selectFrom(page.as('page'))
      .selectAll()
      .where('bytes_before', '<', PAGE_BYTES)
      .orderBy('position')
      .execute();
    this.continuity.saw(rows.at(-1));
    return rows.map(fromRow);
  }

  async count(range: LogRange): Promise<number> {
    // The positions have no gaps, so counting every type is a subtraction.
    if (!range.types) return Math.max(0, this.compare(range.until ?? (await this.head()), range.after));
    const { count } = await this.within(range)
      .select((eb) => eb.fn.countAll<string>().as('count'))
      .executeTakeFirstOrThrow();
    return Number(count);
  }

  async head(): Promise<Position> {
    const newest = await this.scans
      .selectFrom('hvault.events')
      .select(['position', 'id'])
      .orderBy('position', 'desc')
      .limit(1)
      .executeTakeFirst();
    this.continuity.saw(newest);
    return newest?.position ?? this.start;
  }

  compare(a: Position, b: Position): number {
    return Number(a) - Number(b);
  }

  isPosition(text: string): boolean {
    return /^\d{1,15}$/.test(text);
  }

  async close(): Promise<void> {
    await Promise.all([this.appends.idle(), this.reads.idle()]);
    this.appendedHere$.complete();
    await Promise.all([this.hot.destroy(), this.scans.destroy(), this.signals.close()]);
  }

  private within({ after, until, types }: LogRange): SelectQueryBuilder<LogTables, 'hvault.events', object> {
    let events = this.scans.selectFrom('hvault.events').where('position', '>', after);
    if (until) events = events.where('position', '<=', until);
    if (types) events = events.where('type', 'in', types);
    return events;
  }
}

/**
 * Walks the index once for each type. Asked plainly, a planner without fresh statistics would sort all that is left of the log
 * for each page, or search it all for a rare type.
 */
function firstOfTypes({ after, until, types }: LogRange, limit: number): RawBuilder<unknown> {
  return sql`
    select position from json_array_elements_text(${jsonOf([...new Set(types)])}) as wanted (name), lateral (
      select position from hvault.events
      where type = any(array[name]) and position > ${after} and position <= ${until ?? String(Number.MAX_SAFE_INTEGER)}
      order by type, position limit ${limit}
    ) as found order by position limit ${limit}`;
}
