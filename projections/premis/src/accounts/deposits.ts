import { type DepositEvent, depositIdIn, type DepositPlan, type Fact, type FixityRoundEvent } from '#libs/vault';
import type { PremisEvent } from '../entities.js';
import { type Account, eventOf } from './account.js';
import { accountsOfRefused, withOwnIds } from './files.js';

export function eventsOfDeposit(fact: Fact<DepositEvent>, plan: DepositPlan): PremisEvent[] {
  const accounts = withOwnIds(fact, depositAccountsOf(fact, depositIdIn(fact.stream) ?? '', plan));
  return accounts.map(([code, detail, rest]) =>
    eventOf(fact, [code, detail, { ...rest, institution: plan.institution }]),
  );
}

function depositAccountsOf({ type, data }: DepositEvent, id: string, { files }: DepositPlan): Account[] {
  switch (type) {
    case 'DepositOpened':
      return [['ins', `Deposit ${id} opened for ${files.length === 1 ? '1 file' : `${files.length} files`}`]];
    case 'DepositPartReceived':
      return [
        [
          'tra',
          `${files[data.part - 1]?.name} received for deposit ${id}`,
          { file: { sha256: data.sha256, bytes: data.bytes } },
        ],
      ];
    case 'DepositSubmitted':
      return [['ipc', `Deposit ${id} declared complete`]];
    case 'DepositHeld':
      return [['qua', `Deposit ${id} held in quarantine`, { outcome: 'warning', outcomeDetail: data.why }]];
    case 'DepositReleased':
      return [['unq', `Deposit ${id} released without a scan: ${data.reason}`, { outcome: 'warning' }]];
    case 'DepositEnded': {
      const outcomeDetail = data.faults.map(({ detail }) => detail).join('; ');
      const end: Account = outcomeDetail
        ? ['ine', `Deposit ${id} refused`, { outcome: 'fail', outcomeDetail }]
        : ['ine', `Deposit ${id} stored in object ${data.object}`];
      return [...accountsOfRefused(id, data.refused ?? []), end];
    }
  }
}

export function eventOfFixityRound(fact: Fact<FixityRoundEvent>): PremisEvent {
  if (fact.type === 'FixityRoundBegan') return eventOf(fact, ['exe', 'A round of fixity checks began']);
  const { objects, files, failures } = fact.data;
  const tally = `${files} files of ${objects} objects checked, ${failures} failed`;
  return eventOf(fact, [
    'exe',
    `A round of fixity checks ended: ${tally}`,
    { outcome: failures > 0 ? 'warning' : 'success' },
  ]);
}
