import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import type { Position } from '#libs/event-log';
import type { View, ViewDb } from '#libs/projector';
import { searchTables } from '../tables.js';
import { doubtChanged, resolveMentions } from './resolving.js';
import { SearchIndex } from './search-index.js';

/** Few enough that indexing them does not hold up requests for long. */
const ROWS_AT_ONCE = 1000;
/** Less waste than this is not worth reading everything again. */
const WASTE_BORNE = 10_000;

/** How far a generation has come. */
interface Mark {
  readonly generation: string;
  readonly serial: string;
  readonly entitySerial: string;
}

export interface Freshness {
  readonly minPosition?: Position;
  /** It decides which IRIs are those of the vault's entities. */
  readonly baseUrl: string;
}

/** Keeps an index in step with the search view. It reads nothing until it is asked, and then only what has changed. */
export class Mirror {
  private index = new SearchIndex();
  private mark?: Mark & Pick<Freshness, 'baseUrl'>;
  private baseUrl = '';
  private loading: Promise<unknown> = Promise.resolve();
  private nextLoad?: Promise<void>;

  constructor(private readonly view: View) {}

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
      const isInStep = isDeepStrictEqual({ ...(await markOf(db)), baseUrl }, this.mark);
      return isInStep ? { result: await read(this.index, db) } : undefined;
    });
    if (answer) return answer.result;
    // Those who wait for a load hold no connection meanwhile.
    await this.catchUp(needed);
    return this.view.readFrom(needed, (db) => read(this.index, db));
  }

  /** Loads run one at a time, and all who come during one share the next. */
  private catchUp(needed: Position): Promise<void> {
    if (this.nextLoad) return this.nextLoad;
    const load = this.loading.then(() => {
      this.nextLoad = undefined;
      return this.view.readFrom(needed, (db) => this.load(db));
    });
    this.loading = Promise.allSettled([load]);
    return (this.nextLoad = load);
  }

  private async load(db: ViewDb): Promise<void> {
    const mark = { ...(await markOf(db)), baseUrl: this.baseUrl };
    const isWasteful = this.index.waste > Math.max(WASTE_BORNE, this.index.size);
    const from = mark.generation === this.mark?.generation && !isWasteful ? this.mark.serial : undefined;
    const index = from === undefined ? new SearchIndex() : this.index;

    for (let after = from ?? '0'; BigInt(after) < BigInt(mark.serial);) {
      const changes = await searchTables(db)
        .selectFrom((eb) =>
          eb
            .selectFrom('_changes')
            .selectAll()
            .where('serial', '>', after)
            .orderBy('serial')
            .limit(ROWS_AT_ONCE)
            .as('c'),
        )
        // With its limit, the planner cannot turn this into a scan of all documents.
        .leftJoinLateral(
          (eb) =>
            eb
              .selectFrom('document')
              .select(['sort_key', 'entry'])
              .whereRef('document.id', '=', 'c.id')
              .limit(1)
              .as('d'),
          (join) => join.onTrue(),
        )
        .select(['c.id', 'serial', 'sort_key', 'entry'])
        .orderBy('serial')
        .execute();
      for (const { id, sort_key, entry } of changes) {
        if (entry) index.put({ id, sort_key: sort_key ?? '', entry });
        else index.remove(id);
      }
      after = changes.at(-1)?.serial ?? mark.serial;
    }

    if (this.mark && index === this.index) {
      const { baseUrl, entitySerial } = this.mark;
      if (baseUrl !== mark.baseUrl) index.mentions.doubt();
      else if (entitySerial !== mark.entitySerial) await doubtChanged(db, index.mentions, entitySerial, baseUrl);
    }
    if (mark.entitySerial !== '0') await resolveMentions(db, index.mentions, mark.baseUrl);
    [this.index, this.mark] = [index, mark];
  }
}

function markOf(db: ViewDb): Promise<Mark> {
  return searchTables(db)
    .selectFrom('_changes')
    .select([sql<string>`current_schema()`.as('generation'), sql<string>`coalesce(max(serial), 0)::text`.as('serial')])
    .select(sql<string>`(select coalesce(max(serial), 0)::text from _entity_changes)`.as('entitySerial'))
    .executeTakeFirstOrThrow();
}
