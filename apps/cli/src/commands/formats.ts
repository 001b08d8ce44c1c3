import type { FormatJson, FormatReceipt, HeldAnnotation } from '#apps/server';
import { withServer } from '../connection.js';
import { figure, print, printDocument, shortened, table, tell } from '../output.js';
import type { GlobalOptions } from '../settings.js';

const pathOf = (name: string): string => `/v1/formats/${encodeURIComponent(name)}`;

/** With a name, its versions. Without, the newest of each format. */
export async function listFormats(name: string | undefined, options: GlobalOptions): Promise<void> {
  const path = name === undefined ? '/v1/formats' : `${pathOf(name)}/versions`;
  const { items } = await withServer(options, 'read', (client) => client.list<FormatJson>(path));
  const rows = items.map((format) => [
    format.name,
    String(format.version),
    format.active ? 'active' : 'deactivated',
    format.registeredAt.slice(0, 10),
    shortened(format.notes ?? '', 80),
  ]);
  print(options, { items }, table([['FORMAT', 'VERSION', 'STATE', 'REGISTERED', 'NOTES'], ...rows]));
}

export async function inferFormat(name: string, options: GlobalOptions): Promise<void> {
  const schema = await withServer(options, 'write', (client) => client.get<object>(`${pathOf(name)}/draft`));
  printDocument(options, schema);
  tell(`To see what this draft would make public, save it and run "hvault formats add ${name} FILE --dry-run".`);
}

export async function listHeld(name: string, options: GlobalOptions & { all?: boolean }): Promise<void> {
  const most = options.all ? Infinity : 20;
  const { items, total } = await withServer(options, 'write', (client) =>
    client.list<HeldAnnotation>(`${pathOf(name)}/held`, most),
  );
  const rows = items.map(({ institution, localId, id, reasons }) => [
    institution,
    shortened(localId, 40),
    id,
    reasons.map(({ pointer, detail }) => `${pointer || 'The body'} ${detail}`).join('; '),
  ]);
  const shown = items.length < total ? `, ${items.length} shown; --all shows the rest` : '';
  print(options, { items, total }, [...table(rows), `${figure(total)} held${shown}.`]);
}

export async function amendFormat(
  name: string,
  version: string,
  amendment: { active: boolean } | { notes: string },
  options: GlobalOptions,
): Promise<void> {
  const receipt = await withServer(options, 'write', (client) =>
    client.patch<FormatReceipt>(`${pathOf(name)}/versions/${encodeURIComponent(version)}`, amendment),
  );
  const state = 'notes' in amendment ? 'has these notes' : amendment.active ? 'is active' : 'is deactivated';
  print(options, receipt, [`Version ${receipt.version} of ${name} ${state}${receipt.changed ? ' now' : ' already'}.`]);
}
