import { Connection, type ConnectionSettings, type Rows } from './connection.js';

const HEARTBEAT_MS = 1000;
const MOST_BEATS_UNANSWERED = 8;

export interface SessionSettings extends ConnectionSettings {
  /** What each new connection runs first. */
  readonly greeting: string;
  readonly onGreeted?: () => void;
}

/** One lasting connection, for what PostgreSQL ties to a session. When it closes or falls silent, another takes its place. */
export class Session {
  private connection?: Connection;
  private heartbeat?: NodeJS.Timeout;
  private beatsUnanswered = 0;
  private isEnded = false;

  constructor(
    private readonly databaseUrl: string,
    private readonly settings: SessionSettings,
  ) {}

  /** From now on it keeps itself open. */
  open(): Connection {
    if (this.isEnded) throw new Error('The session has ended.');
    this.heartbeat ??= setInterval(() => this.beat(), HEARTBEAT_MS);
    if (this.connection && !this.connection.isClosed) return this.connection;

    const connection = (this.connection = new Connection(this.databaseUrl, this.settings));
    this.beatsUnanswered = 0;
    connection.query(this.settings.greeting).then(this.settings.onGreeted, () => connection.drop());
    return connection;
  }

  async query(text: string, parameters?: unknown[]): Promise<Rows> {
    return this.open().query(text, parameters);
  }

  async end(): Promise<void> {
    this.isEnded = true;
    clearInterval(this.heartbeat);
    await this.connection?.end();
  }

  private beat(): void {
    const connection = this.open();
    if (++this.beatsUnanswered > MOST_BEATS_UNANSWERED) return connection.drop();
    connection.query('select').then(
      () => (this.beatsUnanswered = 0),
      () => connection.drop(),
    );
  }
}
