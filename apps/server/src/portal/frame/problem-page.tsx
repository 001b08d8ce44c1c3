import type { VNode } from 'preact';
import { readsEverything } from '#libs/access';
import type { Problem } from '../../http/problems.js';
import type { Phrase } from '../words/words.js';
import { Page } from './page.js';
import { useVisit } from './visit.js';

const HEADINGS: Readonly<Record<number, Phrase>> = {
  403: 'This is not open to you',
  404: 'There is nothing here',
  410: 'This has been withdrawn',
  429: 'Too many requests',
  500: 'Something went wrong',
  503: 'The vault is busy',
};

export function ProblemPage({ problem: { status, code, detail } }: { problem: Problem }): VNode {
  const { t, here, viewer } = useVisit();
  const withdrawn = status === 410 && readsEverything(viewer) && /^\/objects\/[\da-f-]{36}/.exec(here)?.[0];
  const title = t(HEADINGS[status] ?? 'This could not be done');
  return (
    <Page title={title}>
      <div class="empty tall">
        <p class="eyebrow">{status}</p>
        <h1>{title}</h1>
        <p lang="en">{detail}</p>
        <p class="actions">
          {status >= 429 && (
            <a class="button primary" href={here}>
              {t('Try again')}
            </a>
          )}
          {code === 'view-behind' && readsEverything(viewer) && (
            <a class="button" href="/console/projections">
              {t('Projections')}
            </a>
          )}
          {withdrawn && (
            <a class="button primary" href={`${withdrawn}/history`}>
              {t('History')}
            </a>
          )}
          <a class="button" href="/">
            {t('Home')}
          </a>
        </p>
      </div>
    </Page>
  );
}
