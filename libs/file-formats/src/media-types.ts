import mime from 'mime';

export const UNKNOWN_TYPE = 'application/octet-stream';

/** Other names that programs use, and kinds of file that differ only in what they hold. */
const ALIASES: Readonly<Record<string, string>> = {
  'application/x-gzip': 'application/gzip',
  'application/x-pdf': 'application/pdf',
  'application/x-zip-compressed': 'application/zip',
  'audio/mp3': 'audio/mpeg',
  'audio/vnd.wave': 'audio/wav',
  'audio/wave': 'audio/wav',
  'audio/x-aiff': 'audio/aiff',
  'audio/x-flac': 'audio/flac',
  'audio/x-m4a': 'audio/mp4',
  'audio/x-wav': 'audio/wav',
  'application/mp4': 'video/mp4',
  'image/djvu': 'image/vnd.djvu',
  'image/jpg': 'image/jpeg',
  'image/pjpeg': 'image/jpeg',
  'image/tif': 'image/tiff',
  'image/vnd.djvu+multipage': 'image/vnd.djvu',
  'image/x-djvu': 'image/vnd.djvu',
  'image/x-ms-bmp': 'image/bmp',
  'image/x-tiff': 'image/tiff',
  'text/xml': 'application/xml',
  'video/avi': 'video/vnd.avi',
  'video/x-matroska': 'video/matroska',
  'video/x-msvideo': 'video/vnd.avi',
};

/** What HTTP clients send when they have not been told a type. */
const SAYING_NOTHING = [UNKNOWN_TYPE, 'application/x-www-form-urlencoded', 'binary/octet-stream'];

const MEDIA_TYPE = /^[a-z0-9][\w!#$&^.+-]{0,126}\/[a-z0-9][\w!#$&^.+-]{0,126}$/;

/** Takes a media type or an extension, and gives the usual media type, or nothing if it names no format. */
export function mediaTypeOf(written: string | undefined): string | undefined {
  const text = written?.split(';')[0]?.trim().toLowerCase() ?? '';
  const type = text.includes('/') ? text : mime.getType(text);
  return type && MEDIA_TYPE.test(type) && !SAYING_NOTHING.includes(type) ? (ALIASES[type] ?? type) : undefined;
}

export function mediaTypeByName(name: string): string | undefined {
  return mediaTypeOf(/\.(\w+)$/.exec(name)?.[1]);
}

export const extensionOf = (mediaType: string | undefined): string | undefined =>
  mime.getExtension(mediaType ?? '') ?? undefined;

export function isTextType(mediaType: string): boolean {
  return /^text\/|[/+](xml|json)$|\/(javascript|x-ndjson|ndjson|n-triples|n-quads|trig|yaml|sql|x-sql|x-sh|x-tex|x-subrip|marc)$/.test(
    mediaType,
  );
}
