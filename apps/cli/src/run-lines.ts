import type { ImportJson } from '#apps/server';
import type { Change, DryRun } from '#libs/importer';
import { IMPORT_COUNTS, type ImportCounts } from '#libs/vault';
import { figure, shortened, table } from './output.js';

const CHANGES_SHOWN_OF_AN_EFFECT = 10;

export function countsLine(run: Partial<ImportCounts> & Pick<ImportJson, 'undoes'>): string {
  if (run.undoes) {
    const { withdrawn = 0, updated = 0, spared = 0, unchanged = 0 } = run;
    const already = unchanged > 0 ? `, ${figure(unchanged)} undone already` : '';
    const deprecated = run.deprecated ? `${figure(run.deprecated)} deprecated, ` : '';
    return `${figure(withdrawn)} withdrawn, ${deprecated}${figure(updated)} restored, ${figure(spared)} spared${already}`;
  }
  return IMPORT_COUNTS.flatMap((name) => (run[name] === undefined ? [] : `${figure(run[name])} ${name}`)).join(', ');
}

const formatsOf = ({ formats }: Pick<ImportJson, 'formats'>): string =>
  `the format${formats.length > 1 ? 's' : ''} ${formats.map((format) => `"${format}"`).join(', ')}`;

export function runLines(run: ImportJson): string[] {
  if (run.undoes) return [`Import ${run.undoes} of ${run.fileName} is undone, by run ${run.id}: ${countsLine(run)}.`];
  const keeps = [
    ...(run.ofFiles ? ['keeps each file with its object'] : []),
    ...(run.formats.length > 0 ? [`keeps each record in ${formatsOf(run)}`] : []),
    ...(run.entities ? [`has its entities in the vocabulary "${run.entities.scheme}"`] : []),
  ];
  return [`${run.fileName}: ${countsLine(run)}.`, `Import ${run.id} ${keeps.join(', and ') || 'holds no record'}.`];
}

export function dryRunLines(run: DryRun): string[] {
  const rows = (['created', 'updated', 'withdrawn', 'deprecated'] as const).flatMap((effect) => {
    const shown = run.changes.filter((change) => change.effect === effect).slice(0, CHANGES_SHOWN_OF_AN_EFFECT);
    const more = (run[effect] ?? 0) - shown.length;
    return [
      ...shown.map((change) => [effect, shortened(change.localId, 50), whatOf(change)]),
      ...(more > 0 ? [[effect, `and ${figure(more)} more`]] : []),
    ];
  });
  const keeps = run.formats.length > 0 ? ` Each record would be kept in ${formatsOf(run)}.` : '';
  return [
    ...table(rows),
    `${run.fileName}: ${countsLine(run)}.`,
    `This was a dry run, and nothing was written.${keeps}`,
  ];
}

const PARTS: Partial<Record<Change['events'][number], string>> = {
  AnnotationPosted: 'a new annotation',
  AnnotationRevised: 'the kept record',
  ObjectMoved: 'the dataset',
  ObjectReinstated: 'public again',
  LinkStated: 'its place in the hierarchy',
  LinkEnded: 'a link that ends',
  EntityDescribed: 'the description',
  EntityDeprecated: 'no longer in use',
  EntityRestored: 'in use again',
  PreservationRecorded: 'preservation events',
};

function whatOf({ effect, core, label, fields = [], events }: Change): string {
  if (effect === 'created') return shortened(label ?? core?.title?.[0]?.value ?? '(no title)', 70);
  return [...fields, ...events.flatMap((type) => PARTS[type] ?? [])].join(', ');
}
