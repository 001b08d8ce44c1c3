import { randomUUID } from 'node:crypto';
import type { VNode } from 'preact';
import { isInsiderOf } from '#libs/access';
import type { Report } from '#libs/audit';
import { pageThrough } from '#libs/paging';
import type { PremisEvent } from '#projections/premis';
import type { ObjectJson } from '../../objects/representations.js';
import { Verdict } from '../audit/report.js';
import { urlOf } from '../frame/urls.js';
import { useVisit, type Visit } from '../frame/visit.js';
import { ObjectFrame } from '../objects/object-frame.js';
import { Empty, Pager } from '../parts/blocks.js';
import { Field, Form, type Option } from '../parts/form.js';
import { EventFilters, optionsOfTypes, OUTCOMES, Timeline } from './events.js';
import { CompareForm, type Revision } from './revisions.js';

interface HistoryPageProps {
  readonly object: ObjectJson;
  readonly revisions: readonly Revision[];
  readonly events: readonly PremisEvent[];
  /** For those who may verify. */
  readonly report?: Report;
}

function isWanted(visit: Visit, { type, outcome, agent, dateTime }: PremisEvent): boolean {
  const day = dateTime.slice(0, 10);
  const matches = Object.entries({ type: type.code, outcome, agent }).every(
    ([name, value]) => (visit.parameter(name) ?? value) === value,
  );
  return matches && day >= (visit.parameter('from') ?? day) && day <= (visit.parameter('to') ?? day);
}

export function HistoryPage({ object, revisions, events, report }: HistoryPageProps): VNode {
  const visit = useVisit();
  const [{ t, viewer }, { id }] = [visit, object];
  const page = pageThrough(events.filter((event) => isWanted(visit, event)).reverse(), {
    limit: 50,
    cursor: visit.parameter('cursor'),
  });
  const types = new Map(events.map(({ type }) => [type.code, type]));
  const agents = new Map(events.flatMap(({ agent, agentName }): Option[] => (agentName ? [[agent, agentName]] : [])));
  const readable = new Set(revisions.map(({ revision }) => revision));
  const lastOfRevision = new Map(events.map((event) => [event.revision, event]));
  const linksOf = (event: PremisEvent): VNode | false => {
    const { revision = -1 } = event;
    return (
      readable.has(revision) &&
      lastOfRevision.get(revision) === event && (
        <>
          <a class="button small" href={urlOf(`/objects/${id}/compare`, { to: revision })}>
            {t('Changes')}
          </a>
          <a class="button small" href={urlOf(`/objects/${id}`, { revision })}>
            {t('Revision {revision}', { revision })}
          </a>
        </>
      )
    );
  };
  return (
    <ObjectFrame object={object} tab="History">
      {report && (
        <Verdict report={report} hasReadFiles={!!visit.parameter('files')}>
          {events.some(({ importRun }) => importRun) && t('Among them are those of its imports.')}{' '}
          {!visit.parameter('files') && report.originals > 0 && (
            <a href={visit.urlWith({ files: true })}>{t('Read its files too')}</a>
          )}
        </Verdict>
      )}
      <div class="object">
        <div>
          <form class="filters" action={`/objects/${id}/history`}>
            <EventFilters types={[...types.values()]} agents={[...agents]} />
          </form>
          <h2>{t.count(page.total, '{n} events')}</h2>
          {page.total > 0 ? (
            <Timeline events={page.items} linksOf={linksOf} />
          ) : (
            <Empty title={t('No event matches these filters')} />
          )}
          <Pager next={page.next} />
        </div>
        <aside aria-label={t('Tools')}>
          <section class="card">
            <h2>{t('Compare two revisions')}</h2>
            <CompareForm id={id} revisions={revisions} class="fields" />
          </section>
          <section class="card">
            <h2>{t('The object as of a date')}</h2>
            <form action={`/objects/${id}`} class="fields">
              <Field name="asOf" label={t('At the end of this day, in UTC')} type="date" required />
              <button>{t('Show')}</button>
            </form>
          </section>
          {isInsiderOf(viewer, object.institution) && <RecordForm id={id} />}
          <p class="small">
            <a href={`/v1/objects/${id}/premis`}>{t('Download as PREMIS')}</a>
          </p>
        </aside>
      </div>
    </ObjectFrame>
  );
}

function RecordForm({ id }: { id: string }): VNode {
  const { t, problem } = useVisit();
  return (
    <details class="card" open={!!problem}>
      <summary>{t('Record an event')}</summary>
      <Form action={`/objects/${id}/history`} hidden={{ once: randomUUID() }} class="fields">
        <Field name="type" label={t('What was done')} options={optionsOfTypes(t)} value="fix" />
        <Field
          name="dateTime"
          label={t('When, in UTC')}
          type="datetime-local"
          value={new Date().toISOString().slice(0, 16)}
          required
        />
        <Field name="outcome" label={t('How it went')} options={OUTCOMES.map((each) => [each, t.term(each)])} />
        <Field
          name="detail"
          label={t('Details')}
          rows={3}
          hint={t('They are as public as the object, and stay for good.')}
        />
        <button class="primary">{t('Record')}</button>
      </Form>
    </details>
  );
}
