import { List, Map } from 'immutable';
import type { Fact } from '../fact.js';
import type { FileEvent, LinkCheck } from './events.js';
import { compareFileNames, type FileName, type LinkedFile, nameOfLink, type StoredFile } from './file.js';

interface Recorded {
  readonly version: number;
  readonly agent: string;
  readonly storedAt: string;
}

export type StoredVersion = Readonly<StoredFile> & Recorded & { readonly deposit?: string };
export type LinkedVersion = Readonly<LinkedFile> & Recorded;
export type FileVersion = StoredVersion | LinkedVersion;

export interface ObjectFile {
  /** Oldest first. */
  readonly versions: List<FileVersion>;
  readonly removed: boolean;
  /** When its newest version arrived, or it was removed. */
  readonly spokenOfAt: string;
  /** The SHA-256 that an import last delivered under this name, whatever has been done since. */
  readonly lastImported?: string;
  readonly linkCheck?: Omit<LinkCheck, 'file'> & { readonly time: string };
}

export interface Files {
  readonly byName: Map<string, ObjectFile>;
  /** What is wrong with each content that failed its last fixity check, by SHA-256. */
  readonly damaged: Map<string, string>;
  readonly checkedAt?: string;
}

export const NO_FILES: Files = { byName: Map(), damaged: Map() };

export const isLink = (version: FileVersion): version is LinkedVersion => 'url' in version;
export const isStored = (version: FileVersion): version is StoredVersion => !isLink(version);

export function nameOfVersion(version: FileVersion): FileName {
  if (isLink(version)) return nameOfLink(version);
  const { name, sha256, bytes, format } = version;
  return { name, sha256, bytes, format };
}

/** The newest version, unless the file has been removed. */
export function currentFile({ byName }: Files, name: string): FileVersion | undefined {
  const file = byName.get(name);
  return file?.removed ? undefined : file?.versions.last();
}

/** The newest version of each, by name. */
export function standingFiles(files: Files): FileVersion[] {
  return [...files.byName.keys()].sort(compareFileNames).flatMap((name) => currentFile(files, name) ?? []);
}

/** Every version that the vault keeps, those of removed files too. */
export function storedVersions({ byName }: Files): StoredVersion[] {
  const all = [...byName.values()].flatMap(({ versions }) => versions.filter(isStored).toArray());
  return all.sort((a, b) => compareFileNames(a.name, b.name) || a.version - b.version);
}

export function filesAfter(files: Files, fact: Fact<FileEvent>): Files {
  const { agent, time, importRun } = fact;
  const amend = (name: string, change: (file: ObjectFile) => Partial<ObjectFile>): Files => {
    const file = files.byName.get(name) ?? { versions: List(), removed: false, spokenOfAt: time };
    return { ...files, byName: files.byName.set(name, { ...file, ...change(file) }) };
  };
  const add = (version: FileVersion, spokenOfAt: string): Files =>
    amend(version.name, ({ versions, lastImported }) => ({
      versions: versions.push(version),
      removed: false,
      spokenOfAt,
      lastImported: importRun ? version.sha256 : lastImported,
      linkCheck: undefined,
    }));

  switch (fact.type) {
    case 'FileStored': {
      const { steps: _, restores, ...file } = fact.data;
      return add({ ...file, agent, storedAt: time }, restores ? time : file.receivedAt);
    }
    case 'FileLinked': {
      const { restores: _, ...link } = fact.data;
      return add({ ...link, agent, storedAt: time }, time);
    }
    case 'FileRemoved':
      return amend(fact.data.file.name, ({ lastImported }) => ({
        removed: true,
        spokenOfAt: time,
        lastImported: importRun ? undefined : lastImported,
      }));
    case 'FileLinkChecked': {
      const { file, ...check } = fact.data;
      return amend(file.name, () => ({ linkCheck: { ...check, time } }));
    }
    case 'FixityConfirmed':
      return { ...files, checkedAt: time };
    case 'FixityFailed':
      return { ...files, checkedAt: time, damaged: files.damaged.set(fact.data.file.sha256 ?? '', fact.data.why) };
    case 'FileRecovered':
      return { ...files, damaged: files.damaged.delete(fact.data.file.sha256 ?? '') };
    case 'FilesRefused':
      return files;
  }
}
