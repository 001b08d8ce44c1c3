import { resolve } from 'node:path';
import { UsageError } from './failures.js';

/** The options that every command takes. */
export interface GlobalOptions {
  readonly data?: string;
  readonly json?: boolean;
}

export interface Settings {
  readonly dataFolder: string;
  readonly databaseUrl?: string;
  readonly baseUrl?: string;
  readonly serverUrl?: string;
  readonly key?: string;
}

/** An empty variable counts as unset. */
export function readSettings({ data }: GlobalOptions, env = process.env): Settings {
  if (env.HVAULT_EVENTSTORE_URL) {
    throw new UsageError('HVAULT_EVENTSTORE_URL is set, but this release keeps its log in PostgreSQL only. Unset it.');
  }
  const key = env.HVAULT_KEY?.trim() || undefined;
  if (key && !/^[!-~]+$/.test(key)) throw new UsageError('HVAULT_KEY holds characters that no key has.');
  return {
    dataFolder: resolve(data || env.HVAULT_DATA || 'hvault-data'),
    databaseUrl: databaseUrlIn(env.HVAULT_DATABASE_URL),
    baseUrl: httpUrlIn('HVAULT_BASE_URL', env.HVAULT_BASE_URL),
    serverUrl: httpUrlIn('HVAULT_URL', env.HVAULT_URL),
    key,
  };
}

/** The value is not quoted back, for it may hold a password. */
function databaseUrlIn(text: string | undefined): string | undefined {
  if (!text) return undefined;
  if (URL.canParse(text) && /^postgres(ql)?:\/\//.test(text)) return text;
  throw new UsageError('HVAULT_DATABASE_URL must look like postgres://user:password@host:5432/database.');
}

/** Without its last slash. */
function httpUrlIn(name: string, text: string | undefined): string | undefined {
  if (!text) return undefined;
  const href = URL.canParse(text) ? new URL(text).href : '';
  if (/^https?:\/\/[^/@]+\/[\w./~%-]*$/.test(href)) return href.replace(/\/+$/, '');
  throw new UsageError(
    `${name} must be an http or https URL without a user, a query or a fragment, such as https://vault.example.org.`,
  );
}
