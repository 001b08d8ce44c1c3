import { BYTE_ORDER_MARK, csvOf } from '#libs/csv';
import { CORE_FIELDS } from '#libs/vault';
import { ID_FIELD } from './document.js';
import type { FoundObject } from './search.js';

const HIT_COLUMNS = ['id', 'institution', 'localId', 'dataset', 'changedAt'] as const;

/** A row for each object, with a column for each field of the core and a bar between the values of one. */
export async function* streamCsv(batches: AsyncIterable<FoundObject[]>): AsyncIterable<string> {
  yield BYTE_ORDER_MARK + csvOf([[...HIT_COLUMNS, ...CORE_FIELDS]]);
  for await (const batch of batches) {
    yield csvOf(
      batch.map((object) => {
        const fields = fieldsOf(object);
        return [
          ...HIT_COLUMNS.map((name) => object.hit[name]),
          ...CORE_FIELDS.map((name) => fields.get(name)?.join('|')),
        ];
      }),
    );
  }
}

/** A line for each object: its hit, and the values of all its fields and facets. */
export async function* streamNdjson(batches: AsyncIterable<FoundObject[]>): AsyncIterable<string> {
  for await (const batch of batches) {
    const lines = batch.map((object) => ({ ...object.hit, fields: Object.fromEntries(fieldsOf(object)) }));
    yield lines.map((line) => `${JSON.stringify(line)}\n`).join('');
  }
}

function fieldsOf({ entry }: FoundObject): Map<string, readonly string[]> {
  const ofFormats = [...entry.facets, ...entry.rangeFacets].filter(([name]) => name.includes('.'));
  return new Map([...ofFormats, ...entry.texts.filter(([name]) => name !== ID_FIELD)]);
}
