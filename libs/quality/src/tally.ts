import type { TalliedTexts } from '#libs/vault';
import { cut } from '#libs/words';

export const MOST_EXAMPLES = 50;
const MOST_TEXTS = 2000;

/** A text that was cut out of a file would keep all around it alive. */
export const copyOf = (text: string): string => Buffer.from(text).toString();

/** Counts faulty texts in bounded memory, each with the first record that has it. */
export class Tally {
  private count = 0;
  private readonly byText = new Map<string, TalliedTexts['examples'][number]>();

  get result(): TalliedTexts {
    const examples = [...this.byText.values()].sort((a, b) => b.count - a.count).slice(0, MOST_EXAMPLES);
    return { count: this.count, examples };
  }

  add(whole: string, localId: string): void {
    const text = cut(whole, 200);
    const known = this.byText.get(text);
    this.count++;
    if (known) known.count++;
    else if (this.byText.size < MOST_TEXTS)
      this.byText.set(copyOf(text), { text: copyOf(text), count: 1, localId: copyOf(localId) });
  }
}
