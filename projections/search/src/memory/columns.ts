/** A list of 32-bit integers that grows at its end. It costs four bytes an item, and the garbage collector nothing. */
export class Column {
  length = 0;
  /** May be longer than the column. It is replaced as the column grows. */
  items = new Int32Array(64);

  /** @returns the index of the item */
  push(item: number): number {
    if (this.length === this.items.length) {
      const larger = new Int32Array(Math.ceil(this.length * 1.5));
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length] = item;
    return this.length++;
  }

  at(index: number): number {
    return this.items[index] ?? 0;
  }

  add(index: number, amount: number): void {
    this.items[index] = this.at(index) + amount;
  }
}

/** Many lists of integers, laid end to end. */
export class Lists {
  readonly all = new Column();
  private readonly starts = new Column();

  constructor() {
    this.starts.push(0);
  }

  /** @returns the index of the list */
  push(list: readonly number[]): number {
    for (const item of list) this.all.push(item);
    return this.starts.push(this.all.length) - 1;
  }

  startOf(list: number): number {
    return this.starts.at(list);
  }

  endOf(list: number): number {
    return this.starts.at(list + 1);
  }

  at(list: number): Int32Array {
    return this.all.items.subarray(this.startOf(list), this.endOf(list));
  }

  /** For each list that `among` marks, the greatest weight of its items. */
  greatest(weights: Uint32Array, among: Uint32Array): Uint32Array {
    const { items } = this.all;
    const found = new Uint32Array(among.length);
    for (let list = 0; list < among.length; list++) {
      if (!among[list]) continue;
      let greatest = 0;
      for (let at = this.startOf(list), end = this.endOf(list); at < end; at++) {
        const weight = weights[items[at] ?? 0] ?? 0;
        if (weight > greatest) greatest = weight;
      }
      found[list] = greatest;
    }
    return found;
  }

  /** Adds to the total of each list the weights of its items. */
  addUp(weights: Uint32Array, totals: Uint32Array): void {
    const { items } = this.all;
    for (let list = 0; list < totals.length; list++) {
      let total = totals[list] ?? 0;
      for (let at = this.startOf(list), end = this.endOf(list); at < end; at++) total += weights[items[at] ?? 0] ?? 0;
      totals[list] = total;
    }
  }
}
