import { contentsOf, type FileName, type FileVersion, hubIdOf, isLink, nameOfLink, type StoredFile } from '#libs/vault';
import type { PremisFile } from './entities.js';

/**
 * Its ID comes from its name and its content, so all that is done with the same file is told of one PREMIS object.
 *
 * @param holder the object, or the deposit if there is none
 */
export function premisFileOf(
  holder: string,
  { name, derivative, url, sha256, bytes, format }: FileName,
): PremisFile & { id: string } {
  const id = hubIdOf('file', holder, JSON.stringify([name, derivative, url, sha256]));
  return { id, name, derivative, url, sha256, bytes, format };
}

/** The file, and then each that was made from it. */
export function premisFilesOfStored(object: string, file: StoredFile): (PremisFile & { id: string })[] {
  const source = premisFileOf(object, file).id;
  return contentsOf(file).map((content) => ({
    ...premisFileOf(object, content),
    source: content.derivative && source,
  }));
}

export function premisFilesOf(object: string, file: FileVersion): (PremisFile & { id: string })[] {
  return isLink(file) ? [premisFileOf(object, nameOfLink(file))] : premisFilesOfStored(object, file);
}
