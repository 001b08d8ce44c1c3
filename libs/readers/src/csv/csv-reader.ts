import type { Reader } from '../reader.js';
import { encodingOf, textOf } from '../text.js';
import { namesOf, resolveColumns } from './columns.js';
import { findLayout } from './layout.js';
import { rowsOf } from './rows.js';
import { Table } from './table.js';

/** Text separated by commas, semicolons, tabs or bars. */
export const csvReader: Reader = {
  names: ['csv', 'tsv'],
  recognises: () => true,

  async open(source, wanted) {
    const { encoding } = await encodingOf(source, wanted.encoding);
    const { dialect, header, isDoubtful } = await findLayout(textOf(source, encoding), wanted);
    const options = { format: 'csv', ...resolveColumns(namesOf(header.cells), wanted), split: wanted.split, encoding };
    const table = new Table(header, dialect, options);

    return {
      options,
      async *entries() {
        if (isDoubtful)
          yield {
            line: header.line,
            warning: 'this line was taken for the header, and the rows above it were passed over.',
          };
        if (options.map.length === 0) {
          yield {
            line: header.line,
            warning: 'no column fills a core field. Say which do with --map, such as --map title=Name.',
          };
        }
        for await (const row of rowsOf(textOf(source, encoding), dialect)) {
          const entry = row.line > header.line ? table.entryOf(row) : undefined;
          if (entry) yield entry;
        }
      },
    };
  },
};
