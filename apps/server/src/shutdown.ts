/** Tells long work that the server is stopping, and undoes what was set up, last first. */
export class Shutdown {
  private readonly controller = new AbortController();
  private readonly steps: (() => Promise<unknown>)[] = [];
  private done?: Promise<void>;

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  defer(step: () => Promise<unknown>): void {
    this.steps.push(step);
  }

  /** A step that fails does not keep the others from running. */
  run(): Promise<void> {
    this.controller.abort();
    return (this.done ??= this.unwind());
  }

  private async unwind(): Promise<void> {
    const errors: unknown[] = [];
    for (const step of this.steps.toReversed()) await step().catch((error: unknown) => errors.push(error));
    if (errors.length > 0) throw errors[0];
  }
}
