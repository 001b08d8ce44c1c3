import type { EmbeddedReader } from '#libs/embedded';
import { NotStored, type Originals } from '#libs/originals';
import type { SourceRecord } from '#libs/readers';
import type { Vault } from '#libs/streams';
import {
  type AcceptedFile,
  currentFile,
  type DepositPlan,
  type ExaminedFile,
  type Fault,
  type FileStep,
  type HeritageObject,
  holdsAlready,
  objectIdOf,
  sidecarNameOf,
} from '#libs/vault';
import type { VirusScanner } from '#libs/virus-scan';
import { type Arrival, step } from './arrival.js';
import { type Derived, withEmbedded, withPictures } from './derive.js';
import { examine, type Examination, type Scanning } from './examine.js';
import { leadingOf, localIdIn, type Placing } from './placing.js';
import { recordIn } from './record.js';
import { shelve } from './shelve.js';

export interface Consignment extends Omit<DepositPlan, 'files'> {
  readonly arrivals: readonly Arrival[];
  /** Why an admin lets them in without a scan. */
  readonly release?: string;
  /** Nothing is put into storage. */
  readonly isTrial?: boolean;
  readonly signal?: AbortSignal;
}

export type Outcome =
  | { readonly verdict: 'accepted'; readonly placing: Placing; readonly warnings: string[] }
  | { readonly verdict: 'held'; readonly why: string }
  | {
      readonly verdict: 'refused';
      readonly faults: Fault[];
      readonly files: ExaminedFile[];
      /** If it is known. */
      readonly localId?: string;
      /** Whether the files were sound, and it is the storage that failed. */
      readonly isNotStored?: boolean;
    };

const NO_SCANNER = 'Not scanned for viruses: no scanner is configured';

/** Takes files from quarantine into storage, all or none. Nothing decodes a file before all have passed their checks. */
export class Intake {
  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    private readonly embedded: EmbeddedReader,
    readonly scanner?: VirusScanner,
  ) {}

  /** It writes no event. */
  async take(consignment: Consignment): Promise<Outcome> {
    const { institution, arrivals, localId: given } = consignment;
    const object = given === undefined ? undefined : await this.vault.objects.load(objectIdOf(institution, given));
    const examinations: Examination[] = [];
    for (const arrival of arrivals) examinations.push(await this.examine(arrival, consignment, object));
    const { record, warnings } = await this.recordAmong(arrivals, examinations);

    const localId = given ?? record?.localId;
    if (examinations.some(({ faults }) => faults.length > 0)) return refusalOf(examinations, localId);
    const hold = examinations.find((each) => each.hold)?.hold;
    if (hold) return { verdict: 'held', why: hold };

    const files: AcceptedFile[] = [];
    for (const [index, arrival] of arrivals.entries()) {
      const examination = examinations[index] as Examination;
      try {
        files.push(await this.accept(arrival, examination, consignment, object));
      } catch (error) {
        if (!(error instanceof NotStored)) throw error;
        examination.faults.push({ pointer: '', detail: error.message });
        examination.file.steps.push(
          step('rep', 'Copying into storage', { outcome: 'fail', outcomeDetail: `It ${error.message}` }),
        );
        return { ...refusalOf(examinations, localId), isNotStored: true };
      }
    }

    const { dataset, type, idElement, fallbackId } = consignment;
    const leading = leadingOf(files);
    const ownId = localIdIn(leading, idElement) ?? fallbackId ?? `sha256:${leading?.sha256.slice(0, 32)}`;
    const placing = { institution, localId: localId ?? ownId, dataset, type, files, record };
    return {
      verdict: 'accepted',
      placing,
      warnings: [...warnings, ...files.flatMap(({ name, warnings }) => warnings.map((text) => `${name}: ${text}`))],
    };
  }

  private async examine(arrival: Arrival, consignment: Consignment, object?: HeritageObject): Promise<Examination> {
    consignment.signal?.throwIfAborted();
    const isKnown = holdsAlready(object, { ...arrival.declared, ...arrival.actual });
    const examination = await examine(arrival, isKnown ? 'The object has it already' : this.scanningOf(consignment));
    if (await this.vault.isRedacted(arrival.actual.sha256))
      examination.faults.push({ pointer: '', detail: 'has been redacted, and cannot come back' });
    return examination;
  }

  private scanningOf({ release, signal }: Consignment): Scanning {
    const { scanner } = this;
    if (release !== undefined) return 'Not scanned for viruses: an admin has released it';
    return scanner ? (localFile) => scanner.scan(localFile, signal) : NO_SCANNER;
  }

  /** A fault of the record joins those of its file. */
  private async recordAmong(
    arrivals: readonly Arrival[],
    examinations: readonly Examination[],
  ): Promise<{ record?: SourceRecord; warnings: string[] }> {
    const index = arrivals.findIndex(({ declared }) => declared.use === 'metadata');
    const [arrival, examination] = [arrivals[index], examinations[index]];
    if (!arrival || !examination || examination.faults.length > 0 || examination.hold) return { warnings: [] };
    const { record, fault, warnings } = await recordIn(arrival, this.originals);
    if (fault) examination.faults.push({ pointer: '', detail: fault });
    examination.file.steps.push(
      step('mee', 'Read as the record of its object', fault ? { outcome: 'fail', outcomeDetail: `It ${fault}` } : {}),
    );
    return { record, warnings: warnings.map((text) => `${arrival.declared.name}: ${text}`) };
  }

  private accept(
    arrival: Arrival,
    { file, warnings }: Examination,
    consignment: Consignment,
    object?: HeritageObject,
  ): Promise<AcceptedFile> {
    const {
      declared: { name, use },
      receivedAt,
    } = arrival;
    const scanning = this.scanningOf(consignment);
    const caveat: Partial<FileStep> =
      typeof scanning === 'string' ? { outcome: 'warning', outcomeDetail: scanning } : {};
    const steps = [...file.steps, step('unq', 'Released from quarantine', caveat)];
    const isKnown = holdsAlready(object, { ...file, use });
    const hasSidecar =
      consignment.arrivals.some(({ declared }) => declared.name === sidecarNameOf(name)) ||
      (!!object && !!currentFile(object.files, sidecarNameOf(name)));

    return arrival.open(async (localFile) => {
      consignment.signal?.throwIfAborted();
      if (!localFile) throw new NotStored('has gone from quarantine');
      let derived: Derived = { file: { ...file, use, receivedAt, derivatives: {}, warnings, steps }, made: {} };
      if (use === 'data') derived = await withEmbedded(derived, localFile, this.embedded, hasSidecar);
      if (consignment.isTrial) return derived.file;
      if (use !== 'metadata') derived = await withPictures(derived, localFile);
      return shelve(derived, localFile, this.originals, isKnown);
    });
  }
}

function refusalOf(examinations: readonly Examination[], localId?: string): Extract<Outcome, { verdict: 'refused' }> {
  const faults = examinations.flatMap(({ file, faults: own }, index) =>
    own.map(({ pointer, detail }) => ({ pointer: `/files/${index}${pointer}`, detail: `${file.name} ${detail}` })),
  );
  const files = examinations.map(({ file, faults: own, isInfected }) => {
    const why = isInfected
      ? 'it is infected'
      : own.length > 0
        ? 'it was refused'
        : 'a file that came with it was refused';
    return { ...file, steps: [...file.steps, step('del', `${file.name} deleted from quarantine, for ${why}`)] };
  });
  return { verdict: 'refused', faults, files, localId };
}
