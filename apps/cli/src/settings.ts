import { resolve } from 'node:path';
import type { LogLevel, ServerSettings } from '#apps/server';
import {
  type EventStoreAddress,
  isPercentEncoded,
  type OriginalsAddress,
  readEventStoreUrl,
  readGraphStoreUrl,
  readOriginalsUrl,
} from '#libs/addresses';
import { messageOf } from '#libs/errors';
import { UsageError } from './failures.js';

/** The options that every command takes. */
export interface GlobalOptions {
  readonly data?: string;
  readonly json?: boolean;
}

export interface Settings extends Pick<ServerSettings, 'graphStore' | 'publisher' | 'sparql'> {
  readonly dataFolder: string;
  readonly databaseUrl?: string;
  readonly eventStore?: EventStoreAddress;
  readonly originals?: OriginalsAddress;
  readonly logLevel?: LogLevel;
  readonly baseUrl?: string;
  readonly serverUrl?: string;
  readonly key?: string;
}

const LOG_LEVELS: readonly LogLevel[] = ['debug', 'info', 'warn', 'error', 'silent'];

/** An empty variable counts as unset. */
export function readSettings({ data }: GlobalOptions, env = process.env): Settings {
  const key = env.HVAULT_KEY?.trim() || undefined;
  if (key && !/^[!-~]+$/.test(key)) throw new UsageError('HVAULT_KEY holds characters that no key has.');
  return {
    dataFolder: resolve(data || env.HVAULT_DATA || 'hvault-data'),
    databaseUrl: databaseUrlIn(env.HVAULT_DATABASE_URL),
    eventStore: read('HVAULT_EVENTSTORE_URL', env, readEventStoreUrl),
    originals: read('HVAULT_ORIGINALS_URL', env, readOriginalsUrl),
    graphStore: read('HVAULT_GRAPH_STORE_URL', env, readGraphStoreUrl),
    logLevel: read('HVAULT_LOG_LEVEL', env, readLogLevel),
    baseUrl: httpUrlIn('HVAULT_BASE_URL', env.HVAULT_BASE_URL),
    publisher: {
      name: read('HVAULT_NAME', env, readLine),
      contact: read('HVAULT_CONTACT', env, readMailAddress),
      license: read('HVAULT_LICENSE', env, readWebAddress),
    },
    sparql: {
      deadlineMs: read('HVAULT_SPARQL_SECONDS', env, (text) => 1000 * readCount(text, 86_400)),
      mostResults: read('HVAULT_SPARQL_RESULTS', env, (text) => readCount(text, 10_000_000)),
      workers: read('HVAULT_SPARQL_WORKERS', env, (text) => readCount(text, 64)),
    },
    serverUrl: httpUrlIn('HVAULT_URL', env.HVAULT_URL),
    key,
  };
}

export function read<Value>(
  name: string,
  env: NodeJS.ProcessEnv,
  parse: (text: string, env: NodeJS.ProcessEnv) => Value,
): Value | undefined {
  try {
    return env[name] ? parse(env[name], env) : undefined;
  } catch (cause) {
    throw new UsageError(`${name} ${messageOf(cause)}.`, { cause });
  }
}

function readLogLevel(text: string): LogLevel {
  const level = LOG_LEVELS.find((known) => known === text.toLowerCase());
  if (!level) throw new Error(`must be one of ${LOG_LEVELS.join(', ')}`);
  return level;
}

export function readLine(text: string): string {
  if (/\p{Cc}/u.test(text)) throw new Error('must be one line of text');
  return text;
}

function readMailAddress(text: string): string {
  if (!/^[\w.+-]+@([\w-]+\.)+[\w-]+$/.test(text))
    throw new Error('must be an e-mail address, such as data@example.org');
  return text;
}

function readWebAddress(text: string): string {
  if (!URL.canParse(text) || !/^https?:\/\//.test(text)) throw new Error('must be an http or https URL');
  return new URL(text).href;
}

export function readCount(text: string, most: number, least = 1): number {
  if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most)
    throw new Error(`must be a whole number from ${least} to ${most}`);
  return Number(text);
}

/** The value is not quoted back, for it may hold a password. */
function databaseUrlIn(text: string | undefined): string | undefined {
  if (!text) return undefined;
  if (URL.canParse(text) && /^postgres(ql)?:\/\//.test(text) && isPercentEncoded(text)) return text;
  throw new UsageError(
    'HVAULT_DATABASE_URL must look like postgres://user:password@host:5432/database, with the password percent-encoded.',
  );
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
