import { connect as connectSocket, type Socket } from 'node:net';
import postgres from 'postgres';
import { isConnectionLost, isReadOnly } from './errors.js';

export type Rows = postgres.Row[] & { command: string; count: number };

export interface ConnectionSettings {
  /** Which statements to keep prepared, which saves each a round trip. */
  readonly prepares?: (text: string) => boolean;
  /** Whether they are planned once, too. That suits statements whose plans do not depend on their values. */
  readonly reusesPlans?: boolean;
  readonly onNotification?: (channel: string, payload: string) => void;
  readonly onClose?: () => void;
}

const MOST_PREPARED = 200;

/** Where postgres.js has understood a URL to lead. */
interface Destination {
  readonly path?: string | false;
  readonly host: readonly string[];
  readonly port: readonly number[];
}

/** The only bytes in the database are digests, which are wanted as hexadecimal text. */
const BYTES_AS_HEX = {
  to: 17,
  from: [17],
  serialize: (hex: string) => `\\x${hex}`,
  parse: (text: string) => text.slice(2),
};

/**
 * A postgres.js client that lives as long as one socket. Left to itself, it would reconnect in the middle of a
 * transaction and run the rest outside it, and what it had half sent could hold up the new socket for good.
 */
export class Connection {
  isClosed = false;
  private readonly client: postgres.Sql;
  private readonly underWay = new Set<(error: Error) => void>();
  private readonly prepared = new Set<string>();
  private socket?: Socket;
  private hostsTried = 0;

  /** Connects on first use. `?host=/folder` in the URL names a Unix socket, as it does for psql. */
  constructor(
    databaseUrl: string,
    private readonly settings: ConnectionSettings = {},
  ) {
    const url = new URL(databaseUrl);
    const host = url.searchParams.get('host');
    url.searchParams.delete('host');

    // The package documents the first and uses the second for `listen`, but its types have neither.
    const untyped = { socket: (to: Destination) => this.openSocket(to), onnotify: settings.onNotification };
    this.client = postgres(url.href, {
      ...untyped,
      ...(host && { host }),
      max: 1,
      max_lifetime: null,
      // Nothing awaits the query that fetches array types, so its failure would end the process. Lists travel as JSON.
      fetch_types: false,
      types: { bytea: BYTES_AS_HEX },
      connect_timeout: 5,
      onnotice: () => undefined,
      onclose: () => this.drop(),
      connection: {
        application_name: 'hvault',
        // A statement that has waited for a lock must see what the lock's holder committed.
        default_transaction_isolation: 'read committed',
        TimeZone: 'UTC',
        DateStyle: 'ISO',
        bytea_output: 'hex',
        jit: 'off',
        plan_cache_mode: settings.reusesPlans ? 'auto' : 'force_custom_plan',
      },
    });
  }

  query(text: string, parameters?: unknown[]): Promise<Rows> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) return reject(connectionLost());
      this.underWay.add(reject);
      void this.client
        .unsafe(text, parameters as postgres.ParameterOrJSON<never>[], { prepare: this.keepsPrepared(text) })
        .then(resolve, (error: Error) => {
          // A lost socket closes a moment later, and until then nobody else must be lent it. A server that has turned
          // read-only has been demoted, and a new connection may find its successor.
          if (isConnectionLost(error) || isReadOnly(error)) this.drop();
          reject(error);
        })
        .finally(() => this.underWay.delete(reject));
    });
  }

  protected get bytesRead(): number {
    return this.socket?.bytesRead ?? 0;
  }

  /** Gives what is under way a moment to end. */
  async end(): Promise<void> {
    await this.client.end({ timeout: 1 });
    this.drop();
  }

  /** Ends at once. The client's own error, which says more, is given the time to come first. */
  drop(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    setImmediate(() => this.underWay.forEach((reject) => reject(connectionLost())));
    void this.client.end({ timeout: 0 }).finally(() => this.socket?.destroy());
    this.settings.onClose?.();
  }

  private keepsPrepared(text: string): boolean {
    const { prepared, settings } = this;
    if (prepared.size < MOST_PREPARED && !prepared.has(text) && settings.prepares?.(text)) prepared.add(text);
    return prepared.has(text);
  }

  /** One try for each host. Where a proxy accepts and hangs up, the client would otherwise try for ever, without a pause. */
  private openSocket({ path, host: hosts, port: ports }: Destination): Socket {
    const [host, port = 5432] = [hosts[this.hostsTried], ports[this.hostsTried++]];
    if (host === undefined || this.isClosed) throw connectionLost();
    // TLS takes the server's name from the socket.
    return (this.socket = Object.assign(connectSocket(path ? { path } : { host, port }), { host, port }));
  }
}

function connectionLost(): Error {
  return Object.assign(new Error('The database connection was lost.'), { code: 'CONNECTION_CLOSED' });
}
