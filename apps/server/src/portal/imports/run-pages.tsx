import type { VNode } from 'preact';
import type { Page } from '#libs/paging';
import { IMPORT_COUNTS, type ImportCounts } from '#libs/vault';
import type { ImportJson } from '../../imports/read-import.js';
import { ConsolePage } from '../frame/console-page.js';
import { searchFor } from '../frame/urls.js';
import { useVisit, useWords } from '../frame/visit.js';
import { Badge, Empty, Figures, Live, Pager, Progress, Remarks, Section, Table, Time } from '../parts/blocks.js';
import { Action } from '../parts/form.js';
import { AgentName } from '../parts/names.js';
import { capitalised, type Words } from '../words/words.js';
import { QualityCharts } from './quality.js';
import { WizardSteps } from './upload-page.js';

const isUndone = ({ trail }: ImportJson): boolean => trail.some(({ status }) => status === 'undone');
const titleOf = (t: Words, { fileName: name, undoes }: ImportJson): string =>
  undoes ? t('Undoing of {name}', { name }) : name;

export function Counts({ counts }: { counts: Partial<ImportCounts> }): VNode {
  const t = useWords();
  return <Figures figures={IMPORT_COUNTS.map((name) => [capitalised(t.term(name)), counts[name]])} />;
}

export function RunsPage({ runs: { items, next } }: { runs: Page<ImportJson> }): VNode {
  const { t, viewer } = useVisit();
  const rows = items.map((run) => [
    <a href={`/console/imports/${run.id}`}>{titleOf(t, run)}</a>,
    run.institution ?? run.entities?.scheme,
    <Badge word={isUndone(run) ? 'undone' : run.state} />,
    run.read,
    run.rejected,
    <Time of={run.startedAt} />,
  ]);
  return (
    <ConsolePage
      title={t('Imports')}
      actions={
        viewer?.role !== 'archivist' && (
          <a class="button primary" href="/console/imports/new">
            {t('New import')}
          </a>
        )
      }
    >
      <Live isBusy={items.some(({ state }) => state === 'running')}>
        {rows.length === 0 ? (
          <Empty title={t('Nothing has been imported yet')} />
        ) : (
          <Table
            label={t('Imports')}
            columns={[t('File'), t('Institution'), t('State'), `#${t('Records')}`, `#${t('Rejected')}`, t('Begun')]}
            rows={rows}
          />
        )}
      </Live>
      <Pager next={next} />
    </ConsolePage>
  );
}

/** @param isSearchable whether search has caught up with it */
export function RunPage({ run, isSearchable }: { run: ImportJson; isSearchable: boolean }): VNode {
  const { t } = useVisit();
  const { state, read = 0, total, agent, institution, startedAt, undoes } = run;
  const isRunning = state === 'running';
  return (
    <ConsolePage
      title={titleOf(t, run)}
      lead={
        <>
          <AgentName id={agent} institution={institution} /> · <Time of={startedAt} />
        </>
      }
    >
      <Live isBusy={isRunning || !isSearchable}>
        {!undoes && <WizardSteps at={isRunning ? 'Import' : 'Report'} />}
        <section class="card">
          <h2>
            <Badge word={isUndone(run) ? 'undone' : state} />
          </h2>
          {isRunning && <Progress label={t('Import')} done={read} total={total} />}
          <Counts counts={run} />
          {run.failure && (
            <p class="notice bad" lang="en">
              {run.failure}
            </p>
          )}
          {!isRunning && !isSearchable && (
            <>
              <p class="quiet">{t('It is stored. Search is catching up.')}</p>
              <Progress label={t('Search')} />
            </>
          )}
          {!isRunning && <Sequels run={run} />}
        </section>
        {!isRunning && <Report run={run} />}
      </Live>
    </ConsolePage>
  );
}

function Sequels({ run }: { run: ImportJson }): VNode {
  const { t, viewer, registry } = useVisit();
  const { id, institution, entities, formats, undoes } = run;
  const isStanding = !undoes && !isUndone(run);
  const held = viewer?.role === 'admin' && isStanding ? formats.filter((name) => !registry.formats.has(name)) : [];
  return (
    <div class="actions">
      {institution && (
        <a class="button" href={searchFor('institution', institution)}>
          {t('See the objects')}
        </a>
      )}
      {entities && (
        <a class="button" href={`/vocabularies/${entities.scheme}`}>
          {t('See the vocabulary')}
        </a>
      )}
      {held.map((name) => (
        <a class="button primary" href={`/console/formats/${name}`}>
          {t('Define the format {name}', { name })}
        </a>
      ))}
      {isStanding && viewer?.role !== 'archivist' && (
        <Action
          action={`/console/imports/${id}/undo`}
          label={t('Undo the import')}
          tone="danger"
          confirm={t('Withdraw what this import created, and restore what it changed?')}
        />
      )}
    </div>
  );
}

function Report({ run: { id, choices, warnings = [], quality, institution, undoes } }: { run: ImportJson }): VNode {
  const { t } = useVisit();
  const downloads = (
    <span class="actions">
      <a href={`/v1/imports/${id}/report`} download="report.ndjson">
        {t('The whole report')}
      </a>
      {!undoes && <a href={`/v1/imports/${id}/original`}>{t('The original file')}</a>}
    </span>
  );
  return (
    <>
      <Section title={t('Report')} aside={downloads}>
        {warnings.length === 0 && <p>{t('There were no warnings.')}</p>}
        <Remarks remarks={[...choices, ...warnings]} />
      </Section>
      {!!quality?.records && (
        <Section title={t('Quality')}>
          <QualityCharts quality={quality} institution={institution} />
        </Section>
      )}
    </>
  );
}
