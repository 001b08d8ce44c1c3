import { defer, interval, merge, type Observable, startWith, type Subscription, throttle } from 'rxjs';

/** Finds what another process wrote, and tries again after an error. */
const POLL_MS = 1000;

/**
 * Takes one step at a time for as long as there is work. Wake-ups that come meanwhile fold into one more round, so
 * however fast events arrive, nothing piles up here: the log is the buffer.
 */
export class Lane {
  private subscription?: Subscription;
  private round: Promise<void> = Promise.resolve();
  private stopped = false;

  /** @param step says whether there may be more to do */
  constructor(
    private readonly step: () => Promise<boolean>,
    private readonly onError: (error: unknown) => void,
  ) {}

  start(wake$: Observable<unknown>): void {
    const round$ = defer(() => (this.round = this.work()));
    this.subscription = merge(wake$, interval(POLL_MS))
      .pipe(
        startWith(undefined),
        throttle(() => round$, { leading: true, trailing: true }),
      )
      .subscribe();
  }

  /** Resolves when the step under way has ended. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.subscription?.unsubscribe();
    await this.round;
  }

  private async work(): Promise<void> {
    try {
      let more = true;
      while (more && !this.stopped) more = await this.step();
    } catch (error) {
      this.onError(error);
    }
  }
}
