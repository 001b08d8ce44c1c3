import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { startEmbeddedPostgres } from '#libs/embedded-postgres';

declare module 'vitest' {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

/** One server for the whole run, in which each test makes its own database. HVAULT_TEST_DATABASE_URL names another. */
export default async function setUp(project: TestProject) {
  if (process.env.HVAULT_TEST_DATABASE_URL) return project.provide('postgresUrl', process.env.HVAULT_TEST_DATABASE_URL);

  const folder = await mkdtemp(join(tmpdir(), 'hvault-test-'));
  const postgres = await startEmbeddedPostgres(join(folder, 'postgres'));
  project.provide('postgresUrl', postgres.url);
  return async () => {
    await postgres.stop();
    await rm(folder, { recursive: true });
  };
}
