import { readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { fileTypeFromFile } from 'file-type';
import { shippedFile } from '#libs/release';
import type { FileFormat } from '#libs/vault';
import { mediaTypeOf, UNKNOWN_TYPE } from './media-types.js';
import { versionOf } from './versions.js';

const HEAD_BYTES = 2 ** 17;

/** By media type, with the ID of each version. */
const PRONOM = JSON.parse(readFileSync(shippedFile('vault-schema', 'pronom.json'), 'utf8')) as Readonly<
  Record<string, { readonly name: string; readonly ids: Readonly<Record<string, string>> }>
>;

export function formatOf(mediaType: string, version?: string): FileFormat {
  const known = Object.hasOwn(PRONOM, mediaType) ? PRONOM[mediaType] : undefined;
  return { mediaType, name: known?.name, version, pronom: known?.ids[version ?? ''] };
}

/** @param claim the part and the level of PDF/A that the file's metadata claims, such as `2b` */
export function withPdfa(format: FileFormat, claim: string | undefined): FileFormat {
  const claimed = formatOf(format.mediaType, `A-${claim}`);
  return claimed.pronom ? claimed : format;
}

/** By its content alone. That tells what a file is, and not whether it is valid. */
export async function identify(localFile: string): Promise<FileFormat> {
  const head = await headOf(localFile);
  const mediaType = await mediaTypeIn(localFile, head);
  return formatOf(mediaType, versionOf(mediaType, head));
}

async function mediaTypeIn(localFile: string, head: string): Promise<string> {
  if (/^AT&TFORM....DJV[UM]/s.test(head)) return 'image/vnd.djvu';
  // Readers allow for blank lines before it, and some programs write them.
  if (/^\s*%PDF-\d/.test(head)) return 'application/pdf';
  const text = textIn(head);
  // Some formats are told by two letters, with which a text may begin too.
  if (text !== undefined && !/^(%!PS|\{\\rtf)/.test(head))
    return /^\s*<\?xml\s/.test(text) ? 'application/xml' : 'text/plain';
  // The library throws at some files that end too soon, which are then of no format that it knows.
  const found = await fileTypeFromFile(localFile).catch(() => undefined);
  return mediaTypeOf(found?.mime) ?? (/^(II[*+]\0|MM\0[*+])/.test(head) ? 'image/tiff' : UNKNOWN_TYPE);
}

/** Its ASCII, if it is text in any encoding. */
function textIn(head: string): string | undefined {
  const isUtf16 = /^(\xFF\xFE|\xFE\xFF)/.test(head);
  const text = isUtf16 ? head.slice(2).replaceAll('\0', '') : head.replace(/^\xEF\xBB\xBF/, '');
  // oxlint-disable-next-line no-control-regex
  return head !== '' && (isUtf16 || !/[\0-\x08\x0E-\x19]/.test(text)) ? text : undefined;
}

/** As Latin-1, so that a character is a byte. */
async function headOf(localFile: string): Promise<string> {
  const file = await open(localFile);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0).finally(() => file.close());
  return buffer.toString('latin1', 0, bytesRead);
}
