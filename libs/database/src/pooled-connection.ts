import { Connection, type ConnectionSettings, type Rows } from './connection.js';

/** Over a row of `pg_stat_activity`. A process ID alone may be used again. */
export const BACKEND_ID = `pid || ' ' || extract(epoch from backend_start)`;

export type Query = (text: string, parameters?: unknown[]) => Promise<Rows>;

export interface PooledSettings extends Pick<ConnectionSettings, 'prepares' | 'reusesPlans'> {
  /** Runs on each new connection, which is used only if this succeeds. */
  readonly admit?: (query: Query) => Promise<unknown>;
}

/** A connection that knows which process of the server it talks to, and how long it has been waiting for it. */
export class PooledConnection extends Connection {
  isLent = false;
  backend?: string;
  private readonly admit: PooledSettings['admit'];
  private greeting?: Promise<void>;
  private lastHeard?: { readonly at: number; readonly bytes: number };
  private asked = 0;

  constructor(url: string, { admit, ...settings }: PooledSettings) {
    super(url, settings);
    this.admit = admit;
  }

  async run(text: string, parameters?: unknown[]): Promise<Rows> {
    this.asked++;
    this.lastHeard = { at: performance.now(), bytes: this.bytesRead };
    try {
      await (this.greeting ??= this.greet());
      return await this.query(text, parameters);
    } finally {
      if (--this.asked === 0) this.lastHeard = undefined;
    }
  }

  /** It cannot fail, for closing rolls back too. Kysely would throw a failure of it in place of the real cause. */
  rollBack(): Promise<Rows> {
    return this.run('rollback').catch(() => {
      this.drop();
      return Object.assign([], { command: 'ROLLBACK', count: 0 });
    });
  }

  /** Zero if it waits for nothing, or if anything has arrived since this was last asked. */
  silentMs(): number {
    const { lastHeard, bytesRead: bytes } = this;
    if (lastHeard?.bytes === bytes) return performance.now() - lastHeard.at;
    if (lastHeard) this.lastHeard = { at: performance.now(), bytes };
    return 0;
  }

  private async greet(): Promise<void> {
    try {
      const [own] = await this.query(`select ${BACKEND_ID} as backend from pg_stat_get_activity(pg_backend_pid())`);
      this.backend = String(own?.backend);
      await this.admit?.((text, parameters) => this.query(text, parameters));
    } catch (error) {
      this.drop();
      throw error;
    }
  }
}
