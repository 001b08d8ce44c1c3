import {
  type Fact,
  type HarvestEvent,
  IMPORT_COUNTS,
  type ImportCounts,
  type ImportEvent,
  type ImportRun,
  type OriginalEvent,
} from '#libs/vault';
import type { PremisEvent } from '../entities.js';
import { type Account, eventOf } from './account.js';

export function eventOfImport(
  fact: Fact<ImportEvent>,
  { institution, original: file, fileName, undoes, window }: ImportRun,
): PremisEvent {
  const run = undoes ? `The undoing ${fact.importRun} of import ${undoes}` : `Import ${fact.importRun} of ${fileName}`;
  const signed = window ? ` through import window ${window.id}, signed with the certificate ${window.certificate}` : '';
  if (fact.type === 'ImportStarted') return eventOf(fact, ['ins', `${run} began${signed}`, { institution, file }]);
  if (fact.type === 'ImportTakenUp')
    return eventOf(fact, ['exe', `${run} was taken up by a process`, { institution, file }]);
  if (fact.type === 'RecordsRefused') {
    const outcomeDetail = fact.data.refusals.map(({ plugin, localId }) => `${plugin} refused ${localId}`).join('; ');
    return eventOf(fact, [
      'val',
      `${run} had records refused by plug-ins`,
      { institution, file, outcome: 'fail', outcomeDetail },
    ]);
  }
  if (fact.type === 'ImportUndone')
    return eventOf(fact, ['mod', `${run} was undone by ${fact.data.by}`, { institution, file }]);
  return eventOf(fact, endOf(run, fact.data, { institution, file }));
}

export function eventOfHarvest(fact: Fact<HarvestEvent>): PremisEvent {
  const { source, institution } = fact.data;
  const harvest = `A harvest of the source ${source}`;
  return eventOf(
    fact,
    fact.type === 'HarvestBegan'
      ? ['ins', `${harvest} began`, { institution }]
      : endOf(harvest, fact.data, { institution }),
  );
}

function endOf(
  what: string,
  { counts, failure }: { counts: ImportCounts; failure?: string },
  about: Partial<PremisEvent>,
): Account {
  const tally = IMPORT_COUNTS.filter((name) => counts[name] !== undefined).map((name) => `${counts[name]} ${name}`);
  const outcome = failure ? 'fail' : counts.rejected > 0 || counts.spared ? 'warning' : 'success';
  return ['ine', `${what} ended: ${tally.join(', ')}`, { ...about, outcome, outcomeDetail: failure }];
}

export function eventOfOriginal(fact: Fact<OriginalEvent>): PremisEvent {
  const { original: file, institution, reason } = fact.data;
  return eventOf(fact, ['red', `The file ${file.sha256} redacted: ${reason}`, { institution, file }]);
}
