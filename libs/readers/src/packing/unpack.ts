import type { FileHandle } from 'node:fs/promises';
import { firstBytes } from '../content.js';
import { DEEPEST_PACKING, SWELLS_TOO_MUCH } from '../limits.js';
import { type Source, UnreadableFile } from '../reader.js';
import { gunzipped, isGzip } from './gzip.js';
import { isZip, Zip } from './zip.js';

export interface Packed {
  /** Its path within the delivered file, unless it is that file. */
  readonly file?: string;
  readonly source: Source;
  /** What the delivered file may still unpack to, through all layers of packing. */
  readonly allowance: { bytes: number };
}

/** A file that is packed no further, or why one that stands in an archive cannot be had. */
export type Unpacked = Pick<Packed, 'file'> & ({ readonly source: Source } | { readonly fault: UnreadableFile });

export type Scratch = () => Promise<FileHandle>;

/** What makes a zip archive an office document, which the reader of workbooks takes or names. */
const WORKBOOK_PART = /^(xl\/workbook\.(xml|bin)|word\/document\.xml|ppt\/presentation\.xml|META-INF\/manifest\.xml)$/i;
/** What file managers and spreadsheets leave in a folder. */
const LITTER = /(^|\/)(\.[^./]|__MACOSX\/|~\$|(Thumbs\.db|desktop\.ini)$)/i;

/** Each file can be read until the next is asked for. */
export async function* unpack(packed: Packed, scratch: Scratch, depth = 0): AsyncGenerator<Unpacked> {
  const { file, allowance } = packed;
  let { source } = packed;
  for (let layers = 0; isGzip(await firstBytes(source)); layers++) {
    if (layers === DEEPEST_PACKING) throw tooDeep();
    source = gunzipped(source, allowance.bytes);
  }
  if (source !== packed.source) allowance.bytes -= await readThrough(source);
  if (!isZip(await firstBytes(source))) return yield { file, source };

  const zip = await Zip.open(source, await scratch());
  try {
    const { bytes, isWorkbook } = await lookInto(zip);
    if (bytes > allowance.bytes) throw new UnreadableFile(SWELLS_TOO_MUCH);
    allowance.bytes -= bytes;
    if (isWorkbook) return yield { file, source };
    if (depth === DEEPEST_PACKING) throw tooDeep();

    for await (const member of zip.members()) {
      if (LITTER.test(member.name)) continue;
      const path = file ? `${file}/${member.name}` : member.name;
      try {
        await readThrough(member.source);
        yield* unpack({ file: path, source: member.source, allowance }, scratch, depth + 1);
      } catch (fault) {
        if (!(fault instanceof UnreadableFile)) throw fault;
        yield { file: path, fault };
      }
    }
  } finally {
    await zip.close();
  }
}

async function lookInto(zip: Zip): Promise<{ bytes: number; isWorkbook: boolean }> {
  const found = { bytes: 0, isWorkbook: false };
  for await (const { name, bytes } of zip.members()) {
    found.bytes += bytes;
    found.isWorkbook ||= WORKBOOK_PART.test(name);
  }
  return found;
}

/** Damage shows only in the checksum at the end, and no record may be taken before that is known to be right. */
async function readThrough(source: Source): Promise<number> {
  let bytes = 0;
  for await (const { length } of source()) bytes += length;
  return bytes;
}

function tooDeep(): UnreadableFile {
  return new UnreadableFile(`it is packed more than ${DEEPEST_PACKING} deep. Unpack it first.`);
}
