import {
  currentFile,
  type Fact,
  type FileEvent,
  type FileName,
  type FileVersion,
  type HeritageObject,
  isLink,
  isStored,
  sidecarNameOf,
  standingFiles,
  type StoredVersion,
} from '#libs/vault';

/** The record that a deposit came with is as private as the file of an import. */
const isPublicFile = (file: FileVersion): boolean => isLink(file) || file.use !== 'metadata';

/** Only the newest version of each, for a new one may have been made to take something out. */
export function publicFilesOf({ files }: Pick<HeritageObject, 'files'>): FileVersion[] {
  return standingFiles(files).filter(isPublicFile);
}

export function publicFileOf({ files }: Pick<HeritageObject, 'files'>, name: string): FileVersion | undefined {
  const file = currentFile(files, name);
  return file && isPublicFile(file) ? file : undefined;
}

/** The picture that stands for an object: one that was delivered to be that, or else its first. */
export function pictureAmong(files: readonly FileVersion[]): StoredVersion | undefined {
  const pictures = files.filter(isStored).filter(({ derivatives }) => derivatives.thumbnail);
  return pictures.find(({ use }) => use === 'thumbnail') ?? pictures[0];
}

/** The object's own content, without thumbnails, records and sidecars. */
export function dataAmong(files: readonly FileVersion[]): FileVersion[] {
  const sidecars = new Set(files.map(({ name }) => sidecarNameOf(name)));
  return files.filter((file) => (isLink(file) || file.use === 'data') && !sidecars.has(file.name));
}

/** The public is told what has been done with the files that it can have today, and that a file has gone. */
export function publicFileFactOf(fact: Fact<FileEvent>, today: HeritageObject): Fact<FileEvent> | undefined {
  const isShown = ({ name, sha256, url, derivative }: FileName): boolean => {
    const file = publicFileOf(today, name);
    if (!file) return false;
    return isLink(file)
      ? file.url === url
      : !url && (derivative ? file.derivatives[derivative] : file)?.sha256 === sha256;
  };

  switch (fact.type) {
    case 'FileStored':
    case 'FileLinked':
      return publicFileOf(today, fact.data.name)?.version === fact.data.version ? fact : undefined;
    case 'FileRemoved': {
      const { name } = fact.data.file;
      return today.files.byName.get(name)?.versions.some(isPublicFile)
        ? { ...fact, data: { file: { name } } }
        : undefined;
    }
    case 'FixityConfirmed': {
      const files = fact.data.files.filter(isShown);
      return files.length > 0 ? { ...fact, data: { files } } : undefined;
    }
    case 'FixityFailed':
    case 'FileRecovered':
      return isShown(fact.data.file) ? fact : undefined;
    case 'FileLinkChecked':
    case 'FilesRefused':
      return undefined;
  }
}
