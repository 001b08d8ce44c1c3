import type { PreservationAct } from '../preservation.js';
import type { Original } from '../original.js';
import { whyUnstorable } from '../text.js';

/** What a file's content shows it to be. */
export interface FileFormat {
  mediaType: string;
  name?: string;
  version?: string;
  /** Its ID in the PRONOM registry, such as `fmt/353`. */
  pronom?: string;
}

export interface FileContent extends Original {
  format: FileFormat;
}

/** A file is the object's own content, a picture that stands for it in lists, or the record that described it. */
export const FILE_USES = ['data', 'thumbnail', 'metadata'] as const;
export type FileUse = (typeof FILE_USES)[number];

export const DERIVATIVES = ['preview', 'thumbnail', 'sidecar'] as const;
export type Derivative = (typeof DERIVATIVES)[number];

/** One thing that was done with a file. */
export interface FileStep extends Pick<PreservationAct, 'type' | 'dateTime' | 'outcome' | 'detail' | 'outcomeDetail'> {
  /** The vault did not do it, but read of it in the file's own history. */
  told?: true;
  /** The step made this. */
  derivative?: Derivative;
}

export interface ExaminedFile extends FileContent {
  name: string;
  steps: FileStep[];
}

export interface StoredFile extends FileContent {
  name: string;
  use: FileUse;
  receivedAt: string;
  /** Of an image, in pixels and the right way up. */
  width?: number;
  height?: number;
  derivatives: Partial<Record<Derivative, FileContent>>;
  warnings: string[];
}

/** A file that stays at its institution. All but the address is only what that has declared. */
export interface LinkedFile extends Partial<Original> {
  name: string;
  url: string;
  mediaType?: string;
}

/** Enough of a stored file, a derivative or a link to tell of it without the object's state. */
export interface FileName extends Partial<FileContent> {
  name: string;
  url?: string;
  derivative?: Derivative;
}

export const EMBEDDED_FORMAT = 'hv-embedded';
const LONGEST_FILE_NAME = 1000;

/** The names of the files that digitisation makes. */
export const DIGITAL_FILE_NAME = /\.(tiff?|jpe?g|pdf|djvu?|png|gif|jp2)$/i;

export const normaliseFileName = (name: string): string => name.normalize('NFC').trim();

/** A name may have folders in it. It is never used as a path here, but whoever downloads the file will. */
export function whyNoFileName(text: string): string | undefined {
  const name = normaliseFileName(text);
  if (name === '') return 'is empty';
  if (name.length > LONGEST_FILE_NAME) return `is longer than ${LONGEST_FILE_NAME} characters`;
  if (/[\p{Cc}\\]/u.test(name)) return 'holds a control character or a backslash';
  if (name.split('/').some((part) => /^\.{0,2}$/.test(part))) return 'has a part that is empty, "." or ".."';
  return whyUnstorable(name);
}

export const sidecarNameOf = (name: string): string => `${name}.xml`;
export const isSidecarName = (name: string): boolean =>
  /\.xml$/i.test(name) && DIGITAL_FILE_NAME.test(name.slice(0, -4));

const byNumber = new Intl.Collator('en', { numeric: true });

/** Page 2 comes before page 10. */
export const compareFileNames = (a: string, b: string): number =>
  byNumber.compare(a, b) || (a < b ? -1 : Number(a > b));

/** The file itself, and each thing that was made from it. */
export function contentsOf({ name, sha256, bytes, format, derivatives }: StoredFile): (FileName & FileContent)[] {
  const made = DERIVATIVES.flatMap((derivative) => {
    const content = derivatives[derivative];
    return content ? { name, derivative, ...content } : [];
  });
  return [{ name, sha256, bytes, format }, ...made];
}

export function nameOfLink({ name, url, sha256, bytes, mediaType }: LinkedFile): FileName {
  return { name, url, sha256, bytes, format: mediaType ? { mediaType } : undefined };
}

export function fileUrlOf(baseUrl: string, objectId: string, name: string): string {
  return `${baseUrl}/v1/objects/${objectId}/files/${encodeURIComponent(name)}`;
}
