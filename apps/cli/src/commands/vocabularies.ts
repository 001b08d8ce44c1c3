import type { Receipt, VocabularyJson } from '#apps/server';
import { withServer } from '../connection.js';
import { print, shortened, table } from '../output.js';
import type { GlobalOptions } from '../settings.js';
import { type IntakeOptions, parametersOf, sendFiles } from './import.js';

const vocabularyPathOf = (name: string): string => `/v1/vocabularies/${encodeURIComponent(name)}`;

export function importVocabulary(
  file: string,
  options: IntakeOptions & GlobalOptions & { institution?: string; title?: string; supersede?: boolean },
): Promise<void> {
  const { institution, title, supersede } = options;
  return sendFiles([file], { ...parametersOf(options), institution, title, supersede }, options);
}

export async function listVocabularies(options: GlobalOptions): Promise<void> {
  const list = await withServer(options, 'read', (client) => client.list<VocabularyJson>('/v1/vocabularies'));
  const rows = list.items.map(({ name, active, service, versions, institution = '', title = '' }) => [
    name,
    active ? 'on' : 'off',
    service ? 'outside' : String(versions.at(-1)?.version ?? ''),
    institution,
    shortened(title, 60),
  ]);
  print(options, list, table([['VOCABULARY', 'STATE', 'VERSION', 'INSTITUTION', 'TITLE'], ...rows]));
}

export async function switchVocabulary(name: string, active: boolean, options: GlobalOptions): Promise<void> {
  const receipt = await withServer(options, 'write', (client) =>
    client.patch<Receipt>(vocabularyPathOf(name), { active }),
  );
  print(options, receipt, [
    `The vocabulary "${name}" ${receipt.changed ? 'is now' : 'was already'} ${active ? 'on' : 'off'}.`,
  ]);
}
