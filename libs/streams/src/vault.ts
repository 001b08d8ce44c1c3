import { Subject } from 'rxjs';
import { type ErasableEvent, type EventLog, type LogRange, pagesOf } from '#libs/event-log';
import {
  type Deposit,
  type DepositEvent,
  depositStreamOf,
  EMPTY_REGISTRY,
  type Entity,
  type EntityEvent,
  entityStreamOf,
  evolveDeposit,
  evolveEntity,
  evolveFixityRound,
  evolveHarvest,
  evolveImportRun,
  evolveObject,
  evolveOutline,
  evolveRegistry,
  type Fact,
  type FixityRound,
  type FixityRoundEvent,
  type Harvest,
  type HarvestEvent,
  harvestStreamOf,
  type HeritageObject,
  type ImportEvent,
  type ImportRun,
  importStreamOf,
  type ObjectEvent,
  type ObjectOutline,
  objectStreamOf,
  type Origin,
  type OriginalEvent,
  originalStreamOf,
  REDACTABLE_TYPES,
  type Registry,
  REGISTRY_STREAM,
  type RegistryEvent,
  type RequestEvent,
  requestStreamOf,
  survivorOf,
  type VaultEvent,
} from '#libs/vault';
import { AllRedactions } from './redactions.js';
import { type Outcome, type StreamKind, Streams, type TimedAppend } from './streams.js';
import { Turns } from './turns.js';

const MIB = 2 ** 20;

/** The log, read and written in the domain's terms. */
export class Vault {
  /** Those that this process has made. */
  readonly appends$ = new Subject<TimedAppend>();
  readonly objects: Streams<HeritageObject | undefined, ObjectEvent>;
  /** The same streams as `objects`. The cache has room for many more of these. */
  readonly outlines: Streams<ObjectOutline | undefined, ObjectEvent>;
  readonly entities: Streams<Entity | undefined, EntityEvent>;
  readonly imports: Streams<ImportRun | undefined, ImportEvent>;
  /** By the name of a source. */
  readonly harvests: Streams<Harvest | undefined, HarvestEvent>;
  readonly deposits: Streams<Deposit | undefined, DepositEvent>;
  /** There is one, `FIXITY_STREAM`. */
  readonly fixityRounds: Streams<FixityRound | undefined, FixityRoundEvent>;
  readonly requests: Streams<Fact<RequestEvent> | undefined, RequestEvent>;
  /** By SHA-256: whether the file has been redacted. */
  readonly redactedOriginals: Streams<boolean, OriginalEvent>;
  private readonly registries: Streams<Registry, RegistryEvent>;
  private readonly redactions: AllRedactions;

  constructor(readonly log: EventLog) {
    const turns = new Turns();
    const streamsOf = <State, Event extends VaultEvent>(kind: StreamKind<State, Event>): Streams<State, Event> =>
      new Streams(log, kind, this.appends$, turns);
    this.objects = streamsOf({
      streamOf: objectStreamOf,
      initial: undefined as HeritageObject | undefined,
      evolve: evolveObject,
      cacheBytes: 32 * MIB,
    });
    this.outlines = streamsOf({
      streamOf: objectStreamOf,
      initial: undefined as ObjectOutline | undefined,
      evolve: evolveOutline,
      cacheBytes: 32 * MIB,
      bytesOf: ({ revision, idempotencyKey }) => (revision === 0 ? 600 : 0) + (idempotencyKey ? 160 : 0),
    });
    this.entities = streamsOf({
      streamOf: entityStreamOf,
      initial: undefined as Entity | undefined,
      evolve: evolveEntity,
      cacheBytes: 8 * MIB,
    });
    this.imports = streamsOf({
      streamOf: importStreamOf,
      initial: undefined as ImportRun | undefined,
      evolve: evolveImportRun,
      cacheBytes: MIB,
    });
    this.harvests = streamsOf({
      streamOf: harvestStreamOf,
      initial: undefined as Harvest | undefined,
      evolve: evolveHarvest,
      cacheBytes: 16 * MIB,
    });
    this.deposits = streamsOf({
      streamOf: depositStreamOf,
      initial: undefined as Deposit | undefined,
      evolve: evolveDeposit,
      cacheBytes: 4 * MIB,
    });
    this.fixityRounds = streamsOf({
      streamOf: (stream) => stream,
      initial: undefined as FixityRound | undefined,
      evolve: evolveFixityRound,
      cacheBytes: MIB,
    });
    this.requests = streamsOf<Fact<RequestEvent> | undefined, RequestEvent>({
      streamOf: requestStreamOf,
      initial: undefined,
      evolve: (_, fact) => fact,
      cacheBytes: MIB,
    });
    this.redactedOriginals = streamsOf<boolean, OriginalEvent>({
      streamOf: originalStreamOf,
      initial: false,
      evolve: () => true,
      cacheBytes: MIB,
    });
    this.redactions = new AllRedactions(log);
    this.registries = streamsOf({
      streamOf: (stream) => stream,
      initial: EMPTY_REGISTRY,
      evolve: evolveRegistry,
      cacheBytes: MIB,
    });
  }

  /** The entity, or the one that stands for it after any mergers. */
  async survivor(id: string): Promise<Entity | undefined> {
    const entity = await this.entities.load(id);
    if (!entity?.mergedInto) return entity;
    return this.entities.load(await survivorOf(id, async (each) => (await this.entities.load(each))?.mergedInto));
  }

  /** Checked against the log on every call, so a revoked key or a new format takes effect at once. */
  registry(): Promise<Registry> {
    return this.registries.load(REGISTRY_STREAM);
  }

  changeRegistry(
    origin: Origin,
    decide: (registry: Registry) => RegistryEvent[],
  ): Promise<Outcome<Registry, RegistryEvent>> {
    return this.registries.execute(REGISTRY_STREAM, origin, decide);
  }

  /** It does not read the events, so that a backup gets past a damaged one. */
  async isRedacted(sha256: string): Promise<boolean> {
    return (await this.log.readStream(originalStreamOf(sha256))).some(({ type }) => type === 'OriginalRedacted');
  }

  async facts(range: LogRange, limit: number): Promise<Fact<VaultEvent>[]> {
    const events = await this.log.readAll(range, limit);
    if (events.some(({ type }) => REDACTABLE_TYPES.includes(type))) await this.redactions.catchUp();
    return this.redactions.factsOf(events);
  }

  /**
   * The log as it stands, without the data that has been redacted. Later writes are left out, and so are the effects
   * of later redactions: what is erased here is accounted for here.
   */
  async export(): Promise<{ count: number; pages: AsyncIterable<ErasableEvent[]> }> {
    const { log, redactions } = this;
    const range = { after: log.start, until: await redactions.catchUp() };
    async function* pages(): AsyncGenerator<ErasableEvent[]> {
      for await (const page of pagesOf(log, range)) {
        yield page.map((event) => {
          const redaction = redactions.erasing(event);
          const goes = redaction && log.compare(redaction.position, range.until) <= 0;
          return goes
            ? { ...event, data: undefined, salt: undefined, dataBytes: undefined, lostFile: undefined }
            : event;
        });
      }
    }
    return { count: await log.count(range), pages: pages() };
  }
}
