import type { Sharp } from 'sharp';

/** The longer side, in pixels. A smaller image is never enlarged. */
export const PICTURE_SIZES = { preview: 1600, thumbnail: 400 } as const;

const READABLE = ['image/tiff', 'image/jpeg', 'image/png', 'image/gif', 'image/webp'];
export const WRITABLE = {
  'image/jpeg': 'jpeg',
  'image/png': 'png',
  'image/webp': 'webp',
  'image/tiff': 'tiff',
} as const;
export type PictureType = keyof typeof WRITABLE;

/** A map of 30,000 pixels a side. */
const MOST_PIXELS = 1_000_000_000;
const MOST_SECONDS = 300;

export interface Pictures {
  /** Of the image itself, the right way up. */
  readonly width: number;
  readonly height: number;
  readonly preview: Buffer;
  readonly thumbnail: Buffer;
}

export const canPicture = (mediaType: string): boolean => READABLE.includes(mediaType);
export const isPictureType = (mediaType: string): mediaType is PictureType => Object.hasOwn(WRITABLE, mediaType);

/** JPEGs in sRGB of the first page, without the file's metadata. It throws if the image cannot be decoded. */
export async function picturesOf(localFile: string, mostSeconds = MOST_SECONDS): Promise<Pictures> {
  const image = await opened(localFile, mostSeconds);
  const { width, height } = (await image.metadata()).autoOrient;
  const preview = await within(image, PICTURE_SIZES.preview)
    .flatten({ background: 'white' })
    .jpeg({ quality: 85 })
    .toBuffer();
  return { width, height, preview, thumbnail: await redrawn(preview, PICTURE_SIZES.thumbnail, 'image/jpeg') };
}

export async function redrawn(picture: Buffer, pixels: number, mediaType: PictureType): Promise<Buffer> {
  return within(await opened(picture), pixels)
    .toFormat(WRITABLE[mediaType])
    .toBuffer();
}

const within = (image: Sharp, pixels: number): Sharp =>
  image.resize(pixels, pixels, { fit: 'inside', withoutEnlargement: true });

let library: Promise<typeof import('sharp').default> | undefined;

/** The library is loaded with the first image, and only its decoders for the formats above are let near users' files. */
async function opened(input: string | Buffer, seconds = MOST_SECONDS): Promise<Sharp> {
  const sharp = await (library ??= import('sharp').then(({ default: loaded }) => {
    loaded.cache(false);
    loaded.block({ operation: ['VipsForeignLoad'] });
    loaded.unblock({ operation: ['Tiff', 'Jpeg', 'Png', 'Nsgif', 'Webp'].map((format) => `VipsForeignLoad${format}`) });
    return loaded;
  }));
  // Scanners write tags that libtiff warns of, in images that are sound.
  return sharp(input, { limitInputPixels: MOST_PIXELS, autoOrient: true, failOn: 'error' }).timeout({ seconds });
}
