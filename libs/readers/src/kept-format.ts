import type { SourceRecord } from './reader.js';

/** The format in which a record is kept. One of the institution's own design gets a name of the institution's. */
export function keptFormatOf({ format }: SourceRecord, institution: string): string {
  return format.startsWith('hv-') ? format : `${format}-${institution.toLowerCase().replace(/[^a-z0-9_-]/g, '_')}`;
}
