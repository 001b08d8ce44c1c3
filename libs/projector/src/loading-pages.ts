import type { Position } from '#libs/event-log';
import type { Vault } from '#libs/streams';
import type { Generation } from './control.js';
import type { Load, Writer } from './writer.js';

export interface LoadingPage {
  readonly events: number;
  /** That of its last event. */
  readonly checkpoint: Position;
  readonly load: Load;
}

type Place = Pick<Generation, 'schema' | 'checkpoint' | 'horizon'>;

/**
 * The pages that fill a new generation. The next is read while the database writes this one, so that both have work. It
 * may grow old in a pause, which does no harm: it was read after the horizon was set, and catching up begins there.
 */
export class LoadingPages {
  private ahead?: { readonly place: Place; readonly page: Promise<LoadingPage | undefined> };

  constructor(
    private readonly writer: Writer,
    private readonly vault: Vault,
  ) {}

  /** Nothing once the horizon has been reached. */
  async next({ schema, checkpoint, horizon }: Generation): Promise<LoadingPage | undefined> {
    const { ahead } = this;
    this.ahead = undefined;
    const read = (): Promise<LoadingPage | undefined> => this.read({ schema, checkpoint, horizon });
    const isAhead = ahead?.place.schema === schema && ahead.place.checkpoint === checkpoint;
    const page = await (isAhead ? ahead.page.catch(read) : read());
    if (!page) return undefined;

    const place = { schema, checkpoint: page.checkpoint, horizon };
    this.ahead = { place, page: this.read(place) };
    // If it fails, it is read again when it is wanted.
    this.ahead.page.catch(() => undefined);
    return page;
  }

  private async read({ checkpoint: after, horizon: until }: Place): Promise<LoadingPage | undefined> {
    const { types, pageSize } = this.writer.loading;
    const facts = await this.vault.facts({ after, until, types }, pageSize);
    const last = facts.at(-1);
    return last && { events: facts.length, checkpoint: last.position, load: await this.writer.prepareLoad(facts) };
  }
}
