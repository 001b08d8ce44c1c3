import type { QueryBus } from '@nestjs/cqrs';
import type { ComponentChildren, VNode } from 'preact';
import type { Report, VaultReport } from '#libs/audit';
import type { Scope } from '#libs/backup';
import { reportAmong, Verify } from '../../audit/verify.js';
import { useWords, type Visit } from '../frame/visit.js';
import { Table } from '../parts/blocks.js';

export const reportOn = async (scope: Scope, queries: QueryBus, { reply }: Visit): Promise<VaultReport> =>
  reportAmong(await queries.execute(new Verify(scope)), reply);

/** The mark of a verification that has just been made. */
export function Verdict({
  report,
  hasReadFiles,
  children,
}: {
  report: Report;
  hasReadFiles: boolean;
  children?: ComponentChildren;
}): VNode {
  const t = useWords();
  const { ok, events, originals, findingCount, findings } = report;
  const checked = [t.count(events, '{n} events'), ...(hasReadFiles ? [t.count(originals, '{n} files')] : [])].join(
    ', ',
  );
  return (
    <div class={`notice verdict ${ok ? 'good' : 'bad'}`}>
      <p>
        <strong>{ok ? t('Verified') : t.count(findingCount, '{n} findings')}</strong>{' '}
        {t('The hashes were computed just now: {checked}.', { checked })} {children}
      </p>
      {!ok && (
        <Table
          label={t('Findings')}
          columns={[t('Finding'), t('Details'), '']}
          rows={findings
            .slice(0, 100)
            .map(({ code, detail, object }) => [
              <code>{code}</code>,
              <span lang="en">{detail}</span>,
              object && <a href={`/objects/${object}/history`}>{t('History')}</a>,
            ])}
        />
      )}
    </div>
  );
}
