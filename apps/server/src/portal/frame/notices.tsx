import type { VNode } from 'preact';
import type { Phrase } from '../words/words.js';
import { type Changes, urlOf } from './urls.js';
import { SeeOther, useVisit } from './visit.js';

/** An address names one of these, so that no link can put its own words on a page. */
const NOTICES = {
  saved: 'Saved.',
  unchanged: 'Nothing had changed, so nothing was written.',
  posted: 'Your annotation has been added.',
  pending: 'Thank you. Your annotation will be public once a curator has accepted it.',
  recorded: 'The event has been recorded.',
  decided: 'Your decision has been recorded.',
  begun: 'It has begun.',
} as const satisfies Record<string, Phrase>;

export const onTo = (path: string, notice: keyof typeof NOTICES, parameters: Changes = {}): SeeOther =>
  new SeeOther(urlOf(path, { ...parameters, notice }));

/** What became of the last form. */
export function Notices(): VNode | undefined {
  const visit = useVisit();
  const { t, problem } = visit;
  const notice = Object.entries(NOTICES).find(([name]) => name === visit.parameter('notice'))?.[1];
  if (!problem)
    return (
      notice && (
        <p class="notice good" role="status">
          {t(notice)}
        </p>
      )
    );
  const faults = problem.errors?.map(
    ({ pointer, detail }) => `${pointer.replace(/^\/(body\/|core\/)?/, '')} ${detail}`,
  );
  return (
    <div class="notice bad" role="alert">
      <strong>{t('This could not be done')}</strong>
      <ul lang="en">
        {(faults ?? [problem.detail]).slice(0, 20).map((text) => (
          <li>{text}</li>
        ))}
      </ul>
    </div>
  );
}
