import { LRUCache } from 'lru-cache';
import type { Observer } from 'rxjs';
import {
  chain,
  type EventLog,
  type Position,
  type RecordedEvent,
  type StreamTip,
  WrongRevision,
} from '#libs/event-log';
import { VERSION } from '#libs/release';
import { type Fact, isRedaction, type Origin, Refusal, schemaVersionOf, type VaultEvent } from '#libs/vault';
import { factOf } from './facts.js';
import { Redactions } from './redactions.js';
import type { Turns } from './turns.js';

export interface StreamKind<State, Event> {
  readonly streamOf: (id: string) => string;
  readonly initial: State;
  readonly evolve: (state: State, fact: Fact<Event>) => State;
  readonly cacheBytes: number;
  /** About how much one event adds to the state. Without this, all its data is taken to stay. */
  readonly bytesOf?: (event: RecordedEvent) => number;
}

/** Where a stream stands after a command, and the events that the command added. */
export interface Outcome<State, Event> {
  readonly state: State;
  readonly events: readonly Fact<Event>[];
  readonly revision: number;
  readonly position: Position;
}

export interface TimedAppend {
  readonly events: number;
  /** Until they were durable. */
  readonly seconds: number;
}

interface Snapshot<State> {
  readonly state: State;
  readonly tip?: StreamTip & { readonly position: Position };
  readonly bytes: number;
}

const MOST_ATTEMPTS = 100;
const SOFTWARE = `heritage-vault/${VERSION}`;

/** The streams of one kind: folds them into state, and turns decisions on that state into appends. */
export class Streams<State, Event extends VaultEvent> {
  private readonly cache: LRUCache<string, Snapshot<State>>;

  /** @param turns by stream. Kinds that write the same streams must share them, or the quicker would starve the other. */
  constructor(
    private readonly log: EventLog,
    private readonly kind: StreamKind<State, Event>,
    private readonly appends: Pick<Observer<TimedAppend>, 'next'>,
    private readonly turns: Turns,
  ) {
    this.cache = new LRUCache({
      maxSize: kind.cacheBytes,
      // The busiest stream is the one that most needs its cache, so even an outsized one stays in it.
      sizeCalculation: ({ bytes }) => Math.min(bytes, Math.floor(kind.cacheBytes / 2)),
    });
  }

  /** The state with every write acknowledged so far, by any process. */
  async load(id: string): Promise<State> {
    return this.remember(id, await this.catchUp(id, this.cache.get(id))).state;
  }

  /** As `load`, for a pass over many streams that should not push the busy ones out of the cache. */
  async glance(id: string): Promise<State> {
    return (await this.catchUp(id, this.cache.peek(id))).state;
  }

  async history(id: string): Promise<Fact<Event>[]> {
    return factsOf(await this.log.readStream(this.kind.streamOf(id)));
  }

  /**
   * Appends what `decide` returns. It may run more than once, as the cached state is tried first and another process
   * may get in between. A refusal, or a decision to do nothing, only counts when made on state fresh from the log.
   */
  execute(id: string, origin: Origin, decide: (state: State) => Event[]): Promise<Outcome<State, Event>> {
    return this.turns.take(this.kind.streamOf(id), async () => {
      let snapshot = this.cache.get(id);
      let fresh = false;
      for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        try {
          if (snapshot) {
            const events = decide(snapshot.state);
            if (events.length > 0) return await this.append(id, snapshot, origin, events);
            if (fresh) return this.outcomeOf(snapshot, []);
          }
        } catch (error) {
          const mayBeOutdated = error instanceof WrongRevision || (error instanceof Refusal && !fresh);
          if (!mayBeOutdated) throw error;
        }
        snapshot = this.remember(id, await this.catchUp(id, snapshot));
        fresh = true;
      }
      throw new Refusal('unavailable', 'Too many writers are changing this at once. Try again.');
    });
  }

  private async append(
    id: string,
    before: Snapshot<State>,
    origin: Origin,
    events: Event[],
  ): Promise<Outcome<State, Event>> {
    const drafts = events.map(({ type, data }) => ({
      type,
      data,
      schemaVersion: schemaVersionOf(type),
      software: SOFTWARE,
      ...origin,
    }));
    const chained = chain(this.kind.streamOf(id), before.tip, drafts, new Date());
    const began = performance.now();
    // A command's events become visible together, so the position of the last can stand for each.
    const position = await this.log.append(chained);
    this.appends.next({ events: chained.length, seconds: (performance.now() - began) / 1000 });
    const recorded = chained.map((event) => ({ position, ...event }));
    const after = await this.advance(id, before, recorded);
    // An import seldom comes back to a stream, and would push the busy ones out.
    if (origin.source !== 'import' || this.cache.has(id)) this.remember(id, after);
    return this.outcomeOf(after, factsOf(recorded));
  }

  private async catchUp(id: string, known?: Snapshot<State>): Promise<Snapshot<State>> {
    const newer = await this.log.readStream(this.kind.streamOf(id), known?.tip ? known.tip.revision + 1 : 0);
    return this.advance(id, known ?? { state: this.kind.initial, bytes: 0 }, newer);
  }

  private async advance(
    id: string,
    snapshot: Snapshot<State>,
    events: readonly RecordedEvent[],
  ): Promise<Snapshot<State>> {
    const last = events.at(-1);
    if (!last) return snapshot;
    // A redaction changes how earlier events read, so what was made from them is thrown away.
    if (snapshot.tip && events.some(isRedaction)) return this.catchUp(id);

    const { revision, time, hash, position } = last;
    const { evolve, bytesOf = heapBytesOf } = this.kind;
    return {
      state: factsOf<Event>(events).reduce(evolve, snapshot.state),
      tip: { revision, time, hash, position },
      bytes: events.reduce((sum, event) => sum + bytesOf(event), snapshot.bytes),
    };
  }

  private remember(id: string, snapshot: Snapshot<State>): Snapshot<State> {
    const cachedRevision = this.cache.peek(id)?.tip?.revision ?? -1;
    if (snapshot.tip && snapshot.tip.revision > cachedRevision) this.cache.set(id, snapshot);
    return snapshot;
  }

  private outcomeOf({ state, tip }: Snapshot<State>, events: Fact<Event>[]): Outcome<State, Event> {
    return { state, events, revision: tip?.revision ?? -1, position: tip?.position ?? this.log.start };
  }
}

function factsOf<Event extends VaultEvent>(events: readonly RecordedEvent[]): Fact<Event>[] {
  return events.some(isRedaction)
    ? new Redactions().note(events).factsOf(events)
    : events.map((event) => factOf<Event>(event));
}

/** A rough guess, enough to bound the cache. */
function heapBytesOf(event: RecordedEvent): number {
  return 600 + 3 * (event.dataBytes ?? 0);
}
