import { pointerTo } from '#libs/vault';
import { listed } from '../mapping/wording.js';
import { UnreadableFile } from '../reader.js';
import { parseRecord } from './parse-record.js';
import { BrokenWrapper, CutShort, Splitter } from './splitter.js';

/** The pointer to the rows, if this is phpMyAdmin's export: a list of a header, the database, and its tables. */
export async function phpMyAdminRowsIn(text: AsyncIterable<string>): Promise<string | undefined> {
  const splitter = new Splitter(text);
  const tables: string[] = [];
  try {
    for await (const pointer of tablesIn(splitter)) tables.push(pointer);
  } catch (error) {
    // A fault is told when the records are read.
    if (!(error instanceof CutShort || error instanceof BrokenWrapper)) throw error;
  } finally {
    await splitter.cursor.close();
  }
  if (tables.length <= 1) return tables[0];
  const advice = `Export one, or give one of these as "records" in a mapping: ${listed(tables)}.`;
  throw new UnreadableFile(`this is phpMyAdmin's export of ${tables.length} tables. ${advice}`);
}

async function* tablesIn(splitter: Splitter): AsyncGenerator<string> {
  if ((await splitter.nextTopLevel()) !== '[') return;
  for await (const index of splitter.members()) {
    if (!splitter.cursor.text.startsWith('{')) return;
    if (index === '0') {
      if (await passesHeader(splitter)) continue;
      return;
    }
    for await (const key of splitter.members()) {
      if (key === 'data' && splitter.cursor.text.startsWith('[')) yield pointerTo(index, key);
      await splitter.skip();
    }
  }
}

async function passesHeader(splitter: Splitter): Promise<boolean> {
  const piece = await splitter.piece();
  const parsed = 'text' in piece ? parseRecord(piece.text, piece.line) : piece;
  return 'kept' in parsed && parsed.kept.type === 'header' && 'version' in parsed.kept;
}
