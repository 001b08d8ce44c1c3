import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join, relative, resolve } from 'node:path';
import { type BatchAnnotation, Refused } from '#libs/client';
import { readAdminKey } from '#libs/data-folder';
import { shippedFile } from '#libs/release';
import { objectIdOf } from '#libs/vault';
import { Client } from './client.js';
import { registerFormat } from './commands/add-format.js';
import { UsageError } from './failures.js';
import { readDocument } from './files.js';
import { endOf } from './runs.js';
import type { GlobalOptions, Settings } from './settings.js';
import { parcelOf } from './parcels.js';
import { sendParcel } from './upload.js';
import { awaitPosition } from './waiting.js';

const INSTITUTION = { code: 'DEMO', name: 'Demonstration Museum' };
const COLUMNS = [
  'title=title',
  'creator=maker',
  'date=date',
  'type=kind',
  'place=place',
  'subject=subjects',
  'description=description',
];

const example = (name: string): string => shippedFile('examples', name);
const markerIn = (folder: string): string => join(folder, 'demo');

/** The environment is not read, and a folder with other data is refused: examples must never enter a real vault. */
export async function demoSettings({ data }: GlobalOptions): Promise<Settings> {
  const dataFolder = resolve(data || 'hvault-demo');
  await mkdir(dataFolder, { recursive: true, mode: 0o700 });
  if (!existsSync(markerIn(dataFolder))) {
    if ((await readdir(dataFolder)).length > 0) {
      throw new UsageError(
        `${dataFolder} holds other data, and the demo is kept apart. Name an empty folder with --data.`,
      );
    }
    await writeFile(markerIn(dataFolder), '');
  }
  return { dataFolder };
}

/** Goes through the API like any client. Each step can be repeated, so a start that was cut short is made good. */
export async function seedDemo(url: string, dataFolder: string): Promise<void> {
  if ((await readFile(markerIn(dataFolder), 'utf8')) !== '') return;
  const client = new Client(url, await readAdminKey(dataFolder));
  const quietly = (): void => undefined;

  await client.post('/v1/institutions', INSTITUTION);
  await registerFormat(client, 'condition', await readDocument(example('condition.schema.json')));
  const options = { institution: INSTITUTION.code, idColumn: 'number', map: COLUMNS, split: '|', as: 'inventory' };
  const { id } = await sendParcel<{ id: string }>(
    client,
    '/v1/imports',
    options,
    await parcelOf(example('objects.csv')),
  );
  await endOf(client, id, quietly);

  const reports = (await readFile(example('condition-reports.ndjson'), 'utf8')).trim().split('\n');
  let position = '';
  for await (const { receipt, problem } of client.postAnnotations(
    reports.map((line) => JSON.parse(line) as BatchAnnotation),
  )) {
    if (problem) throw new Refused(problem);
    position = receipt.position;
  }
  await awaitPosition(client, 'search', position, quietly);
  await writeFile(markerIn(dataFolder), 'This folder holds the example vault, and can be deleted.\n');
}

const IDENTIFIERS = 'select * {[] crm:P48_has_preferred_identifier/rdfs:label ?id}';

export function thingsToTry(url: string, dataFolder: string): string[] {
  const script = process.argv[1] ?? 'hvault';
  const isOnPath = basename(script) === 'hvault' && !script.includes('node_modules');
  const hvault = `${isOnPath ? 'hvault' : `node ${forShell(script)}`} --data ${forShell(dataFolder)}`;
  const object = `${url}/v1/objects/${objectIdOf(INSTITUTION.code, 'M-1')}`;
  return [
    '',
    'Try, in another terminal:',
    `  curl '${url}/v1/search?q=lodz'`,
    ...['', '/history', '/rdf', '/premis'].map((view) => `  curl ${object}${view}`),
    `  curl '${url}/sparql?query=${encodeURIComponent(IDENTIFIERS)}'`,
    `  curl '${url}/oai?verb=ListRecords&metadataPrefix=edm'`,
    '',
    'Each imported row is held, for its format "inventory" is not registered yet. Register it, and new facets appear:',
    `  ${hvault} formats add inventory ${forShell(example('inventory.schema.json'))} --replay`,
    `  ${hvault} search --facets --filter inventory.materials:oak`,
  ];
}

function forShell(path: string): string {
  const short = relative('.', path);
  const shown = /^[.-]|^$/.test(short) ? path : short;
  return /^[\w./-]+$/.test(shown) ? shown : `'${shown.replaceAll("'", String.raw`'\''`)}'`;
}
