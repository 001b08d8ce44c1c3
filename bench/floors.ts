import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import postgres from 'postgres';
import { byClients, secondsOf } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

/** What PostgreSQL needs for the same rows without the vault, in the vault's own database and with its settings. */
export class Floors {
  private readonly sql: postgres.Sql;

  /** @param socketFolder PostgreSQL may write to it, and it goes when PostgreSQL stops */
  private constructor(
    url: URL,
    private readonly socketFolder: string,
  ) {
    this.sql = postgres({
      host: socketFolder,
      user: url.username,
      database: 'postgres',
      max: 32,
      idle_timeout: 1,
      onnotice: () => undefined,
    });
  }

  static async beside(vault: VaultUnderTest): Promise<Floors> {
    const url = new URL((await vault.hvault<{ url: string }>('database-url')).url);
    return new Floors(url, url.searchParams.get('host') ?? '');
  }

  async head(): Promise<string> {
    const [newest] = await this.sql<{ position: string }[]>`select max(position) as position from hvault.events`;
    return newest?.position ?? '0';
  }

  /** The seconds for one prepared INSERT to each commit, into a table like the log. Nothing is hashed, checked or ordered. */
  rawInserts(clients: number, count: number, data: object): Promise<number> {
    const { sql } = this;
    const [agent, digest] = [randomUUID(), Buffer.alloc(32, 7)];
    const insert = (turn: number): Promise<unknown> => sql`
      insert into floor.events values (${turn}, ${randomUUID()}, ${`object-${randomUUID()}`}, 0, 'AnnotationPosted', 1, now(), ${agent},
        'api', null, null, null, 'floor', 1, ${digest}, ${digest}, 1000, ${digest}, ${digest}, ${JSON.stringify(data)}::text::json)`;
    return this.inOwnSchema(async () => {
      await sql`create table floor.events (like hvault.events including all)`;
      await byClients(clients, clients, () => sql`select`);
      return secondsOf(() => byClients(clients, count, insert));
    });
  }

  /** The seconds for one COPY of the events after a position, into an empty table with the log's indexes. */
  copyOfEvents(after = '0'): Promise<number> {
    const { sql } = this;
    return this.inOwnSchema(async () => {
      const dump = await this.dump(
        `(select * from hvault.events where position > ${Number(after)} order by position)`,
        'events',
      );
      await sql`create table floor.events (like hvault.events including all)`;
      return secondsOf(() => sql.unsafe(`copy floor.events from '${dump}'`));
    });
  }

  /** The seconds for a COPY of each of a view's finished tables, and for building their indexes afterwards. */
  copyOfView(name: string): Promise<number> {
    const { sql } = this;
    return this.inOwnSchema(async () => {
      const schema = await this.schemaOf(name);
      const tables = await sql<
        { name: string }[]
      >`select tablename as name from pg_tables where schemaname = ${schema}`;
      const indexes = await sql<{ ddl: string }[]>`select indexdef as ddl from pg_indexes where schemaname = ${schema}`;
      const statements = indexes.map(({ ddl }) => ddl.replace(` ON ${schema}.`, ' ON floor.'));
      for (const table of tables) {
        await sql.unsafe(`create table floor.${table.name} (like ${schema}.${table.name})`);
        statements.unshift(`copy floor.${table.name} from '${await this.dump(`${schema}.${table.name}`, table.name)}'`);
      }
      return secondsOf(() => sql.unsafe(statements.join(';')));
    });
  }

  /** With indexes. The log is called `log`. */
  async bytesOf(name: string): Promise<number> {
    const [found] = await this.sql<{ bytes: string }[]>`
      select sum(pg_total_relation_size(oid)) as bytes from pg_class
      where relkind = 'r' and relnamespace = ${name === 'log' ? 'hvault' : await this.schemaOf(name)}::text::regnamespace`;
    return Number(found?.bytes);
  }

  close(): Promise<void> {
    return this.sql.end();
  }

  private async schemaOf(view: string): Promise<string> {
    const [serving] = await this.sql<{ schema: string }[]>`
      select schema from hv_projector.generations where projection = ${view} and phase = 'serving'`;
    if (!serving) throw new Error(`There is no view ${view}.`);
    return serving.schema;
  }

  private async dump(rows: string, name: string): Promise<string> {
    const file = join(this.socketFolder, `${name}.copy`);
    await this.sql.unsafe(`copy ${rows} to '${file}'`);
    return file;
  }

  private async inOwnSchema(work: () => Promise<number>): Promise<number> {
    await this.sql`create schema floor`;
    return work().finally(() => this.sql`drop schema floor cascade`);
  }
}

export async function withFloors<Result>(
  vault: VaultUnderTest,
  work: (floors: Floors) => Promise<Result>,
): Promise<Result> {
  const floors = await Floors.beside(vault);
  return work(floors).finally(() => floors.close());
}
