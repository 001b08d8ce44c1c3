export type RecordSource = 'api' | 'import' | 'system';

/** Who asks for a change, and by which road. */
export interface Origin {
  readonly agent: string;
  readonly source: RecordSource;
  readonly importRun?: string;
  /** A digest of the agent's Idempotency-Key, and one of the request that came with it. */
  readonly idempotencyKey?: string;
  readonly requestDigest?: string;
}

/** An event that has happened: what was decided, with when and where it was recorded. */
export type Fact<Event> = Event &
  Origin & {
    readonly id: string;
    readonly stream: string;
    readonly revision: number;
    readonly time: string;
    readonly position: string;
    readonly software: string;
    readonly hash: string;
  };

/** Who said a thing, when, and in which import. */
export type Provenance = Pick<Fact<object>, 'agent' | 'time' | 'importRun'>;

export const provenanceOf = ({ agent, time, importRun }: Provenance): Provenance => ({ agent, time, importRun });

export function byStream<Event extends { readonly stream: string }>(facts: readonly Event[]): Map<string, Event[]> {
  const streams = new Map<string, Event[]>();
  for (const fact of facts) {
    const earlier = streams.get(fact.stream);
    if (earlier) earlier.push(fact);
    else streams.set(fact.stream, [fact]);
  }
  return streams;
}
