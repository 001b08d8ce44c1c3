import { type Fact, type FileEvent, type FileName, hubIdOf, nameOfLink, objectIdIn } from '#libs/vault';
import { makersFor, type Row } from './row.js';

/** Checks and refusals change no file, and are left to the PREMIS view. */
export function rowsOfFile(fact: Fact<FileEvent>): Row[] {
  const { hub, satellite } = makersFor(fact);
  const object = objectIdIn(fact.stream) ?? '';
  const keyOf = (name: string): string => hubIdOf('object-file', object, name);
  const rowsOfVersion = ({ name, sha256, bytes, format, url }: FileName, version: number): Row[] => [
    hub('link_object_file', keyOf(name), { object_key: object, name }),
    satellite('sat_file', keyOf(name), {
      version,
      removed: false,
      sha256,
      bytes,
      media_type: format?.mediaType,
      pronom: format?.pronom,
      url,
    }),
  ];

  switch (fact.type) {
    case 'FileStored':
      return rowsOfVersion(fact.data, fact.data.version);
    case 'FileLinked':
      return rowsOfVersion(nameOfLink(fact.data), fact.data.version);
    case 'FileRemoved':
      return [satellite('sat_file', keyOf(fact.data.file.name), { removed: true })];
    default:
      return [];
  }
}
