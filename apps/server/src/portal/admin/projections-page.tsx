import type { VNode } from 'preact';
import type { ProjectionStatus } from '#libs/projector';
import { ConsolePage } from '../frame/console-page.js';
import { useVisit, useWords } from '../frame/visit.js';
import { Badge, Empty, Live, Progress, Section, Table, Time } from '../parts/blocks.js';
import { Action } from '../parts/form.js';

export const ORDERS = {
  replay: 'Replay it',
  pause: 'Pause',
  resume: 'Resume',
  'resume-replay': 'Resume',
  'cancel-replay': 'Cancel the replay',
} as const;
export type Order = keyof typeof ORDERS;

function ordersFor({ state, replay }: ProjectionStatus): Order[] {
  if (replay) return replay.paused ? ['resume-replay', 'cancel-replay'] : ['cancel-replay'];
  return ['replay', state === 'paused' ? 'resume' : 'pause'];
}

/** How far a view's replay is, or else what there is to know of it. */
export function Standing({ status }: { status: ProjectionStatus }): VNode {
  const t = useWords();
  const { name, replay, lastReplay, error, staleFormats, hasLeader, lag } = status;
  if (replay)
    return (
      <>
        <Progress label={name} done={replay.done} total={replay.total} />
        {!!replay.secondsLeft && (
          <span class="quiet small">{t('About {n} s are left.', { n: replay.secondsLeft })}</span>
        )}
      </>
    );
  if (error) return <span lang="en">{error}</span>;
  if (!hasLeader) return <>{t('No process is running it.')}</>;
  if (staleFormats.length > 0)
    return <>{t('It awaits a replay for {formats}.', { formats: staleFormats.join(', ') })}</>;
  if (lag > 0) return <>{t('It is {events} behind.', { events: t.count(lag, '{n} events') })}</>;
  return (
    <span class="quiet">
      {lastReplay?.outcome === 'replayed' ? (
        <>
          {t('Last replayed')} <Time of={lastReplay.endedAt} />
        </>
      ) : (
        t('Up to date')
      )}
    </span>
  );
}

export function ProjectionsPage({ statuses }: { statuses: readonly ProjectionStatus[] }): VNode {
  const { t, viewer } = useVisit();
  const rows = statuses.map((status) => [
    <strong>{status.name}</strong>,
    <Badge word={status.state} />,
    status.lag,
    status.parked,
    <Standing status={status} />,
    viewer?.role === 'admin' &&
      ordersFor(status).map((order) => (
        <Action action={`/console/projections/${status.name}`} hidden={{ order }} label={t(ORDERS[order])} />
      )),
  ]);
  const parked = statuses.flatMap(({ name, parkedObjects = [] }) =>
    parkedObjects.map(({ object, error }) => [
      name,
      <a href={`/objects/${object}`}>{object}</a>,
      <span lang="en">{error}</span>,
    ]),
  );
  return (
    <ConsolePage title={t('Projections')}>
      <Live isBusy>
        <Table
          label={t('Projections')}
          columns={[t('Projection'), t('State'), `#${t('Lag')}`, `#${t('Parked')}`, t('Progress'), '']}
          rows={rows}
        />
        <Section title={t('Parked objects')}>
          {parked.length > 0 ? (
            <Table label={t('Parked objects')} columns={[t('Projection'), t('Object'), t('Reason')]} rows={parked} />
          ) : (
            <Empty title={t('None is parked')}>
              {t('An object that a view cannot show is set aside, and listed here.')}
            </Empty>
          )}
        </Section>
      </Live>
    </ConsolePage>
  );
}
