import type { JsonObject } from '#libs/vault';
import { type Entry, type Place, type Source, UnreadableFile } from '../reader.js';
import { encodingOf, textOf } from '../text.js';
import { type ParsedRecord, parseRecord } from './parse-record.js';
import { phpMyAdminRowsIn } from './php-my-admin.js';
import { stepsOf } from './pointer.js';
import { CutShort, Splitter } from './splitter.js';
import { whereaboutsOf } from './whereabouts.js';

/** A record as JSON, or something to tell. */
export type Item = (Place & ParsedRecord) | Omit<Entry, 'record'>;

const MOST_SAMPLED_CHARACTERS = 4 * 2 ** 20;

/** The records of a file, however they are wrapped. It can be read any number of times. */
export class JsonFile {
  private constructor(
    private readonly source: Source,
    readonly decoding: { readonly encoding: string; readonly warning?: string },
    readonly records: string,
  ) {}

  static async open(source: Source, wanted: { encoding?: string; records?: string; id?: string }): Promise<JsonFile> {
    const decoding = await encodingOf(source, wanted.encoding);
    const text = (): AsyncIterable<string> => textOf(source, decoding.encoding);
    const records = wanted.records ?? (await phpMyAdminRowsIn(text())) ?? (await whereaboutsOf(text(), wanted.id));
    return new JsonFile(source, decoding, records);
  }

  async *items(): AsyncGenerator<Item> {
    const splitter = new Splitter(textOf(this.source, this.decoding.encoding));
    let [count, hasRecords] = [0, false];
    // A record is held back until it is known whether the next shares its line.
    let held: Item | undefined;
    try {
      for await (const piece of splitter.pieces(stepsOf(this.records))) {
        const parsed = 'text' in piece ? parseRecord(piece.text, piece.line) : piece;
        const isCrowded = held?.line === piece.line;
        if (held) yield isCrowded ? { ...held, recordNumber: count } : held;
        count++;
        const place = { line: piece.line, ...(isCrowded && { recordNumber: count }) };
        held = 'fault' in parsed ? { ...place, rejection: parsed.fault } : { ...place, ...parsed };
        hasRecords ||= !('fault' in parsed);
      }
    } catch (error) {
      if (held) yield held;
      if (!(error instanceof CutShort)) throw error;
      return yield cutShort(error, hasRecords);
    }
    if (held) return yield held;
    if (splitter.hasArrived) return yield { warning: 'the list of records is empty.' };
    throw new UnreadableFile(this.records ? `there is no list of records at ${this.records}.` : 'the file is empty.');
  }

  /** The first records that can be read. If there is none, it throws what is wrong with the first that cannot. */
  async sample(most: number): Promise<JsonObject[]> {
    const records: JsonObject[] = [];
    let characters = 0;
    let refusal: UnreadableFile | undefined;
    for await (const item of this.items()) {
      if ('written' in item) {
        characters += JSON.stringify(item.written).length;
        if (records.push(item.written) >= most || characters > MOST_SAMPLED_CHARACTERS) break;
      } else if (item.rejection) {
        refusal ??= new UnreadableFile(item.rejection, item.line);
      }
    }
    if (records.length === 0 && refusal) throw refusal;
    return records;
  }
}

function cutShort({ line, recordLine }: CutShort, hasRecords: boolean): Item {
  const where = recordLine ? `within the record of line ${recordLine}` : 'before its brackets are closed';
  if (!hasRecords) throw new UnreadableFile(`the file is cut short: it ends ${where}.`, line);
  const loss = recordLine ? 'That record and any after it are lost' : 'Any records after that are lost';
  return { line, rejection: `the file is cut short: it ends ${where}. ${loss}, so send it again whole.` };
}
