import { supportedMimeTypes } from 'file-type';
import type { FileFormat } from '#libs/vault';
import { formatOf } from './identify.js';
import { isTextType, mediaTypeOf, UNKNOWN_TYPE } from './media-types.js';

const RECOGNISABLE = new Set([...[...supportedMimeTypes].map(mediaTypeOf), 'image/vnd.djvu']);

/** Containers, each with the formats that are packed in it and cannot always be told apart by their first bytes. */
const FAMILIES: readonly RegExp[] = [
  /\/(mp4|quicktime|x-m4v|3gpp2?)$/,
  /\/(ogg|opus)$/,
  /\/(matroska|x-matroska|webm)$/,
  /^image\/(jp2|jpx|jpm|j2c)$/,
  /^application\/(x-cfb|msword|vnd\.ms-(excel|powerpoint|outlook))$/,
  /^application\/(zip|.+\+zip|vnd\.openxmlformats.+|vnd\.oasis\.opendocument.+)$/,
  /^(image\/tiff|image\/x-(adobe-dng|canon-cr2|nikon-nef|sony-arw))$/,
];

export interface Comparison {
  readonly verdict: 'agrees' | 'unverified' | 'differs';
  /** What the file is recorded as. Content cannot tell one kind of text from another, so there the declaration counts. */
  readonly format: FileFormat;
}

export function compareFormats(found: FileFormat, declared: string): Comparison {
  const { mediaType } = found;
  if (mediaType === declared || FAMILIES.some((family) => family.test(mediaType) && family.test(declared)))
    return { verdict: 'agrees', format: found };
  if (isTextType(mediaType) && isTextType(declared)) {
    const isXml = mediaType === 'application/xml';
    return { verdict: 'agrees', format: isXml && !declared.endsWith('xml') ? found : formatOf(declared) };
  }
  const couldBeTold = RECOGNISABLE.has(declared) || isTextType(declared);
  const isVague = mediaType === UNKNOWN_TYPE || isTextType(mediaType) || /\/(zip|gzip|x-cfb)$/.test(mediaType);
  return { verdict: isVague && !couldBeTold ? 'unverified' : 'differs', format: found };
}
