import type { MappingReceipt } from '#apps/server';
import type { Suggestion } from '#libs/readers';
import type { StoredMapping } from '#libs/vault';
import { withServer } from '../connection.js';
import { checkReadable, readDocument } from '../files.js';
import { counted, print, printDocument, shortened, table, tell } from '../output.js';
import { type GlobalOptions, readSettings } from '../settings.js';
import { parcelOf } from '../parcels.js';
import { sendParcel } from '../upload.js';
import { type IntakeOptions, parametersOf } from './import.js';

type Options = GlobalOptions & { readonly institution: string };

function pathOf({ institution }: Options, name?: string): string {
  return `/v1/institutions/${encodeURIComponent(institution)}/mappings${name === undefined ? '' : `/${encodeURIComponent(name)}`}`;
}

export async function suggestMapping(file: string, options: Options & IntakeOptions): Promise<void> {
  await checkReadable(file, { mayBeFolder: true });
  const parcel = await parcelOf(file, readSettings(options).dataFolder);
  const suggestion = await withServer(options, 'write', (client) =>
    sendParcel<Suggestion>(client, pathOf(options, 'suggestions'), parametersOf(options), parcel),
  );
  if (options.json) return print(options, suggestion, []);

  const { mapping, notes, unmapped, sampled } = suggestion;
  printDocument(options, mapping);
  const rows = unmapped.map(({ selector, filled, examples }) => [
    `  ${selector}`,
    `${filled}/${sampled}`,
    shortened(examples.join('; '), 70),
  ]);
  const left = `${counted(unmapped.length, 'field')} unmapped${unmapped.length > 0 ? ', and kept only in the whole record:' : '.'}`;
  tell([...notes, left, ...table(rows)].join('\n'));
}

export async function addMapping(name: string, file: string, options: Options): Promise<void> {
  const mapping = await readDocument(file);
  const receipt = await withServer(options, 'write', (client) =>
    client.put<MappingReceipt>(pathOf(options, name), { mapping }),
  );
  const advice = receipt.version > 1 ? ' To apply it to an earlier import, run "hvault imports redo ID".' : '';
  print(options, receipt, [
    receipt.changed
      ? `Stored ${name}, version ${receipt.version}.${advice}`
      : `${name} is unchanged, at version ${receipt.version}.`,
  ]);
}

export async function listMappings(options: Options): Promise<void> {
  const { items } = await withServer(options, 'read', (client) => client.list<StoredMapping>(pathOf(options)));
  const rows = items.map(({ name, version, mapping, savedAt }) => [
    name,
    String(version),
    mapping.kind,
    savedAt.slice(0, 10),
  ]);
  print(options, { items }, table([['MAPPING', 'VERSION', 'KIND', 'STORED'], ...rows]));
}

export async function showMapping(name: string, options: Options): Promise<void> {
  const { mapping } = await withServer(options, 'read', (client) => client.get<StoredMapping>(pathOf(options, name)));
  printDocument(options, mapping);
}
