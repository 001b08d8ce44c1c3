import { crc32 } from 'node:zlib';
import { CFB } from '@e965/xlsx';
import { fromBufferPromise } from 'yauzl';
import { MIB } from '../limits.js';
import { UnreadableFile } from '../reader.js';
import { LARGEST_UNPACKED_WORKBOOK, SAVE_AS_CSV } from './limits.js';

export const ENCRYPTED = 'the workbook is protected by a password. Save it without one.';
const DOCUMENT = 'this is a text document or a presentation, and no workbook. Copy its table into a spreadsheet.';

/** Parts that show a file to be something else than a workbook that can be read. */
const TELLING_PARTS: readonly [RegExp, string][] = [
  [/^Root Entry\/EncryptedPackage$|^encrypted-package$/i, ENCRYPTED],
  [
    /^Root Entry\/WordDocument$|^word\/document\.xml$/i,
    'this is a Word document, and no workbook. Copy its table into a spreadsheet.',
  ],
  [/^Root Entry\/PowerPoint Document$|^ppt\/presentation\.xml$/i, DOCUMENT],
];

/** What the first bytes of a part of an OpenDocument file show. */
const TELLING_CONTENT = new Map<string, [RegExp, string]>([
  ['mimetype', [/opendocument\.(text|presentation|graphics)/, DOCUMENT]],
  ['META-INF/manifest.xml', [/encryption-data/, ENCRYPTED]],
]);

function checkPart(path: string): void {
  const refusal = TELLING_PARTS.find(([sign]) => sign.test(path))?.[1];
  if (refusal) throw new UnreadableFile(refusal);
}

export function checkCompoundFile(bytes: Buffer): void {
  const { FullPaths } = (CFB as { parse(bytes: Buffer): { FullPaths: string[] } }).parse(bytes);
  FullPaths.forEach(checkPart);
}

/** The parser unpacks outside the memory that a thread's limit covers, and trusts both sizes and checksums. */
export async function checkZip(bytes: Buffer): Promise<void> {
  const zip = await fromBufferPromise(bytes);
  let unpacked = 0;
  for await (const entry of zip.eachEntry()) {
    checkPart(entry.fileName);
    if (entry.isEncrypted()) throw new UnreadableFile(ENCRYPTED);
    if ((unpacked += entry.uncompressedSize) > LARGEST_UNPACKED_WORKBOOK) {
      throw new UnreadableFile(
        `the workbook unpacks to more than ${LARGEST_UNPACKED_WORKBOOK / MIB} MiB. ${SAVE_AS_CSV}`,
      );
    }

    const [sign, refusal = ''] = TELLING_CONTENT.get(entry.fileName) ?? [];
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      if (sign?.test(chunk.toString('latin1'))) throw new UnreadableFile(refusal);
      checksum = crc32(chunk, checksum);
    }
    if (checksum !== entry.crc32) throw new Error(`the checksum of ${entry.fileName} is wrong`);
  }
}
