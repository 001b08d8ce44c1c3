import type { EventLog, LogRange } from '#libs/event-log';
import {
  EMPTY_REGISTRY,
  evolveImportRun,
  evolveObject,
  evolveRegistry,
  type Fact,
  type HeritageObject,
  type ImportEvent,
  type ImportRun,
  importStreamOf,
  type ObjectEvent,
  objectStreamOf,
  type Origin,
  type Registry,
  REGISTRY_STREAM,
  type RegistryEvent,
  type RequestEvent,
  requestStreamOf,
  type VaultEvent,
} from '#libs/vault';
import { factOf } from './facts.js';
import { type Outcome, Streams } from './streams.js';

const MIB = 2 ** 20;

/** The log, read and written in the domain's terms. */
export class Vault {
  readonly objects: Streams<HeritageObject | undefined, ObjectEvent>;
  readonly imports: Streams<ImportRun | undefined, ImportEvent>;
  readonly requests: Streams<Fact<RequestEvent> | undefined, RequestEvent>;
  private readonly registries: Streams<Registry, RegistryEvent>;

  constructor(readonly log: EventLog) {
    this.objects = new Streams(log, {
      streamOf: objectStreamOf,
      initial: undefined as HeritageObject | undefined,
      evolve: evolveObject,
      cacheBytes: 32 * MIB,
    });
    this.imports = new Streams(log, {
      streamOf: importStreamOf,
      initial: undefined as ImportRun | undefined,
      evolve: evolveImportRun,
      cacheBytes: MIB,
    });
    this.requests = new Streams<Fact<RequestEvent> | undefined, RequestEvent>(log, {
      streamOf: requestStreamOf,
      initial: undefined,
      evolve: (_, fact) => fact,
      cacheBytes: MIB,
    });
    this.registries = new Streams(log, {
      streamOf: (stream) => stream,
      initial: EMPTY_REGISTRY,
      evolve: evolveRegistry,
      cacheBytes: MIB,
    });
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

  async facts(range: LogRange, limit: number): Promise<Fact<VaultEvent>[]> {
    return (await this.log.readAll(range, limit)).map(factOf);
  }
}
