import type { Reader, ReadOptions, Source } from '../reader.js';
import { askedFor } from '../table/columns.js';
import { readingOf } from '../table/reading.js';
import type { Sheet } from '../table/sheet.js';
import { encodingOf, textOf } from '../text.js';
import { findLayout, SEPARATORS } from './layout.js';
import { RowChecks } from './row-checks.js';
import { rowsOf } from './rows.js';

/** Text separated by commas, semicolons, tabs or bars. */
export const csvReader: Reader = {
  names: ['csv', 'tsv'],
  recognises: () => true,
  open: async (source, wanted) => readingOf(await openCsv(source, wanted), wanted),
};

export async function openCsv(source: Source, wanted: ReadOptions): Promise<Sheet> {
  const asked = askedFor(wanted);
  const { encoding, warning } = await encodingOf(source, wanted.encoding);
  const { dialect, ...layout } = await findLayout(textOf(source, encoding), asked);
  const { header } = layout;
  return {
    ...layout,
    options: { format: 'csv', encoding },
    description: `CSV in ${encoding}, separated by ${SEPARATORS[dialect.delimiter]}`,
    warnings: warning ? [warning] : [],
    async *rows() {
      const checks = new RowChecks(header, dialect.delimiter);
      for await (const rows of rowsOf(textOf(source, encoding), dialect, header)) {
        for (const row of rows) if (row.line > header.line) yield checks.checked(row);
      }
    },
  };
}
