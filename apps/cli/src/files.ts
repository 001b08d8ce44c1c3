import { access, constants, readFile, stat } from 'node:fs/promises';
import { readJsonFile } from '#libs/json-input';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'this user may not read it',
};

/** Fails before a vault is opened, or created, for the sake of a mistyped name. */
export async function checkReadable(file: string, { mayBeFolder = false } = {}): Promise<void> {
  await access(file, constants.R_OK).catch((cause: NodeJS.ErrnoException) => {
    throw new Error(`${file}: ${REASONS[cause.code ?? ''] ?? cause.message}.`, { cause });
  });
  if (!mayBeFolder && (await stat(file)).isDirectory())
    throw new Error(`${file}: this is a folder. Name the files in it.`);
}

export async function readDocument(file: string): Promise<unknown> {
  await checkReadable(file);
  const { value, faults } = readJsonFile(await readFile(file), file);
  if (faults.length > 0)
    throw new Error(faults.map(({ pointer, detail }) => `${file}: ${pointer} ${detail}.`).join('\n'));
  return value;
}
