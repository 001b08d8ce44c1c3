import { access, constants, stat } from 'node:fs/promises';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'this user may not read it',
};

/** Fails before a vault is opened, or created, for the sake of a mistyped name. */
export async function checkReadable(file: string): Promise<void> {
  await access(file, constants.R_OK).catch((cause: NodeJS.ErrnoException) => {
    throw new Error(`${file}: ${REASONS[cause.code ?? ''] ?? cause.message}.`, { cause });
  });
  if ((await stat(file)).isDirectory()) throw new Error(`${file}: this is a folder. Name the files in it.`);
}
