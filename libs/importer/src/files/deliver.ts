import { type Arrival, type Deposits, type IntakeOutcome, placeFiles, type Placing } from '#libs/deposits';
import { FirstSeen } from '#libs/first-seen';
import { QualityMeter } from '#libs/quality';
import {
  currentFile,
  type DepositPlan,
  type HeritageObject,
  holdsAlready,
  objectIdOf,
  type ObjectEvent,
  type Origin,
  type Quality,
  Refusal,
  wasImported,
} from '#libs/vault';
import type { Setting } from '../deliver-file.js';
import type { Content, Order } from '../order.js';
import { addToReport, type Note, type Remark, warningOf } from '../report.js';
import type { Survey } from '../survey.js';
import { listedIn, type ListedFile } from './listing.js';
import { namingOf } from './naming.js';

export interface FileSetting extends Setting {
  readonly deposits: Deposits;
  /** Whose the files in quarantine are. */
  readonly owner: string;
  readonly receivedAt: string;
  /** A dry run has none. */
  readonly origin?: Origin;
}

/** One file after another, for several may belong to one object. Each counts as a record. */
export function deliverListed(
  list: Pick<Content, 'source'>,
  order: Order & Survey,
  setting: FileSetting,
): Promise<Quality> {
  const { originals, report, importRun, counts, stopping } = setting;
  return originals.withScratch(async (scratch) => {
    const meter = new QualityMeter(new FirstSeen(await scratch(), order.total));
    const delivery = new FileDelivery(order, setting, meter);
    for await (const listed of listedIn(list)) {
      stopping.throwIfAborted();
      const notes = 'note' in listed ? [listed.note] : await delivery.take(listed.files);
      if (notes.some(({ kind }) => kind === 'rejected')) counts.rejected++;
      if ('files' in listed || listed.note.kind === 'rejected') counts.read++;
      await addToReport(report, importRun, notes);
    }
    return meter.quality;
  });
}

class FileDelivery {
  private readonly met = new Set<string>();

  constructor(
    private readonly order: Order,
    private readonly setting: FileSetting,
    private readonly meter: QualityMeter,
  ) {}

  async take(files: readonly ListedFile[]): Promise<Note[]> {
    const { deposits, originals, owner, receivedAt, origin, stopping: signal } = this.setting;
    const { institution = '', asked, fileName } = this.order;
    const name = files[0]?.name ?? '';
    const plan = { institution, dataset: asked.dataset, ...namingOf(this.order, name) };
    const arrivals = files.map(({ name: each, ...actual }): Arrival => ({
      declared: { name: each, use: 'data' },
      actual,
      receivedAt,
      open: (work) => originals.quarantine.withFile(owner, actual.sha256, work),
    }));

    const outcome = await deposits.intake.take({ ...plan, arrivals, isTrial: !origin, signal });
    const remarks =
      outcome.verdict === 'accepted'
        ? await this.place(outcome.placing)
        : [{ kind: 'rejected' as const, message: await this.turnAway(plan, arrivals, outcome) }];
    const localId = outcome.verdict === 'accepted' ? outcome.placing.localId : plan.localId;
    return remarks.map((remark) => ({ file: name === fileName ? undefined : name, localId, ...remark }));
  }

  private async place(placing: Placing): Promise<Remark[]> {
    const { write, counts, onChange } = this.setting;
    const { institution, localId, files } = placing;
    try {
      const { events, before } = await write(objectIdOf(institution, localId), (object) => newsOf(object, placing));
      const isFirst = this.met.size < this.met.add(localId).size;
      const effect = events.length === 0 ? 'unchanged' : isFirst && !before ? 'created' : 'updated';
      counts[effect]++;
      if (isFirst)
        this.meter.add(
          localId,
          events.find((event) => event.type === 'CoreDescribed')?.data.core ?? before?.core ?? {},
        );
      if (effect === 'unchanged') return [];
      onChange?.(localId, effect, events);
      const isReplaced = files.some(({ name }) => name === localId && before && currentFile(before.files, name));
      const caution =
        'It has become the next version of a file of the same name. If that was another work, undo this run.';
      return [...(isReplaced ? [caution] : []), ...files.flatMap(({ warnings }) => warnings)].map(warningOf);
    } catch (error) {
      if (!(error instanceof Refusal) || error.code === 'unavailable') throw error;
      return [{ kind: 'rejected', message: error.message }];
    }
  }

  /** Gives the sentence for the report. */
  private async turnAway(
    plan: Omit<DepositPlan, 'files'>,
    arrivals: readonly Arrival[],
    outcome: Exclude<IntakeOutcome, { verdict: 'accepted' }>,
  ): Promise<string> {
    const { deposits, originals, owner, origin } = this.setting;
    if (outcome.verdict === 'held') {
      if (!origin) return `${outcome.why}, so it would be held.`;
      const { id } = await deposits.direct.hold(plan, arrivals, outcome.why, {
        agent: origin.agent,
        source: origin.source,
      });
      return `${outcome.why}. It is held as deposit ${id}, and is stored once it has been scanned.`;
    }
    const infected = outcome.files.filter(({ steps }) =>
      steps.some(({ type, outcome: result }) => type === 'vir' && result === 'fail'),
    );
    await originals.quarantine.remove(owner, infected);
    if (origin) await deposits.direct.recordRefusal(plan, arrivals, outcome, origin);
    return `${outcome.faults.map(({ detail }) => detail).join('. ')}.`;
  }
}

/** What an import has brought before undoes no later removal, version or withdrawal. */
function newsOf(object: HeritageObject | undefined, placing: Placing): ObjectEvent[] {
  const files = placing.files.filter(
    (file) => !wasImported(object, file.name, file.sha256) || (!object?.withdrawn && holdsAlready(object, file)),
  );
  return files.length > 0 ? placeFiles(object, { ...placing, files }) : [];
}
