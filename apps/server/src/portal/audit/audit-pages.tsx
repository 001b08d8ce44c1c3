import type { VNode } from 'preact';
import type { VaultReport } from '#libs/audit';
import type { Page } from '#libs/paging';
import type { PremisEvent } from '#projections/premis';
import { ConsolePage } from '../frame/console-page.js';

import { useVisit } from '../frame/visit.js';
import { EventFilters, Timeline } from '../history/events.js';
import { Empty, Pager } from '../parts/blocks.js';
import { Field, Filter, Form, type Option } from '../parts/form.js';
import { institutionOptions } from '../parts/names.js';
import { Verdict } from './report.js';

export const EXPORTS = {
  csv: { name: 'CSV', mediaType: 'text/csv' },
  xml: { name: 'PREMIS XML', mediaType: 'application/xml' },
  ttl: { name: 'Turtle', mediaType: 'text/turtle' },
} as const;

export function EventsPage({ found }: { found?: Page<PremisEvent> }): VNode {
  const visit = useVisit();
  const { t, registry } = visit;
  const agents = [...registry.agents.values()].map(({ id, name }): Option => [id, name ?? id]);
  const exports = Object.entries(EXPORTS).map(([as, { name }]) => (
    <a class="button" href={visit.urlWith({ as }, '/console/events/export')}>
      {name}
    </a>
  ));
  const linksOf = ({ object, entity, localId, importRun }: PremisEvent): VNode => (
    <>
      {object && (
        <a class="button small" href={`/objects/${object}/history`}>
          {localId ?? t('History')}
        </a>
      )}
      {entity && (
        <a class="button small" href={`/entities/${entity}`}>
          {localId ?? t('Show')}
        </a>
      )}
      {importRun && !object && !entity && (
        <a class="button small" href={`/console/imports/${importRun}`}>
          {t('The import')}
        </a>
      )}
    </>
  );
  return (
    <ConsolePage title={t('Events')} actions={!!found?.total && exports}>
      <form class="filters">
        <Filter
          name="institution"
          label={t('Institution')}
          options={[['', t('Any')], ...institutionOptions(visit, 'read')]}
        />
        <EventFilters agents={agents} />
      </form>
      {found && <h2>{t.count(found.total, '{n} events')}</h2>}
      {found &&
        (found.total > 0 ? (
          <Timeline events={found.items} linksOf={linksOf} />
        ) : (
          <Empty title={t('No event matches these filters')} />
        ))}
      <Pager next={found?.next ?? null} />
    </ConsolePage>
  );
}

export function VerifyPage({ report, hadSeal }: { report?: VaultReport; hadSeal?: boolean }): VNode {
  const { t } = useVisit();
  return (
    <ConsolePage title={t('Verification')}>
      {report && (
        <Verdict report={report} hasReadFiles>
          {report.ok && hadSeal && t('They match your seal.')}{' '}
          {report.ok && report.seal && (
            <a href={`data:application/json,${encodeURIComponent(JSON.stringify(report.seal))}`} download="seal.json">
              {t('Download the seal of what was checked')}
            </a>
          )}
        </Verdict>
      )}
      <div class="columns">
        <section class="card">
          <h2>{t('Verify the vault')}</h2>
          <p class="quiet">
            {t('It reads every event and every file, and changes nothing. Keep this page open until it is done.')}
          </p>
          <Form action="/console/verify" hasFile class="fields">
            <Field
              name="seal"
              label={t('An earlier seal, if you have one')}
              type="file"
              hint={t('Only a seal shows a history that has been rewritten whole.')}
            />
            <p>
              <button class="primary">{t('Verify')}</button>
            </p>
          </Form>
        </section>
        <section class="card">
          <h2>{t('Take a seal')}</h2>
          <p class="quiet">
            {t('One line that fixes all the events so far. Keep it where those who run the vault cannot change it.')}
          </p>
          <p>
            <a class="button" href="/console/verify/seal">
              {t('Download a seal')}
            </a>
          </p>
        </section>
      </div>
    </ConsolePage>
  );
}
