import { LackingTerms } from '../mapping/lacking-terms.js';
import type { ReadOptions } from '../reader.js';
import { withWarning } from '../vetting.js';
import { type Columns, namesOf } from './columns.js';
import { coreByMap, coreByMapping } from './row-core.js';
import type { Row } from './sheet.js';
import type { EntryOfRow } from './table.js';

/** Makes an object's record of each row. */
export function recordOfRowUnder(header: Row, columns: Columns, { mapping }: ReadOptions): EntryOfRow {
  const coreOf = mapping ? coreByMapping(mapping, namesOf(header)) : coreByMap(columns.map);
  const lacking = new LackingTerms();
  return (localId, values) => {
    const core = coreOf(values, lacking.note);
    const record = { localId, core, record: Object.fromEntries(values), kept: 'table', format: 'table' } as const;
    return withWarning({ record }, ...lacking.take());
  };
}
