/** A step finds a stream of events when it finds more than a trickle and less than a backlog. */
const STREAM = { from: 4, below: 500, steps: 4 };
const GATHERING = { steps: 8, longestMs: 750 };

/**
 * A step costs nearly the same for one event as for ten. So under a steady stream of writes, a view lets events gather for
 * some times the length of its last step.
 */
export class Pace {
  private stepsInStream = 0;
  private gathersUntil = 0;

  get isGathering(): boolean {
    return performance.now() < this.gathersUntil;
  }

  noteStep(events: number, ms: number): void {
    this.stepsInStream = events >= STREAM.from && events < STREAM.below ? this.stepsInStream + 1 : 0;
    if (this.stepsInStream >= STREAM.steps)
      this.gathersUntil = performance.now() + Math.min(GATHERING.steps * ms, GATHERING.longestMs);
  }
}
