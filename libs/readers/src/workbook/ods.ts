import { CFB, type ParsingOptions, read, type WorkBook } from '@e965/xlsx';
import { withStylesResolved } from './ods-styles.js';

const archives = CFB as {
  read(bytes: Buffer, options: { type: 'buffer' }): object;
  find(archive: object, path: string): { content: Uint8Array } | null;
  write(archive: object, options: { type: 'buffer'; fileType: 'zip' }): Buffer;
  utils: { cfb_add(archive: object, path: string, content: Buffer): void };
};

export function workbookOfFlatOds(xml: string, options: ParsingOptions): WorkBook {
  const { content, hidden } = withStylesResolved(xml);
  return withHidden(read(content, { ...options, type: 'string' }), hidden);
}

export function workbookOfOds(bytes: Buffer, options: ParsingOptions): WorkBook {
  const archive = archives.read(bytes, { type: 'buffer' });
  // Only markup is changed, and Latin-1 gives every other byte back as it was.
  const partAt = (path: string): string => Buffer.from(archives.find(archive, path)?.content ?? []).toString('latin1');
  const { content, hidden } = withStylesResolved(partAt('/content.xml'), partAt('/styles.xml'));
  archives.utils.cfb_add(archive, '/content.xml', Buffer.from(content, 'latin1'));
  const resolved = archives.write(archive, { type: 'buffer', fileType: 'zip' });
  return withHidden(read(resolved, { ...options, type: 'buffer' }), hidden);
}

function withHidden(book: WorkBook, hidden: readonly boolean[]): WorkBook {
  return { ...book, Workbook: { ...book.Workbook, Sheets: hidden.map((isHidden) => ({ Hidden: isHidden ? 1 : 0 })) } };
}
