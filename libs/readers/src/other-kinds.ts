import { beginsWith } from './content.js';

/** How the files begin that digitisation makes. The bytes are written as Latin-1. */
const DIGITAL: readonly [string, string][] = [
  ['%PDF', 'a PDF document'],
  ['\xFF\xD8\xFF', 'a JPEG image'],
  ['\x89PNG', 'a PNG image'],
  ['GIF8', 'a GIF image'],
  ['II*\0', 'a TIFF image'],
  ['MM\0*', 'a TIFF image'],
  ['\0\0\0\x0CjP', 'a JPEG 2000 image'],
  ['II+\0', 'a TIFF image'],
  ['MM\0+', 'a TIFF image'],
  ['AT&TFORM', 'a DjVu document'],
];

/** Likewise, all that hold no records. */
const BEGINNINGS: readonly [string, string][] = [
  ...DIGITAL,
  ['{\\rtf', 'an RTF document'],
  ['RIFF', 'a sound, a film or an image'],
  ['SQLite format', 'an SQLite database'],
  ['\0\x01\0\0Standard', 'an Access database'],
];

const OTHER_PACKINGS: readonly [string, string][] = [
  ['7z\xBC\xAF', '7-Zip'],
  ['Rar!\x1A', 'RAR'],
  ['\xFD7zXZ', 'xz'],
  ['BZh91AY', 'bzip2'],
  ['\x28\xB5\x2F\xFD', 'Zstandard'],
];

/** What the file is, if it is of a kind that no reader takes, and what to do about it. */
export function otherKindOf(head: Buffer): string | undefined {
  const nameIn = (kinds: typeof BEGINNINGS): string | undefined =>
    kinds.find(([start]) => beginsWith(head, start))?.[1];
  const packing = beginsWith(head.subarray(257), 'ustar') ? 'tar' : nameIn(OTHER_PACKINGS);
  if (packing) return `this is packed with ${packing}. Unpack it, or pack it as zip or gzip.`;
  const kind = nameIn(BEGINNINGS);
  return kind && `this is ${kind}, which holds no records.`;
}

/** Notes that people and packing programs put beside the records. */
const NOTE =
  /(^|\/)(read_?me|licen[cs]e|bagit|bag-info|(tag)?manifest-\w+)(\.\w+)?$|\.(md|xsd|xslt?|dtd|html?|docx?|odt)$/i;

export const isNote = (name: string): boolean => NOTE.test(name);
export const isDigitalFile = (head: Buffer): boolean => DIGITAL.some(([start]) => beginsWith(head, start));

/** Why a file in an archive is passed over, if it is. */
export function whyPassedOver(name: string, head: Buffer): string | undefined {
  if (isNote(name)) return 'by its name, it holds no records.';
  return isDigitalFile(head)
    ? `${otherKindOf(head)} To make objects of such files, import them apart.`
    : otherKindOf(head);
}
