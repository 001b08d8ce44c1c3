// What the export and the reader agree on.
import type { Alignment } from '#libs/vault';

/** It holds what MARC 21 has no place for, as `key:value`. */
export const LOCAL_SUBFIELD = '9';

export type LocalKey =
  'rules' | 'form' | 'lang' | 'main' | 'period' | 'earliest' | 'latest' | 'source' | 'role' | 'note' | 'type';

/** Leader/18. Every full stop and bracket in such a record is part of the text. */
export const PUNCTUATION_OMITTED = 'c';

/** In $4 of a 7XX, after ISO 25964. */
export const ALIGNMENT_CODES: Readonly<Record<Alignment['type'], string>> = {
  exact: 'EQ',
  close: '~EQ',
  broad: 'BM',
  narrow: 'NM',
  related: 'RM',
};
