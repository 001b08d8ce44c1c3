import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import type { Deposits } from '#libs/deposits';
import type { Incoming, Originals } from '#libs/originals';
import type { Projector } from '#libs/projector';
import { type Suggestion, suggestMapping, UnreadableFile } from '#libs/readers';
import type { Vault } from '#libs/streams';
import {
  addDataset,
  admitInstitution,
  type ImportPlan,
  type ImportRun,
  institutionOf,
  mappingOf,
  mappingsOf,
  type Origin,
  type Quality,
  Refusal,
} from '#libs/vault';
import { deliverFile, type Setting } from './deliver-file.js';
import { type DryRun, dryRun } from './dry-run.js';
import { admitScheme, checkScheme, type SchemeWords } from './entities/destination.js';
import { deliverListed } from './files/deliver.js';
import { emptyQuarantine, isOfFiles, type Listed, listFiles, textOfListing } from './files/listing.js';
import { checkOrderOfFiles, surveyOfFiles } from './files/naming.js';
import {
  type Amendments,
  type Content,
  fileOf,
  type ImportRequest,
  type Order,
  orderOf,
  orderToRedo,
} from './order.js';
import type { ImportQueue } from './queue.js';
import { sentenceOf } from './report.js';
import { originOf } from './run.js';
import { type Findings, survey } from './survey.js';

/** A run that is in the log, and so will be carried out. */
export interface Queued {
  readonly id: string;
  readonly revision: number;
  readonly position: string;
}

type Upload = AsyncIterable<Buffer>;

