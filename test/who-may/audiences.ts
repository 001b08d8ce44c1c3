// "other" is a curator or an integrator of TATE.
const OTHERS = ['other curator', 'other integrator'] as const;
export const ADMIN = ['admin'] as const;
export const AUDITORS = ['admin', 'archivist'] as const;
export const CURATORS = ['admin', 'curator'] as const;
export const WRITERS = [...CURATORS, 'integrator'] as const;
export const INSIDERS = [...WRITERS, 'archivist'] as const;
/** Each of these gets what is its own institution's. */
export const ANY_WRITER = [...WRITERS, ...OTHERS] as const;
export const ANY_STAFF = [...INSIDERS, ...OTHERS] as const;
export const ANNOTATORS = [...ANY_WRITER, 'contributor'] as const;
export const KEY_HOLDERS = [...ANY_STAFF, 'contributor'] as const;
export const EVERYONE = [...KEY_HOLDERS, 'anonymous'] as const;

export type Who = (typeof EVERYONE)[number];

export interface Call {
  /** Parameters in place of the usual ones. */
  at?: Record<string, string>;
  query?: string;
  body?: unknown;
  headers?: Record<string, string>;
  /** What those who may get, if that is no success. */
  status?: number;
}

/** A function is run before each call that is to succeed, and once for all those that are to be refused. */
export type Row = readonly [may: readonly Who[], call?: Call | ((who: Who) => Promise<Call> | Call)];

export const form = (fields: string | Record<string, string>) => ({
  body: new URLSearchParams(fields).toString(),
  headers: { 'content-type': 'application/x-www-form-urlencoded' },
});
