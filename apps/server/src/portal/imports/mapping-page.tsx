import type { VNode } from 'preact';
import type { DryRun } from '#libs/importer';
import type { Suggestion } from '#libs/readers';
import { CORE_FIELDS, mappingsOf } from '#libs/vault';
import { ConsolePage } from '../frame/console-page.js';
import type { Posted } from '../frame/posted.js';
import { urlOf } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { Badge, Remarks, Section, Table } from '../parts/blocks.js';
import { Field, Filter, Form, Hidden, type Option } from '../parts/form.js';
import { institutionNameOf } from '../parts/names.js';
import { capitalised } from '../words/words.js';
import { QualityCharts } from './quality.js';
import { Counts } from './run-pages.js';
import { WizardSteps } from './upload-page.js';

const MOST_CHANGES = 10;

/** What the form says, as the parameters of an import. */
export function choicesIn(form: Posted, suggestion?: Suggestion): object {
  const [as, dataset, mapping, idColumn] = ['as', 'dataset', 'mapping', 'idColumn'].map((name) => form.text(name));
  if (mapping) return { as, dataset, mapping };
  if (!suggestion) return { dataset, idColumn, map: form.texts('nameColumn').map((column) => `name=${column}`) };
  const map = suggestion.firstRecords.flatMap(({ selector }, index) =>
    form.texts(`field-${index}`).map((field) => `${field}=${selector}`),
  );
  // Without any, the columns would be known by their names after all.
  return { as, dataset, idColumn, split: form.text('split'), map: map.length > 0 ? map : [`identifier=${idColumn}`] };
}

export function MappingPage({ suggestion, trial }: { suggestion?: Suggestion; trial?: TrialProps }): VNode {
  const visit = useVisit();
  const { t, url, registry, problem } = visit;
  const [institution = '', fileName = ''] = [visit.parameter('institution'), visit.parameter('fileName')];
  const scheme = visit.parameter('scheme');
  const stored = mappingsOf(registry, institution).map(({ name }): Option => [name, name]);
  return (
    <ConsolePage title={fileName} lead={scheme ?? institutionNameOf(registry, institution)}>
      <WizardSteps at={trial ? 'Dry run' : 'Mapping'} />
      <Form action={url.pathname + url.search} hasChoice>
        {trial && <Trial {...trial} />}
        {suggestion && <Columns suggestion={suggestion} />}
        {scheme && (
          <Section title={t('If it is a table')}>
            <div class="columns">
              <Field
                name="idColumn"
                label={t('The local ID is in')}
                hint={t('The heading of a column. Leave it empty to have it guessed.')}
              />
              <Field
                name="nameColumn"
                label={t('The name is in')}
                hint={t('The heading of a column. Leave it empty to have it guessed.')}
              />
            </div>
          </Section>
        )}
        {institution && (
          <Section title={t('Options')}>
            <div class="columns">
              {suggestion && (
                <Field
                  name="as"
                  label={t('Keep each whole record in the format')}
                  hint={t('Such as inventory. It is held out of public view until that format is defined.')}
                />
              )}
              <Field name="dataset" label={t('Dataset')} hint={t("By default it is the institution's own.")} />
              {stored.length > 0 && (
                <Field name="mapping" label={t('Use a stored mapping instead')} options={[['', t('No')], ...stored]} />
              )}
            </div>
          </Section>
        )}
        <p class="actions sticky">
          <button class={trial ? undefined : 'primary'}>{t(trial ? 'Try again' : 'Make a dry run')}</button>
          <a class="button" href={urlOf('/console/imports/new', { scheme })}>
            {t('Upload another file')}
          </a>
        </p>
      </Form>
      <details open={!!problem && !suggestion}>
        <summary>{t('Is the file misread?')}</summary>
        <form class="filters">
          <Hidden values={{ institution, fileName, scheme, class: visit.parameter('class') }} />
          <Filter name="encoding" label={t('Encoding, such as windows-1250')} />
          <Filter name="sheet" label={t('Sheet')} />
          <button>{t('Read it again')}</button>
        </form>
      </details>
    </ConsolePage>
  );
}

function Columns({ suggestion: { mapping, firstRecords, notes } }: { suggestion: Suggestion }): VNode {
  const { t } = useVisit();
  const fields: Option[] = [
    ['', t('Only kept')],
    ...CORE_FIELDS.map((field): Option => [field, capitalised(t.term(field))]),
  ];
  const selectors = new Set([mapping.id, ...firstRecords.map(({ selector }) => selector)]);
  const records = (firstRecords[0]?.cells ?? []).map((_, index) => t('Record {n}', { n: index + 1 }));
  const rows = firstRecords.map(({ selector, cells }, index) => [
    <strong>{selector}</strong>,
    <Field
      name={`field-${index}`}
      label={t('The field for {column}', { column: selector })}
      isLabelHidden
      options={fields}
      value={mapping.fields.find(({ from }) => from === selector)?.field}
    />,
    ...cells.map((cell) => <span class="sample">{cell}</span>),
  ]);
  return (
    <Section title={t('Mapping')}>
      <p>
        {t('Recognised: {kind}, {columns}. What you give a field becomes public.', {
          kind: t.term(mapping.kind),
          columns: t.count(firstRecords.length, '{n} columns'),
        })}
      </p>
      <Remarks remarks={notes} />
      <div class="filters">
        <Field
          name="idColumn"
          label={t('The local ID is in')}
          options={[...selectors].map((each) => [each, each])}
          value={mapping.id}
        />
        <Field
          name="split"
          label={t('Between several values stands')}
          value={mapping.fields.find(({ split }) => split)?.split?.trim()}
        />
      </div>
      <Table label={t('Columns')} columns={[t('Column'), t('Field'), ...records]} rows={rows} />
    </Section>
  );
}

interface TrialProps {
  readonly dryRun: DryRun;
  /** The digest of the choices that it was made with. */
  readonly tried: string;
}

function Trial({ dryRun, tried }: TrialProps): VNode {
  const { t, form } = useVisit();
  const { choices, warnings, changes, quality, options } = dryRun;
  const rows = changes
    .slice(0, MOST_CHANGES)
    .map(({ localId, effect, core, fields, label }) => [
      localId,
      <Badge word={effect} />,
      core?.title?.[0]?.value ?? label,
      fields?.map((field) => t.term(field)).join(', '),
    ]);
  return (
    <section class="card">
      <header class="heading">
        <h2>{t('What would happen')}</h2>
        <button name="run" value={tried} class="primary">
          {t('Run the import')}
        </button>
      </header>
      {form.text('run') && (
        <p class="notice wary" role="alert">
          {t('You had changed something, so it has only been tried again.')}
        </p>
      )}
      <Counts counts={dryRun} />
      <p class="quiet">
        {t('Read as')} {[options.format, options.encoding, options.sheet].filter(Boolean).join(', ')}
      </p>
      <Remarks remarks={[...choices, ...warnings]} />
      {rows.length > 0 && (
        <Table
          label={t('The first changes')}
          columns={[t('Local ID'), t('Outcome'), t('Title'), t('Changes')]}
          rows={rows}
        />
      )}
      {quality.records > 0 && (
        <details>
          <summary>{t('Quality')}</summary>
          <QualityCharts quality={quality} />
        </details>
      )}
    </section>
  );
}
