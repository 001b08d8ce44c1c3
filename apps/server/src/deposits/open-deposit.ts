import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { Deposits } from '#libs/deposits';
import { mediaTypeOf } from '#libs/file-formats';
import {
  datasetNameOf,
  type DeclaredFile,
  type DepositPlan,
  type Fault,
  faultsUnder,
  FILE_USES,
  type FileUse,
  institutionOf,
  type Json,
  MOST_FILES_IN_DEPOSIT,
  normaliseFileName,
  normaliseLocalId,
  whyNoFileName,
  whyNoLocalId,
} from '#libs/vault';
import { faultsOfFormat } from '../files/change-file.js';
import { LARGEST_FILE } from '../files/declaration.js';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Count, Digest, Documents, InstitutionCode, OneOf, Text } from '../http/fields.js';
import { EXAMPLE } from '../http/openapi.js';
import { faultsOfComplaints, Submission } from '../http/submission.js';

class NewFile {
  @Text({}) name!: string;
  @OneOf(FILE_USES, { optional: true }) use?: FileUse;
  @Text({ optional: true, maxLength: 255 }) format?: string;
  @Count({ optional: true }) size?: number;
  @Digest({ optional: true }) sha256?: string;
}

export class NewDeposit {
  @InstitutionCode()
  institution!: string;

  @Text({
    optional: true,
    maxLength: 4000,
    description: 'The object, which is made if it is new. By default it is known by the record or the first file.',
    example: 'XII-209',
  })
  localId?: string;

  @Text({ optional: true, maxLength: 200, example: 'Paintings' })
  dataset?: string;

  @Documents({
    description:
      'Each is `{name, use?, format?, size?, sha256?}`. `use` is `data`, `thumbnail` or, for one record that describes the object, `metadata`.',
    example: [{ name: 'front.tif', format: 'image/tiff', size: 48_211_904, sha256: EXAMPLE.sha256 }],
  })
  files!: Json[];
}

export function declaredOf({ name = '', use = 'data', format, size, sha256 }: Partial<NewFile>): DeclaredFile {
  return {
    name: normaliseFileName(name),
    use,
    mediaType: mediaTypeOf(format),
    bytes: size,
    sha256: sha256?.toLowerCase(),
  };
}

/** The pointers go on from the list. */
export function faultsOfFiles(files: readonly Partial<NewFile>[]): Fault[] {
  if (files.length === 0 || files.length > MOST_FILES_IN_DEPOSIT)
    return [{ pointer: '', detail: `must hold from 1 to ${MOST_FILES_IN_DEPOSIT} files` }];
  const names = files.map(({ name = '' }) => normaliseFileName(name));
  const record = files.findIndex(({ use }) => use === 'metadata');
  return files.flatMap(({ name, use, format, size = 0 }, index) => {
    const complaints = {
      name:
        name !== undefined &&
        (whyNoFileName(name) ??
          (names.indexOf(normaliseFileName(name)) < index && 'is the name of another file of this deposit')),
      use: use === 'metadata' && record < index && 'is metadata, and a deposit has one record at most',
      size: size > LARGEST_FILE && `must be ${LARGEST_FILE} at most`,
    };
    return faultsUnder(`/${index}`, [...faultsOfComplaints(complaints), ...faultsOfFormat(format)]);
  });
}

export function faultsOfLocalId(pointer: string, localId: string | undefined): Fault[] {
  const detail = localId && whyNoLocalId(localId);
  return detail ? [{ pointer, detail }] : [];
}

export function planOf(deposit: Submission<NewDeposit>): DepositPlan {
  const { items, faults } = Submission.ofEach(NewFile, deposit.draft.files ?? []);
  const { institution, localId, dataset } = deposit.accept([
    ...faultsUnder('/files', [...faults, ...faultsOfFiles(items)]),
    ...faultsOfLocalId('/localId', deposit.draft.localId),
  ]);
  return { institution, localId, dataset, files: items.map(declaredOf) };
}

export class OpenDeposit extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly plan: DepositPlan,
  ) {
    super();
  }
}

@CommandHandler(OpenDeposit)
export class OpenDepositHandler implements ICommandHandler<OpenDeposit> {
  constructor(private readonly deposits: Deposits) {}

  async execute({ caller, plan }: OpenDeposit): Promise<Receipt> {
    const { code: institution } = institutionOf(caller.registry, plan.institution);
    mustWriteFor(caller.agent, institution);
    const { localId, dataset } = plan;
    const opened = await this.deposits.open(
      {
        ...plan,
        institution,
        localId: localId && normaliseLocalId(localId),
        dataset: dataset && datasetNameOf(dataset),
      },
      caller.origin,
    );
    return receiptOf(opened.id, opened);
  }
}
