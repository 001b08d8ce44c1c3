import { randomBytes } from 'node:crypto';
import type { Kysely } from 'kysely';
import { hashOfSecret } from '#libs/access';
import { connect, runScript } from '#libs/database';
import { errorCodeOf } from '#libs/errors';

/** Who has signed in, and with which key if it was one. */
export interface Holder {
  readonly agent: string;
  readonly key?: string;
}

/** A `ticket` is good for opening one session. */
type Kind = 'session' | 'ticket';

interface Tables {
  'hv_sessions.tokens': { hash: string; kind: Kind; agent: string; key: string | null; expires_at: Date };
}

export const HOURS: Readonly<Record<Kind, number>> = { session: 12, ticket: 1 };

const CREATE = `
  perform pg_advisory_xact_lock(hashtext('hv_sessions'));
  create schema if not exists hv_sessions;
  create table if not exists hv_sessions.tokens (
    hash text primary key, kind text not null, agent text not null, key text, expires_at timestamptz not null
  );`;

/** Shared by all processes. It is no part of the record: dropping its table only signs everyone out. */
export class Sessions {
  private readonly db: Kysely<Tables>;

  constructor(databaseUrl: string) {
    this.db = connect<Tables>(databaseUrl, { connections: 2 });
  }

  close(): Promise<void> {
    return this.db.destroy();
  }

  /** Gives the token, of which only a hash is kept. */
  async issue(kind: Kind, { agent, key }: Holder): Promise<{ token: string; expiresAt: Date }> {
    const [token, expiresAt] = [randomBytes(32).toString('base64url'), new Date(Date.now() + HOURS[kind] * 3_600_000)];
    await this.db.transaction().execute(async (trx) => {
      await runScript(trx, CREATE);
      await trx.deleteFrom('hv_sessions.tokens').where('expires_at', '<', new Date()).execute();
      const row = { hash: hashOfSecret(token), kind, agent, key, expires_at: expiresAt };
      await trx.insertInto('hv_sessions.tokens').values(row).execute();
    });
    return { token, expiresAt };
  }

  holderOf(session: string): Promise<Holder | undefined> {
    const row = this.db
      .selectFrom('hv_sessions.tokens')
      .selectAll()
      .where((eb) => eb.and({ hash: hashOfSecret(session), kind: 'session' }));
    return holderIn(row.executeTakeFirst());
  }

  /** Of several who bring the same token at once, one gets its holder. */
  spend(kind: Kind, token: string): Promise<Holder | undefined> {
    const row = this.db.deleteFrom('hv_sessions.tokens').where((eb) => eb.and({ hash: hashOfSecret(token), kind }));
    return holderIn(row.returningAll().executeTakeFirst());
  }
}

async function holderIn(asked: Promise<Tables['hv_sessions.tokens'] | undefined>): Promise<Holder | undefined> {
  // The table is made at the first sign-in.
  const row = await asked.catch((error: unknown) =>
    errorCodeOf(error) === '42P01' ? undefined : Promise.reject(error),
  );
  return row && new Date(row.expires_at) > new Date() ? { agent: row.agent, key: row.key ?? undefined } : undefined;
}
