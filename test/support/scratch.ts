import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from 'kysely';
import { inject, onTestFinished } from 'vitest';
import { connect } from '#libs/database';

export type Cleanup = (step: () => Promise<unknown>) => void;
export const afterThisTest: Cleanup = (step) => onTestFinished(() => step().then(() => undefined));

export async function newFolder(cleanUp = afterThisTest) {
  const folder = await mkdtemp(join(tmpdir(), 'hvault-test-'));
  cleanUp(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Runs one statement on a connection of its own, as the superuser. */
export async function query<Row = Record<string, unknown>>(url: string, statement: string) {
  const db = connect(url, { connections: 1 });
  try {
    return [...(await sql.raw<Row>(statement).execute(db)).rows];
  } finally {
    await db.destroy();
  }
}

export async function newDatabase(cleanUp = afterThisTest) {
  const server = inject('postgresUrl');
  const name = `test_${randomBytes(6).toString('hex')}`;
  await query(server, `create database ${name}`);
  cleanUp(() => query(server, `drop database ${name} with (force)`));
  return Object.assign(new URL(server), { pathname: `/${name}` }).href;
}
