/** Lets work on one key run one piece at a time, in the order of arrival. Different keys do not wait for each other. */
export class Turns {
  private readonly lastInLine = new Map<string, Promise<unknown>>();

  async take<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const before = this.lastInLine.get(key);
    const mine = before ? before.then(work, work) : work();
    this.lastInLine.set(key, mine);
    try {
      return await mine;
    } finally {
      if (this.lastInLine.get(key) === mine) this.lastInLine.delete(key);
    }
  }
}
