import { type EventTypeCode } from '#libs/preservation-terms';
import {
  type ExaminedFile,
  type Fact,
  type FileEvent,
  type FileName,
  type FileStep,
  hubIdOf,
  nameOfLink,
} from '#libs/vault';
import { premisFileOf, premisFilesOfStored } from '../files.js';
import type { PremisFile } from '../entities.js';
import { type Account, postedTimeOf, withReason } from './account.js';

/** An event of the log may tell of many steps. The last has its ID, and the others have IDs that derive from that. */
export function withOwnIds({ id }: { id: string }, accounts: readonly Account[]): Account[] {
  return accounts.map(([code, detail, rest], index) => [
    code,
    detail,
    index === accounts.length - 1 ? rest : { ...rest, id: hubIdOf('step', id, String(index)) },
  ]);
}

export function accountsOfRefused(holder: string, files: readonly ExaminedFile[]): Account[] {
  return files.flatMap((file) => file.steps.map((step) => accountOfStep(step, premisFileOf(holder, file))));
}

export function fileAccountsOf(fact: Fact<FileEvent>, object: string): Account[] {
  const on = (file: FileName): { file: PremisFile } => ({ file: premisFileOf(object, file) });
  switch (fact.type) {
    case 'FileStored': {
      const { name, version, restores, steps } = fact.data;
      const files = premisFilesOfStored(object, fact.data);
      const done = steps.map((step) =>
        accountOfStep(
          step,
          files.find(({ derivative }) => derivative === step.derivative),
        ),
      );
      const what = restores ? `Version ${restores} of ${name} brought back` : `${name} stored`;
      return [...done, [restores ? 'rec' : 'ing', `${what} as version ${version}`, { file: files[0] }]];
    }
    case 'FileLinked': {
      const { name, version } = fact.data;
      return [
        [
          'mem',
          `${name} linked at its institution, as version ${version}. The vault has no copy`,
          on(nameOfLink(fact.data)),
        ],
      ];
    }
    case 'FileRemoved': {
      const { file, reason } = fact.data;
      return [
        ['dea', withReason(`${file.name} removed from the object`, reason), (file.sha256 ?? file.url) ? on(file) : {}],
      ];
    }
    case 'FilesRefused':
      return accountsOfRefused(object, fact.data.files);
    case 'FixityConfirmed':
      return fact.data.files.map((file) => ['fix', checkOf(file), on(file)]);
    case 'FixityFailed': {
      const { file, why } = fact.data;
      return [['fix', checkOf(file), { ...on(file), outcome: 'fail', outcomeDetail: `The stored copy ${why}` }]];
    }
    case 'FileRecovered':
      return [['rec', `The stored copy of ${labelOf(fact.data.file)} is whole again`, on(fact.data.file)]];
    case 'FileLinkChecked': {
      const { file, outcome, detail: outcomeDetail } = fact.data;
      return [['fix', `${file.name} fetched from its institution`, { ...on(file), outcome, outcomeDetail }]];
    }
  }
}

const labelOf = ({ name, derivative }: FileName): string => (derivative ? `the ${derivative} of ${name}` : name);
const checkOf = (file: FileName): string => `The SHA-256 of ${labelOf(file)} in storage compared with that recorded`;

function accountOfStep({ type, detail, dateTime, outcome, outcomeDetail, told }: FileStep, file?: PremisFile): Account {
  const when = { dateTime: told ? postedTimeOf(dateTime) : dateTime, posted: !!told };
  return [type as EventTypeCode, detail, { ...when, outcome, outcomeDetail, file }];
}
