import postgres from 'postgres';

type Options = postgres.Options<Record<string, postgres.PostgresType>>;

interface Connection {
  readonly client: postgres.Sql;
  /** Goes up whenever the socket closes. */
  closures: number;
}

export interface Lease {
  unsafe(text: string, parameters?: unknown[]): postgres.PendingQuery<postgres.Row[]>;
  release(): void;
}

/**
 * Lends single-connection postgres.js clients. The library's own `reserve` takes a closed connection back as an open
 * one, and a plain client would reconnect in the middle of a transaction and run the rest outside it. Here a lease
 * dies with its socket, and the next lease reconnects.
 */
export class ConnectionPool {
  private readonly all: Connection[] = [];
  private readonly idle: Connection[] = [];
  private readonly waiting: ((connection: Connection) => void)[] = [];

  constructor(
    private readonly url: string,
    private readonly options: Options & { max: number; prepare: boolean },
  ) {}

  async reserve(): Promise<Lease> {
    const connection = await this.take();
    const closuresBefore = connection.closures;
    return {
      unsafe: (text, parameters) => {
        if (connection.closures !== closuresBefore) {
          throw Object.assign(new Error('The database connection was lost.'), { code: 'CONNECTION_CLOSED' });
        }
        const values = parameters as postgres.ParameterOrJSON<never>[];
        return connection.client.unsafe(text, values, { prepare: this.options.prepare });
      },
      release: () => this.giveBack(connection),
    };
  }

  async end(): Promise<void> {
    await Promise.all(this.all.map(({ client }) => client.end({ timeout: 1 })));
  }

  private async take(): Promise<Connection> {
    const idle = this.idle.pop();
    if (idle) return idle;
    if (this.all.length >= this.options.max) return new Promise((resolve) => this.waiting.push(resolve));

    const connection: Connection = {
      client: postgres(this.url, { ...this.options, max: 1, max_lifetime: null, onclose: () => connection.closures++ }),
      closures: 0,
    };
    this.all.push(connection);
    return connection;
  }

  private giveBack(connection: Connection): void {
    const next = this.waiting.shift();
    if (next) next(connection);
    else this.idle.push(connection);
  }
}
