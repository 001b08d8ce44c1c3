import { hash } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { dataAmong, pictureAmong, publicFileOf, type Sight } from '#libs/access';
import { extensionOf, mediaTypeOf } from '#libs/file-formats';
import { Originals } from '#libs/originals';
import { isPictureType, PICTURE_SIZES, redrawn, WRITABLE } from '#libs/pictures';
import { Vault } from '#libs/streams';
import {
  currentFile,
  type FileContent,
  type FileVersion,
  isLink,
  isStored,
  noSuchFile,
  Refusal,
  type StoredVersion,
} from '#libs/vault';
import type { Visitor } from '../http/authentication.js';
import { Patterned, Text, Whole } from '../http/fields.js';
import { sightOf } from '../objects/representations.js';
import type { Download } from './download.js';
import { visibleFilesOf } from './representation.js';

export class Rendition {
  @Patterned(/^(original|preview|thumbnail|[1-9]\d{0,4})$/, 'original, preview, thumbnail or a number of pixels', {
    optional: true,
    description: `Of an image: \`preview\`, \`thumbnail\`, or its longer side in pixels, up to ${PICTURE_SIZES.preview}.`,
  })
  size?: string;

  @Text({
    optional: true,
    maxLength: 255,
    description: 'Of an image: `jpg`, `png`, `webp` or `tif`, drawn from its preview.',
  })
  format?: string;

  @Whole(1, 2 ** 31 - 1, { description: 'Only insiders are given an earlier one.' })
  version?: number;
}

/** Without a name, it is the object's first file or, for a thumbnail, the picture that stands for it. */
export class ReadFile extends Query<Download> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
    readonly name: string | undefined,
    readonly rendition: Rendition,
  ) {
    super();
  }
}

@QueryHandler(ReadFile)
export class ReadFileHandler implements IQueryHandler<ReadFile> {
  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
  ) {}

  async execute({ visitor, id, name: given, rendition }: ReadFile): Promise<Download> {
    const sight = sightOf(visitor, await this.vault.objects.load(id));
    sight.mustSeePast();
    const { size = 'original', format, version } = rendition;
    const name = given ?? defaultFileOf(sight, size);
    const file = fileIn(sight, name, version);
    if (!file) return this.sidecar(sight, name, version);

    const wanted = mediaTypeOf(format) ?? format;
    const isAsItIs =
      size === 'original' && (!wanted || wanted === (isLink(file) ? file.mediaType : file.format.mediaType));
    if (isAsItIs) return isLink(file) ? { link: file.url } : this.stored(sight, name, file);
    if (isLink(file) || !file.derivatives.preview)
      throw new Refusal('not-acceptable', `There is no preview of "${name}", so it can be had only as it is.`);
    return this.picture(sight, file, size, wanted ?? 'image/jpeg');
  }

  private sidecar(sight: Sight, name: string, version?: number): Promise<Download> {
    const file = name.endsWith('.xml') ? fileIn(sight, name.slice(0, -4), version) : undefined;
    const sidecar = file && isStored(file) ? file.derivatives.sidecar : undefined;
    if (!sidecar) throw noSuchFile(name);
    return this.stored(sight, name, sidecar);
  }

  private async picture(sight: Sight, file: StoredVersion, size: string, mediaType: string): Promise<Download> {
    if (!isPictureType(mediaType))
      throw new Refusal('not-acceptable', `An image can be had as it is, or as ${Object.keys(WRITABLE).join(', ')}.`);
    const pixels =
      size === 'thumbnail' ? PICTURE_SIZES.thumbnail : Math.min(Number(size) || Infinity, PICTURE_SIZES.preview);
    const nearest = pixels <= PICTURE_SIZES.thumbnail ? 'thumbnail' : 'preview';
    const name = `${file.name.replace(/\.\w+$/, '')}.${size === 'original' ? 'preview' : size}.${extensionOf(mediaType)}`;
    const kept = await this.stored(sight, name, file.derivatives[nearest] ?? file);
    if (pixels === PICTURE_SIZES[nearest] && mediaType === kept.mediaType) return kept;

    const drawn = await redrawn(await buffer(kept.read()), pixels, mediaType);
    return {
      name,
      mediaType,
      bytes: drawn.length,
      sha256: hash('sha256', drawn),
      read: (range) => Readable.from([drawn.subarray(range?.start, range && range.end + 1)], { objectMode: false }),
    };
  }

  private async stored(
    { object }: Sight,
    name: string,
    content: FileContent,
  ): Promise<Exclude<Download, { link: string }>> {
    const { sha256, bytes, format } = content;
    if (await this.vault.isRedacted(sha256)) throw new Refusal('redacted', 'This file has been redacted.');
    const damage = object.files.damaged.get(sha256);
    if (damage)
      throw new Refusal(
        'wrong-state',
        `"${name}" failed its last fixity check: the stored copy ${damage}. Deliver it again, or restore it from a backup and have its fixity checked.`,
      );
    if (!(await this.originals.has(content)))
      throw new Refusal('not-found', `The file ${sha256} is not among the originals.`);
    return { name, sha256, bytes, mediaType: format.mediaType, read: (range) => this.originals.read(content, range) };
  }
}

function fileIn({ object, isInsider }: Sight, name: string, version?: number): FileVersion | undefined {
  if (isInsider)
    return version ? object.files.byName.get(name)?.versions.get(version - 1) : currentFile(object.files, name);
  const file = publicFileOf(object, name);
  return (version ?? file?.version) === file?.version ? file : undefined;
}

function defaultFileOf(sight: Sight, size: string): string {
  const files = visibleFilesOf(sight.object, sight);
  const [first] = dataAmong(files);
  const hasOwnPreview = !!first && isStored(first) && !!first.derivatives.preview;
  const file = size === 'original' || (size !== 'thumbnail' && hasOwnPreview) ? first : (pictureAmong(files) ?? first);
  if (!file) throw new Refusal('not-found', 'This object has no file.');
  return file.name;
}
