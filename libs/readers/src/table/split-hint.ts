import { type Columns, namesOf } from './columns.js';
import { unsplitAmong } from './row-values.js';
import { type Layout, quoted } from './sheet.js';

/** The longer first. Commas and semicolons stand in too many single values to be a sign. */
const LIST_MARKS = [
  { mark: '||', sign: /[^|\s]\s*\|\|\s*[^|\s]/ },
  { mark: '|', sign: /[^|\s]\s*\|\s*[^|\s]/ },
];

/** Advice for a table whose first rows hold lists in columns that fill the core. */
export function splitHintOf({ header, sample }: Layout, columns: Columns): string | undefined {
  const [names, unsplit] = [namesOf(header), unsplitAmong(columns)];
  const splittable = [...new Set(columns.map.map(({ column }) => column))].filter((column) => !unsplit.has(column));
  for (const { mark, sign } of LIST_MARKS) {
    const lists = splittable.filter((column) =>
      sample.some(({ cells }) => sign.test(cells[names.indexOf(column)] ?? '')),
    );
    if (lists.length > 0)
      return `Cells of ${quoted(lists, 5)} seem to hold lists. To split them, give --split '${mark}'.`;
  }
  return undefined;
}
