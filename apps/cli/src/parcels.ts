import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { DIGITAL_FILE_NAME, isSidecarName } from '#libs/vault';
import { UsageError } from './failures.js';

/** What one request sends, and one import reads: a file as it is, or several as a zip archive. */
export type Parcel = { readonly fileName: string } & (
  { readonly path: string } | { readonly members: readonly Member[] }
);

export interface Member {
  readonly path: string;
  readonly name: string;
}

/** Half of what an import may be. */
const MOST_BYTES = 4 * 2 ** 30;

const isDigital = ({ name }: Member): boolean => DIGITAL_FILE_NAME.test(name);
const isSidecar = ({ name }: Member): boolean => isSidecarName(name);

/** @param dataFolder is left out if it lies within, for it holds the admin's key */
export async function parcelOf(path: string, dataFolder = ''): Promise<Parcel> {
  const fileName = basename(resolve(path));
  if (!(await stat(path)).isDirectory()) return { fileName, path };
  const names = await filesIn(path, dataFolder);
  if (names.length === 0) throw new Error(`${path}: the folder holds no files.`);
  return { fileName: `${fileName}.zip`, members: names.map((name) => ({ name, path: join(path, name) })) };
}

/** Digital files that are named go together, so that each meets its sidecar. Many of them go as several imports. */
export async function parcelsOf(paths: readonly string[], dataFolder: string): Promise<Parcel[]> {
  const named = paths.map((path) => ({ path, name: basename(path) }));
  const parcels: Parcel[] = [];
  for (const path of paths) parcels.push(await parcelOf(path, dataFolder));
  const goTogether =
    named.length > 1 &&
    parcels.every((parcel) => 'path' in parcel) &&
    named.every((each) => isDigital(each) || isSidecar(each));
  const wholes = goTogether ? [{ fileName: 'files.zip', members: named }] : parcels;
  refuseNamesakes(
    wholes.flatMap((parcel) => ('path' in parcel ? { path: parcel.path, name: parcel.fileName } : parcel.members)),
  );
  return (await Promise.all(wholes.map(divided))).flat();
}

/** A file without an identifier is known by its name, so one would become the next version of the other. */
function refuseNamesakes(members: readonly Member[]): void {
  const paths = new Map<string, string>();
  for (const { name, path } of members.filter(isDigital)) {
    const other = paths.get(name) ?? path;
    if (resolve(other) !== resolve(path))
      throw new UsageError(
        `${other} and ${path} would both be known as ${name}. Import a folder that holds them both, and their paths will tell them apart.`,
      );
    paths.set(name, path);
  }
}

async function divided(parcel: Parcel): Promise<Parcel[]> {
  if ('path' in parcel) return [parcel];
  const names = new Set(parcel.members.map(({ name }) => name));
  const sidecars = new Map(parcel.members.filter(isSidecar).map((member) => [member.name.slice(0, -4), member]));
  const parts: Member[][] = [[]];
  let bytes = 0;
  for (const member of parcel.members) {
    if (isSidecar(member) && names.has(member.name.slice(0, -4))) continue;
    const size = isDigital(member) ? (await stat(member.path)).size : 0;
    if (bytes > 0 && bytes + size > MOST_BYTES) {
      parts.push([]);
      bytes = 0;
    }
    bytes += size;
    parts.at(-1)?.push(member, ...[sidecars.get(member.name) ?? []].flat());
  }
  return parts.length === 1
    ? [parcel]
    : parts.map((members, index) => ({ fileName: parcel.fileName.replace(/\.zip$/, `-${index + 1}.zip`), members }));
}

/** By name. Hidden files are passed over, and so are links to folders, which may lead in a circle. */
async function filesIn(root: string, dataFolder: string, below = ''): Promise<string[]> {
  if (resolve(root, below) === dataFolder) return [];
  const entries = await readdir(join(root, below), { withFileTypes: true });
  const files: string[][] = [];
  for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
    const name = join(below, entry.name);
    if (entry.name.startsWith('.')) continue;
    if (entry.isDirectory()) files.push(await filesIn(root, dataFolder, name));
    else if (
      entry.isFile() ||
      (entry.isSymbolicLink() && (await stat(join(root, name)).catch(() => undefined))?.isFile())
    )
      files.push([name]);
  }
  return files.flat();
}
