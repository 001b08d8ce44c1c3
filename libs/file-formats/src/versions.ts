// oxlint-disable no-control-regex
// The marks by which PRONOM tells the versions of a format apart. A head is read as Latin-1.

/** The tag ExifVersion, in either order of bytes. */
const EXIF_VERSION = /(?:\x90\0\0\x07\0\0\0\x04|\0\x90\x07\0\x04\0\0\0)0(\d)(\d)(\d)/;

function jpegVersionOf(head: string): string | undefined {
  if (/^\xFF\xD8\xFF\xE0..JFIF\0/s.test(head))
    return `JFIF ${head.charCodeAt(11)}.${String(head.charCodeAt(12)).padStart(2, '0')}`;
  const [, major, minor, patch] = (/^\xFF\xD8\xFF\xE1..Exif\0/s.test(head) && EXIF_VERSION.exec(head)) || [];
  if (!major) return undefined;
  return `Exif ${major}.${minor}${minor === '3' ? '.x' : patch === '0' ? '' : `.${patch}`}`;
}

function pngVersionOf(head: string): string {
  const [chunks = ''] = head.split('IDAT', 1);
  return chunks.includes('iTXt') ? '1.2' : /iCCP|sPLT|sRGB/.test(chunks) ? '1.1' : '1.0';
}

const VERSIONS = new Map<string, (head: string) => string | undefined>([
  ['application/pdf', (head) => /%PDF-(\d\.\d)/.exec(head)?.[1]],
  ['application/xml', (head) => /<\?xml\s+version=["'](1\.\d)/.exec(head.slice(0, 200).replaceAll('\0', ''))?.[1]],
  ['image/gif', (head) => head.slice(3, 6)],
  ['image/jpeg', jpegVersionOf],
  ['image/png', pngVersionOf],
  ['image/tiff', (head) => (/^(II\+|MM\0\+)/.test(head) ? 'BigTIFF' : undefined)],
]);

export const versionOf = (mediaType: string, head: string): string | undefined => VERSIONS.get(mediaType)?.(head);
