import { sql } from 'kysely';
import type { Position } from '#libs/event-log';
import type { View, ViewDb } from '#libs/projector';
import { searchTables } from '../tables.js';
import { SearchIndex } from './search-index.js';

/** Few enough that indexing them does not hold up requests for long. */
const ROWS_AT_ONCE = 1000;
/** Less waste than this is not worth reading everything again. */
const WASTE_BORNE = 10_000;

/** How far a generation has come. */
interface Mark {
  readonly generation: string;
  readonly serial: string;
}

/** Keeps an index in step with the search view. It reads nothing until it is asked, and then only what has changed. */
export class Mirror {
  private index = new SearchIndex();
  private mark?: Mark;
  private loading: Promise<unknown> = Promise.resolve();
  private nextLoad?: Promise<void>;

  constructor(private readonly view: View) {}

  /**
   * Hands over an index that has all that `View.read` would have shown when this was called. The tables may be newer
   * still. The index may change as soon as `read` awaits something.
   */
  async read<Result>(
    minPosition: Position | undefined,
    read: (index: SearchIndex, db: ViewDb) => Promise<Result>,
  ): Promise<Result> {
    const answer = await this.view.read(minPosition, async (db) => {
      const { generation, serial } = await markOf(db);
      const isInStep = generation === this.mark?.generation && serial === this.mark.serial;
      return isInStep ? { result: await read(this.index, db) } : undefined;
    });
    if (answer) return answer.result;
    // Those who wait for a load hold no connection meanwhile.
    await this.catchUp();
    return this.view.read(minPosition, (db) => read(this.index, db));
  }

  /** Loads run one at a time, and all who come during one share the next. */
  private catchUp(): Promise<void> {
    if (this.nextLoad) return this.nextLoad;
    const load = this.loading.then(() => {
      this.nextLoad = undefined;
      return this.view.read(undefined, (db) => this.load(db));
    });
    this.loading = Promise.allSettled([load]);
    return (this.nextLoad = load);
  }

  private async load(db: ViewDb): Promise<void> {
    const mark = await markOf(db);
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
        .leftJoin('document', 'document.id', 'c.id')
        .select(['c.id', 'serial', 'sort_key', 'entry'])
        .orderBy('serial')
        .execute();
      for (const { id, sort_key, entry } of changes) {
        if (entry) index.put({ id, sort_key: sort_key ?? '', entry });
        else index.remove(id);
      }
      after = changes.at(-1)?.serial ?? mark.serial;
    }
    [this.index, this.mark] = [index, mark];
  }
}

function markOf(db: ViewDb): Promise<Mark> {
  return searchTables(db)
    .selectFrom('_changes')
    .select([sql<string>`current_schema()`.as('generation'), sql<string>`coalesce(max(serial), 0)::text`.as('serial')])
    .executeTakeFirstOrThrow();
}
