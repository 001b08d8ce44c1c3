import { fold } from './folding.js';

/** An entry that has the flag, and ends as the condition says, has a form with `added` in place of `stripped`. */
interface SuffixRule {
  readonly flag: string;
  readonly stripped: string;
  readonly added: string;
  readonly condition: RegExp;
}

/** Entries are filed under this many of their first letters. */
const SHELF_MARK = 4;

/** A Hunspell dictionary, asked about words without their diacritics. Its one prefix, "nie", makes another word. */
export class PolishDictionary {
  /** Each shelf is one string of lines `<folded>/<entry>/<flags>`, which takes a tenth of the memory of objects. */
  private readonly shelves = new Map<string, string>();
  private readonly rulesByFlag = new Map<string, SuffixRule[]>();
  /** For each folded ending, what the entries that take it end in. */
  private readonly entryEndings = new Map<string, Set<string>>();

  constructor(affixes: string, entries: string) {
    const rules = affixes.matchAll(/^SFX +(\S) +(\S+) +(\S+) +(\D\S*)/gm);
    for (const [, flag = '', stripped = '', added = '', condition = ''] of rules) {
      const [from = '', to = ''] = [stripped, added].map((part) => part.replace(/^0$/, ''));
      const siblings = this.rulesByFlag.get(flag) ?? [];
      siblings.push({ flag, stripped: from, added: to, condition: new RegExp(`${condition}$`) });
      this.rulesByFlag.set(flag, siblings);
      this.entryEndings.set(fold(to), (this.entryEndings.get(fold(to)) ?? new Set<string>()).add(fold(from)));
    }

    const lines = new Map<string, string[]>();
    for (const [line, entry = ''] of entries.matchAll(/^([^/\n]+)\/\S+/gm)) {
      const folded = fold(entry);
      const shelf = lines.get(folded.slice(0, SHELF_MARK)) ?? [''];
      shelf.push(`${folded}/${line}`);
      lines.set(folded.slice(0, SHELF_MARK), shelf);
    }
    for (const [mark, shelf] of lines) this.shelves.set(mark, shelf.join('\n'));
  }

  /** Every form, folded, of every entry that the folded word may be a form of. */
  formsOf(word: string): Set<string> {
    const candidates = new Set([word]);
    for (let length = 1; length <= word.length; length++) {
      const endings = this.entryEndings.get(word.slice(length)) ?? [];
      for (const ending of endings) candidates.add(word.slice(0, length) + ending);
    }
    const paradigms = [...candidates].flatMap((candidate) => this.paradigmsOf(candidate));
    return new Set(paradigms.filter((forms) => forms.includes(word)).flat());
  }

  private paradigmsOf(folded: string): string[][] {
    const shelf = this.shelves.get(folded.slice(0, SHELF_MARK)) ?? '';
    return shelf
      .split(`\n${folded}/`)
      .slice(1)
      .map((rest) => {
        const [entry = '', flags = ''] = rest.split(/[/\n]/, 2);
        const rules = flags.split('').flatMap((flag) => this.rulesByFlag.get(flag) ?? []);
        const forms = rules
          .filter(({ stripped, condition }) => entry.endsWith(stripped) && condition.test(entry))
          .map(({ stripped, added }) => fold(entry.slice(0, entry.length - stripped.length) + added));
        return [folded, ...forms];
      });
  }
}
