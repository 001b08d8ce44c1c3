import type { VNode } from 'preact';
import type { FormatUse, ProjectionStatus } from '#libs/projector';
import { isActive } from '#libs/vault';
import { Standing } from '../admin/projections-page.js';
import { ConsolePage } from '../frame/console-page.js';
import { urlOf } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { Badge, Empty, Figures, Live, Section, Table } from '../parts/blocks.js';
import { Field, Form } from '../parts/form.js';
import { formatTitleOf } from '../parts/names.js';
import { FormatSteps } from './format-page.js';

export function FormatsPage({ uses }: { uses: readonly FormatUse[] }): VNode {
  const visit = useVisit();
  const { t, registry } = visit;
  const [held, byName] = [uses.filter((use) => use.held > 0), new Map(uses.map((use) => [use.format, use]))];
  const tableOf = (label: string, isBuiltIn: boolean): VNode => {
    const formats = [...registry.formats.values()]
      .flatMap((versions) => versions.slice(-1))
      .filter(({ name }) => name.startsWith('hv-') === isBuiltIn);
    const rows = formats.map((format) => [
      <a href={`/console/formats/${format.name}`}>{format.name}</a>,
      formatTitleOf(visit, format.name),
      <Badge word={isActive(format) ? 'active' : 'inactive'} />,
      format.version,
      byName.get(format.name)?.active ?? 0,
    ]);
    return rows.length > 0 ? (
      <Table
        label={label}
        columns={[t('Name'), t('Title'), t('State'), `#${t('Version')}`, `#${t('Annotations')}`]}
        rows={rows}
      />
    ) : (
      <Empty title={t('You have registered none yet')} />
    );
  };
  return (
    <ConsolePage title={t('Formats')}>
      <Section title={t('What is held')}>
        {held.length === 0 && (
          <Empty title={t('Nothing is held')}>{t('Imported records that no format accepts will appear here.')}</Empty>
        )}
        <ul class="tiles">
          {held.map(({ format, held: count }) => (
            <li>
              <a class="title" href={`/console/formats/${format}`}>
                {format}
              </a>
              <p class="quiet">{t.count(count, '{n} annotations are held')}</p>
            </li>
          ))}
        </ul>
      </Section>
      <Section title={t('Your formats')}>
        {tableOf(t('Your formats'), false)}
        <Form action="/console/formats" class="filters">
          <Field name="name" label={t('The name of a new format')} required />
          <button>{t('Write its schema')}</button>
        </Form>
      </Section>
      <details>
        <summary>{t('Built-in formats')}</summary>
        {tableOf(t('Built-in formats'), true)}
      </details>
    </ConsolePage>
  );
}

export function ReplayPage({
  name,
  statuses,
  use,
}: {
  name: string;
  statuses: readonly ProjectionStatus[];
  use?: FormatUse;
}): VNode {
  const { t } = useVisit();
  const isAtWork = ({ state, lag }: ProjectionStatus): boolean =>
    state === 'replaying' || (lag > 0 && state !== 'paused' && state !== 'failed');
  const isBusy = statuses.some(isAtWork);
  const isSearchable = statuses.some(
    (view) => view.name === 'search' && !isAtWork(view) && !view.staleFormats.includes(name),
  );
  return (
    <ConsolePage title={name} lead={t('It is registered. The old views go on answering until the new ones take over.')}>
      <Live isBusy={isBusy}>
        <FormatSteps at={isBusy ? 'Replay' : 'done'} />
        {isSearchable && (
          <section class="card">
            <h2>{t('Search has it now')}</h2>
            <Figures
              figures={[
                [t('Public'), use?.active ?? 0],
                [t('Still held'), use?.held ?? 0],
              ]}
            />
            <p class="actions">
              <a class="button primary" href={`${urlOf('/search', { open: name })}#format-${name}`}>
                {t('See the new facets')}
              </a>
              {!!use?.held && (
                <a class="button" href={`/console/formats/${name}`}>
                  {t('See why some are held')}
                </a>
              )}
            </p>
          </section>
        )}
        <Table
          label={t('Projections')}
          columns={[t('Projection'), t('State'), t('Progress')]}
          rows={statuses.map((status) => [status.name, <Badge word={status.state} />, <Standing status={status} />])}
        />
      </Live>
    </ConsolePage>
  );
}
