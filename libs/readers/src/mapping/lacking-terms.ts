import { type OnLacking, plainTermOf } from './apply.js';
import { quoted } from './wording.js';

const MOST_TOLD = 100;

/** Words a warning for each term that a terminology table lacks, the first time that a file uses it. */
export class LackingTerms {
  private readonly told = new Set<string>();
  private readonly warnings: string[] = [];

  readonly note: OnLacking = (table, term) => {
    const key = JSON.stringify([table, plainTermOf(term.slice(0, 200))]);
    if (this.told.size > MOST_TOLD || this.told.has(key)) return;
    this.told.add(key);
    this.warnings.push(
      this.told.size > MOST_TOLD
        ? `the terminology tables lack more than ${MOST_TOLD} terms, and the rest are not listed.`
        : `the terminology table ${quoted(table)} lacks ${quoted(term)}, which stays as it is.`,
    );
  };

  /** Those since the last call. */
  take(): string[] {
    return this.warnings.splice(0);
  }
}