/** Takes in files. A file is read through before anything is written, so one that is unreadable leaves no trace. */
export class Importer {
  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    private readonly projector: Projector,
    private readonly queue: ImportQueue,
    private readonly deposits: Deposits,
    private readonly stopping: AbortSignal,
  ) {}

  async start(upload: Upload, request: ImportRequest): Promise<Queued> {
    const order = orderOf(await this.vault.registry(), request);
    const id = randomUUID();
    const { surveyed, vocabulary, original } = await this.receive(upload, order, async (content, incoming) => {
      const listing = await this.listFiles(content, order, id);
      if (!listing) return { ...(await this.survey(content, order, request.agent)), original: await incoming.keep() };
      const list = await this.originals.receive(async (file) => (await file.take(textOfListing(listing))).keep());
      return { surveyed: surveyOfFiles(listing, order), vocabulary: undefined, original: list };
    });
    return this.enqueue({ ...order, ...surveyed, original }, request.agent, { title: request.title, vocabulary }, id);
  }

  /** @param leaving aborts when nobody waits for the answer any more */
  async tryOut(upload: Upload, request: ImportRequest, leaving: AbortSignal): Promise<DryRun> {
    const order = orderOf(await this.vault.registry(), request);
    return this.receive(upload, order, (content) => this.dryRun(content, order, request.agent, leaving));
  }

  async redo(id: string, run: ImportRun, amendments: Amendments): Promise<Queued> {
    const order = orderToRedo(await this.vault.registry(), id, run, amendments);
    const { surveyed } = await this.survey(await this.originalOf(run), order, amendments.agent);
    return this.enqueue({ ...order, ...surveyed, original: run.original }, amendments.agent);
  }

  async tryRedo(id: string, run: ImportRun, amendments: Amendments, leaving: AbortSignal): Promise<DryRun> {
    const order = orderToRedo(await this.vault.registry(), id, run, amendments);
    return this.dryRun(await this.originalOf(run), order, amendments.agent, leaving);
  }

  /** It waits its turn like any run, so one that is still going is undone once it has ended. */
  async undo(id: string, run: ImportRun, agent: string): Promise<Queued> {
    if (run.undoes)
      throw new Refusal('wrong-state', `This run undid import ${run.undoes}. To have that back, redo it.`);
    const { institution, fileName, original, result, entities, asked } = run;
    checkScheme(await this.vault.registry(), run, agent);
    const { created, updated = 0, withdrawn = 0, deprecated = 0 } = result?.counts ?? { created: run.total };
    const total = created + updated + withdrawn + deprecated;
    const scope = { institution, asked: { scheme: asked.scheme }, entities: entities && { scheme: entities.scheme } };
    return this.enqueue(
      { ...scope, fileName, original, total, options: {}, choices: [], formats: [], undoes: id },
      agent,
    );
  }

  /** The sample is not kept. */
  async suggest(upload: Upload, request: ImportRequest): Promise<Suggestion> {
    const registry = await this.vault.registry();
    const order = orderOf(registry, request);
    const { institution = '' } = order;
    const mapping = request.mapping ? mappingOf(registry, institution, request.mapping).mapping : undefined;
    return this.receive(upload, order, (content) =>
      suggestMapping(
        fileOf(content, order, registry, this.originals),
        { ...order.asked, mapping },
        mappingsOf(registry, institution),
      ),
    ).catch((error: unknown) =>
      Promise.reject(
        error instanceof UnreadableFile ? new Refusal(error.code, sentenceOf(order.fileName, error)) : error,
      ),
    );
  }

  private receive<Result>(
    upload: Upload,
    order: Order,
    work: (content: Content, incoming: Incoming) => Promise<Result>,
  ): Promise<Result> {
    return this.originals.receive(async (incoming) => {
      for await (const chunk of upload) await incoming.write(chunk);
      if (await this.vault.isRedacted(incoming.sha256)) {
        throw new Refusal(
          'redacted',
          `${order.fileName}: this very file has been redacted. Take out what had to go, and import it again.`,
        );
      }
      return work({ source: () => incoming.read(), bytes: incoming.bytes }, incoming);
    });
  }

  private async originalOf({ original, undoes, ofFiles }: ImportRun): Promise<Content> {
    if (ofFiles)
      throw new Refusal(
        'wrong-state',
        'This import brought digital files, and kept only their list. Import them again.',
      );
    if (undoes) throw new Refusal('wrong-state', `This run undid import ${undoes}, and read no file. Redo that one.`);
    if (await this.vault.isRedacted(original.sha256))
      throw new Refusal('redacted', 'The file of this import has been redacted.');
    if (!(await this.originals.has(original)))
      throw new Refusal('not-found', 'The file of this import is not among the originals.');
    return { source: () => this.originals.read(original), bytes: original.bytes };
  }

  /** Nothing, unless it brings digital files rather than records. */
  private async listFiles(content: Content, order: Order, run: string): Promise<Listed[] | undefined> {
    if (!(await isOfFiles(content, order, this.originals))) return undefined;
    checkOrderOfFiles(order);
    return listFiles(content, order, run, this.originals);
  }

  private async survey(content: Content, order: Order, agent: string, stopping = this.stopping): Promise<Findings> {
    const registry = await this.vault.registry();
    checkScheme(registry, order, agent);
    const file = fileOf(content, order, registry, this.originals);
    const findings = await this.projector.yieldTo(() => survey(file, order, stopping));
    checkScheme(registry, { ...order, ...findings.surveyed }, agent);
    return findings;
  }

  private async dryRun(content: Content, order: Order, agent: string, leaving: AbortSignal): Promise<DryRun> {
    const { vault, originals, deposits } = this;
    const stopping = AbortSignal.any([this.stopping, leaving]);
    const [owner, receivedAt] = [randomUUID(), new Date().toISOString()];
    const listing = await this.listFiles(content, order, owner);
    const surveyed = listing
      ? surveyOfFiles(listing, order)
      : (await this.survey(content, order, agent, stopping)).surveyed;
    const deliver = (setting: Setting): Promise<Quality> =>
      listing
        ? deliverListed(
            { source: () => Readable.from(textOfListing(listing)) },
            { ...order, ...surveyed },
            { ...setting, deposits, owner, receivedAt },
          )
        : deliverFile(content, { ...order, ...surveyed }, setting);
    return dryRun(deliver, order, surveyed, { vault, originals, index: this.queue.index, stopping })
      .catch((error: unknown) =>
        Promise.reject(stopping.aborted ? new Refusal('unavailable', 'The server is stopping.') : error),
      )
      .finally(() => emptyQuarantine(listing ?? [], owner, originals));
  }

  private async enqueue(
    plan: ImportPlan,
    agent: string,
    words: SchemeWords = {},
    id: string = randomUUID(),
  ): Promise<Queued> {
    const { vault } = this;
    const origin = { agent, source: 'import' } as const;
    const institution = plan.institution && (await this.admit(origin, plan.institution, plan.asked.dataset));
    if (plan.entities) await vault.changeRegistry(origin, (registry) => admitScheme(registry, plan, agent, words));

    const { revision, position } = await this.queue.add(id, () =>
      vault.imports.execute(id, originOf(id, agent), () => [{ type: 'ImportStarted', data: { ...plan, institution } }]),
    );
    return { id, revision, position };
  }

  /** Gives the institution's code as it is registered. */
  private async admit(origin: Origin, code: string, dataset?: string): Promise<string> {
    const { state } = await this.vault.changeRegistry(origin, (registry) => admitInstitution(registry, code));
    const { code: institution } = institutionOf(state, code);
    if (dataset) await this.vault.changeRegistry(origin, (registry) => addDataset(registry, { institution, dataset }));
    return institution;
  }
}
