import { firstBytes, gistOf } from '../content.js';
import { openCsv } from '../csv/csv-reader.js';
import { MIB } from '../limits.js';
import { type Reader, type ReadOptions, type Source, UnreadableFile } from '../reader.js';
import { askedFor } from '../table/columns.js';
import { readingOf } from '../table/reading.js';
import { headedWidthOf, isBlank, type Sheet } from '../table/sheet.js';
import { encodingOf, textOf } from '../text.js';
import { chooseSheet } from './choose-sheet.js';
import { kindOfWorkbook } from './kinds.js';
import { LARGEST_WORKBOOK, SAVE_AS_CSV } from './limits.js';
import { MergedCells } from './merged-cells.js';
import type { Batch } from './messages.js';
import { batchesOf } from './thread.js';

const DECLARED_ENCODING = /<(?:\?xml|meta)\s[^>]*?(?:encoding|charset)\s*=\s*["']?([\w-]+)/i;
const UNHEADED = 'a cell stands beyond the last heading. It is kept under the number of its column.';

/** One sheet of a workbook. */
export const workbookReader: Reader = {
  names: ['xlsx', 'xls', 'ods'],
  recognises: (head) => kindOfWorkbook(head) !== undefined,
  open: async (source, wanted) => readingOf(await openWorkbook(source, wanted), wanted),
};

/** What is no workbook is taken for CSV under a workbook's name. */
export async function openWorkbook(source: Source, wanted: ReadOptions): Promise<Sheet> {
  const head = await firstBytes(source);
  const kind = kindOfWorkbook(head);
  if (!kind) return openCsv(source, wanted);

  const asked = askedFor(wanted);
  const declared = DECLARED_ENCODING.exec(gistOf(head))?.[1];
  const isText = kind.container === 'xml' || kind.container === 'html';
  const text = isText ? await encodingOf(source, wanted.encoding, declared) : undefined;
  const content = text
    ? (await piecesOf(textOf(source, text.encoding))).join('')
    : Buffer.concat(await piecesOf(source()));

  const sheets: Batch[] = [];
  for await (const batch of batchesOf({ content, kind })) sheets.push(batch);
  const { name, header, isDoubtful, sample, warnings } = chooseSheet(sheets, wanted.sheet, asked);

  return {
    header,
    isDoubtful,
    sample,
    options: { format: kind.format, sheet: name, encoding: text?.encoding },
    description: `${kind.description}, sheet "${name}"`,
    warnings: text?.warning ? [text.warning, ...warnings] : warnings,
    async *rows() {
      const [merged, width] = [new MergedCells(), headedWidthOf(header)];
      for await (const { rows } of batchesOf({ content, kind, sheet: name })) {
        for (const row of rows.filter(({ line }) => line > header.line)) {
          const cells = merged.filled(row);
          const unheaded = cells.slice(width).every(isBlank) ? [] : [UNHEADED];
          yield { line: row.line, cells, warnings: [...(row.warnings ?? []), ...unheaded] };
        }
      }
    },
  };
}

async function piecesOf<Piece extends Buffer | string>(content: AsyncIterable<Piece>): Promise<Piece[]> {
  const pieces: Piece[] = [];
  let size = 0;
  for await (const piece of content) {
    size += piece.length;
    if (size > LARGEST_WORKBOOK) {
      throw new UnreadableFile(`the workbook is larger than ${LARGEST_WORKBOOK / MIB} MiB. ${SAVE_AS_CSV}`);
    }
    pieces.push(piece);
  }
  return pieces;
}
