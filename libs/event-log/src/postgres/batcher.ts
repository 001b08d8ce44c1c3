import { setImmediate } from 'node:timers/promises';

export interface Request<Input, Output> {
  readonly input: Input;
  readonly resolve: (output: Output) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Serves requests in groups, one group at a time. Whatever arrives while one is under way forms the next, so a lone
 * request does not wait and a crowd shares one round trip.
 */
export class Batcher<Input, Output> {
  private readonly queue: Request<Input, Output>[] = [];
  private draining?: Promise<void>;

  /**
   * @param sizeOfNextGroup how many of the waiting requests, from the first, can go together
   * @param serve settles each request of a group; if it throws, those still open fail
   */
  constructor(
    private readonly sizeOfNextGroup: (waiting: readonly Request<Input, Output>[]) => number,
    private readonly serve: (group: Request<Input, Output>[]) => Promise<void>,
  ) {}

  submit(input: Input): Promise<Output> {
    return new Promise((resolve, reject) => {
      this.queue.push({ input, resolve, reject });
      this.draining ??= this.drain();
    });
  }

  async idle(): Promise<void> {
    await this.draining;
  }

  private async drain(): Promise<void> {
    do {
      await setImmediate();
      const group = this.queue.splice(0, this.sizeOfNextGroup(this.queue));
      await this.serve(group).catch((error: unknown) => group.forEach((request) => request.reject(error)));
    } while (this.queue.length > 0);
    this.draining = undefined;
  }
}
