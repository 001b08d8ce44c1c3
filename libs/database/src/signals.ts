import { randomUUID } from 'node:crypto';
import { defer, type Observable, Subject } from 'rxjs';
import { Session } from './session.js';

/**
 * Short messages between the processes on one database, by LISTEN and NOTIFY. Any of them can be lost, so they may only
 * hasten what polling would find.
 */
export class Signals<Message> {
  /** What the other processes send. Listening begins with the first subscription. */
  readonly heard$: Observable<Message>;
  /** Emits whenever listening has begun, or begun again. What was sent before that is lost, so it is time to look. */
  readonly listening$ = new Subject<void>();
  private readonly sender = randomUUID();
  private readonly session: Session;
  private isClosed = false;

  /** @param channel an SQL identifier */
  constructor(
    databaseUrl: string,
    readonly channel: string,
  ) {
    const heard$ = new Subject<Message>();
    this.session = new Session(databaseUrl, {
      greeting: `listen ${channel}`,
      onGreeted: () => this.listening$.next(),
      onNotification: (_, payload) => {
        const { sender, message } = parse<Message>(payload) ?? {};
        if (message !== undefined && sender !== this.sender) heard$.next(message);
      },
    });
    this.heard$ = defer(() => {
      // A read that its page has stopped waiting for may outlast the server.
      if (!this.isClosed) this.session.open();
      return heard$;
    });
  }

  /** For `pg_notify` in a transaction of the caller's, so that it is sent when that commits. */
  payloadOf(message: Message): string {
    return JSON.stringify({ sender: this.sender, message });
  }

  send(message: Message): void {
    this.session.query('select pg_notify($1, $2)', [this.channel, this.payloadOf(message)]).catch(() => undefined);
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.session.end();
  }
}

/** Any user of the database can notify any channel. */
function parse<Message>(payload: string): { sender?: string; message?: Message } | null {
  try {
    return JSON.parse(payload) as { sender?: string; message?: Message } | null;
  } catch {
    return null;
  }
}
