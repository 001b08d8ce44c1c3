import type { DryRun, FormatReceipt } from '#apps/server';
import type { Client } from '../client.js';
import { withServer } from '../connection.js';
import { readDocument } from '../files.js';
import { counted, figure, print, shortened, table } from '../output.js';
import { reportLines } from '../replay-lines.js';
import type { GlobalOptions } from '../settings.js';
import { replayAndWait } from './replay.js';

export async function addFormat(
  name: string,
  file: string,
  options: GlobalOptions & { replay?: boolean; dryRun?: boolean; notes?: string },
): Promise<void> {
  const schema = await readDocument(file);
  if (options.dryRun) {
    const report = await withServer(options, 'write', (client) =>
      client.post<DryRun>('/v1/formats', { name, schema }, { dryRun: 'true' }),
    );
    return print(options, report, [...dryRunLines(report), ...(report.warnings ?? [])]);
  }

  const { format, views } = await withServer(options, 'write', async (client) => ({
    format: await registerFormat(client, name, schema, options.notes),
    views: options.replay ? await replayAndWait(client, [], { format: name }) : undefined,
  }));
  const replayed = views?.filter(({ lastReplay }) => lastReplay?.released !== undefined);
  print(options, { ...format, replays: replayed?.map((view) => ({ projection: view.name, ...view.lastReplay })) }, [
    format.changed
      ? `Registered ${name}, version ${format.version}.`
      : `${name} is unchanged, at version ${format.version}.`,
    ...(replayed?.flatMap(reportLines) ?? [
      `To show stored annotations in the views, run "hvault replay --format ${name}".`,
    ]),
    ...(format.warnings ?? []),
    ...(replayed?.some(({ lastReplay }) => lastReplay?.held)
      ? [`To see why some are held, run "hvault formats held ${name}".`]
      : []),
  ]);
}

export function registerFormat(client: Client, name: string, schema: unknown, notes?: string): Promise<FormatReceipt> {
  return client.post('/v1/formats', { name, schema, notes });
}

function dryRunLines(report: DryRun): string[] {
  const { name, version, stored, valid, released, invalid, stillHeld, reasons, facets, rdf } = report;
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
  const values = Object.entries(facets).map(([facet, commonest]) => [
    facet,
    commonest.map(({ value, count }) => `${shortened(value, 40)} (${figure(count)})`).join(', '),
  ]);
  return [
    `Nothing has been written. Version ${version} of ${name} would meet ${counted(stored, 'stored annotation')}:`,
    `  ${figure(valid)} valid, of which ${figure(released)} are held today`,
    `  ${figure(invalid)} invalid, of which ${figure(stillHeld)} would stay held, and the rest active by an earlier version`,
    ...section(
      'Why they are invalid:',
      table(
        reasons.map(({ pointer, detail, count, example }) => [
          figure(count),
          `${pointer} ${detail}`,
          `as in ${example}`,
        ]),
      ),
    ),
    ...section('Properties that would become public:', report.becomePublic),
    ...section('Properties that would be public no more:', report.becomePrivate),
    ...section('Facets:', table(values)),
    ...section('RDF of the first annotations:', rdf ? rdf.trim().split('\n') : []),
  ];
}
