import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import type { Position } from '#libs/event-log';
import { mapPolitely, type View, type ViewDb } from '#libs/projector';
import { Refusal } from '#libs/vault';
import type { Entry } from '../document.js';
import { searchTables } from '../tables.js';
import { doubtChanged, resolveMentions } from './resolving.js';
import { SearchIndex } from './search-index.js';

/** Few enough that indexing them does not hold up requests for long. */
const ROWS_AT_ONCE = 1000;
/** Less waste than this is not worth reading everything again. */
const WASTE_BORNE = 10_000;

/** How far a generation has come. */
interface Mark extends Pick<Freshness, 'baseUrl'> {
  readonly generation: string;
  readonly serial: string;
  readonly entitySerial: string;
}

interface Marked {
  readonly index: SearchIndex;
  readonly mark: Mark;
}

/** Without an entry, the object has gone. */
interface Change {
  readonly id: string;
  readonly serial: string;
  readonly sort_key: string | null;
  readonly entry: Entry | null;
}

export interface Freshness {
  readonly minPosition?: Position;
  /** It decides which IRIs are those of the vault's entities. */
  readonly baseUrl: string;
}

/** Keeps an index in step with the search view. Whenever it is asked, it reads what has changed. */
export class Mirror {
  private held?: Marked;
  /** A copy without waste, which the next load brings up to date and puts in its place. */
  private compact?: Marked;
  private isCompacting = false;
  private baseUrl = '';
  private loading: Promise<unknown> = Promise.resolve();
  private nextLoad?: Promise<SearchIndex>;

  /** @param stopping ends the reading of a backlog, which may take a minute */
  constructor(
    private readonly view: View,
    private readonly stopping: AbortSignal,
    private readonly wasteBorne = WASTE_BORNE,
  ) {}

  /**
   * Hands over an index that has all that `View.read` would have shown when this was called. The tables may be newer
   * still. The index may change as soon as `read` awaits something.
   */
  async read<Result>(
    { minPosition, baseUrl }: Freshness,
    read: (index: SearchIndex, db: ViewDb) => Promise<Result>,
  ): Promise<Result> {
    this.baseUrl = baseUrl;
    const needed = await this.view.needed(minPosition);
    const answer = await this.view.readFrom(needed, async (db) => {
      const mark = await markOf(db, baseUrl);
      return this.held && isDeepStrictEqual(mark, this.held.mark)
        ? { result: await read(this.held.index, db) }
        : undefined;
    });
    if (answer) return answer.result;
    // Those who wait for a load hold no connection meanwhile.
    const index = await this.catchUp(needed);
    return this.view.readFrom(needed, (db) => read(index, db));
  }

  /** Loads run one at a time, and all who come during one share the next. */
  private catchUp(needed: Position): Promise<SearchIndex> {
    if (this.nextLoad) return this.nextLoad;
    const load = this.loading.then(() => {
      this.nextLoad = undefined;
      return this.view.readFrom(needed, (db) => this.load(db));
    });
    this.loading = Promise.allSettled([load]).then(() => undefined);
    return (this.nextLoad = load);
  }

  private async load(db: ViewDb): Promise<SearchIndex> {
    const mark = await markOf(db, this.baseUrl);
    // The index of an earlier generation is let go at once, so that the two need no room together.
    if (this.held?.mark.generation !== mark.generation) this.held = undefined;
    const known = this.compact?.mark.generation === mark.generation ? this.compact : this.held;
    this.compact = undefined;
    this.held = await advanced(known, mark, db, this.stopping);
    const { index } = this.held;
    if (index.waste > Math.max(this.wasteBorne, index.size) && !this.isCompacting && !this.compact)
      void this.makeCompact();
    return index;
  }

  /** Searches go on in the old index meanwhile. If this fails, a later load begins it again. */
  private async makeCompact(): Promise<void> {
    this.isCompacting = true;
    const [made] = await Promise.allSettled([
      this.view.read(undefined, async (db) => advanced(undefined, await markOf(db, this.baseUrl), db, this.stopping)),
    ]);
    if (made.status === 'fulfilled') this.compact = made.value;
    this.isCompacting = false;
  }
}

/** Brings an index up to the mark, or fills a new one. */
async function advanced(known: Marked | undefined, mark: Mark, db: ViewDb, stopping: AbortSignal): Promise<Marked> {
  const { index = new SearchIndex(), mark: from } = known ?? {};
  const { baseUrl } = mark;
  const apply = ({ id, sort_key, entry }: Change): void =>
    entry ? index.put({ id, sort_key: sort_key ?? '', entry }) : index.remove(id);

  for (let after = from?.serial ?? '0'; BigInt(after) < BigInt(mark.serial);) {
    const changes = await changesAfter(db, after);
    // A few changes go in at once, for a search waits. A backlog gives way to other requests, and to a shutdown.
    if (changes.length < ROWS_AT_ONCE) changes.forEach(apply);
    else if (stopping.aborted) throw new Refusal('unavailable', 'The server is stopping.');
    else await mapPolitely(changes, apply);
    after = changes.at(-1)?.serial ?? mark.serial;
  }

  if (from && from.baseUrl !== baseUrl) index.mentions.doubt();
  else if (from && from.entitySerial !== mark.entitySerial)
    await doubtChanged(db, index.mentions, from.entitySerial, baseUrl);
  if (mark.entitySerial !== '0') await resolveMentions(db, index.mentions, baseUrl);
  return { index, mark };
}

function changesAfter(db: ViewDb, serial: string): Promise<Change[]> {
  return (
    searchTables(db)
      .selectFrom((eb) =>
        eb
          .selectFrom('_changes')
          .selectAll()
          .where('serial', '>', serial)
          .orderBy('serial')
          .limit(ROWS_AT_ONCE)
          .as('c'),
      )
      // With its limit, the planner cannot turn this into a scan of all documents.
      .leftJoinLateral(
        (eb) =>
          eb.selectFrom('document').select(['sort_key', 'entry']).whereRef('document.id', '=', 'c.id').limit(1).as('d'),
        (join) => join.onTrue(),
      )
      .select(['c.id', 'serial', 'sort_key', 'entry'])
      .orderBy('serial')
      .execute()
  );
}

async function markOf(db: ViewDb, baseUrl: string): Promise<Mark> {
  const reached = await searchTables(db)
    .selectFrom('_changes')
    .select([sql<string>`current_schema()`.as('generation'), sql<string>`coalesce(max(serial), 0)::text`.as('serial')])
    .select(sql<string>`(select coalesce(max(serial), 0)::text from _entity_changes)`.as('entitySerial'))
    .executeTakeFirstOrThrow();
  return { baseUrl, ...reached };
}
