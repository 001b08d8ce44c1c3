import { LRUCache } from 'lru-cache';
import type { CoreField, FieldRule } from '#libs/vault';
import { fieldNamedBy, fieldsAmong, idColumnsAmong, languageNamedBy } from '../table/column-names.js';
import type { Select } from './apply.js';
import { isBookkeeping } from './bookkeeping.js';
import { withSplit } from './describer.js';

/** A place in a record where a value can stand. */
export interface Leaf {
  readonly selector: string;
  /** The column, or the keys or elements that lead to it. */
  readonly names: readonly string[];
}

/** How many records are looked at to learn what a file is like. */
export const SAMPLE_SIZE = 300;
/** As vault-schema/mapping.schema.json has them. */
export const [MOST_RULES, LONGEST_SELECTOR] = [200, 500];

/** What an object or an element calls the text that stands for it. */
const LABEL =
  /^(@?value|#?text|@?name|\$oid|label|pref_?label|display_?name|full_?name|term|title|content|rendered|nazwa)$/i;
/** What only groups the fields of a record, and leaves their meaning as it is. */
const GROUP =
  /^(_source|fields|attributes|properties|metadata|data|core|dc|record|object|item|row|details|identification|production|creation|descriptive\w*)$/i;
/** Beginnings of words, in English, Polish and German, without their accents. */
const PRIVATE =
  /\b(price|costs?\b|valuation|apprais|insur|purchase|donor|donat|lender|seller|vendor|storage|stored|shel(f|v)|vault|(current|home|normal|permanent) location|e ?mail|phone|address|internal|private|confidential|staff|cen[ay]\b|wycen|wartosc|ubezpiecz|darczyn|ofiarodaw|magazyn|przechow|adres|telefon|wewnetrzn|preis|versicher|stifter|standort|depot)/;

const wordsOf = (name: string): string =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}]+/gu, ' ');

export const seemsNumber = (name: string): boolean => /\b(id|no|nr|num\w*|code|kod|key|ref)\b/.test(wordsOf(name));

export const isGroup = (name: string): boolean => GROUP.test(name);

export const isLabel = (name: string): boolean => LABEL.test(name);

/** The core is public, so what looks like a price, a donor or a place in the store is never put there unasked. */
export const looksPrivate = (name: string): boolean => PRIVATE.test(wordsOf(name));

/** The name if it is a usual one, or else its singular if that is. */
const usualFormOf = (name: string): string | undefined =>
  [name, name.replace(/s$|[_.-]?list$/i, '')].find(fieldNamedBy);

/** The name that says what a leaf holds: there is one in `makers/maker/name` and `production/date`, none in `maker/born`. */
function tellingNameOf({ names }: Leaf): string | undefined {
  if (names.some(looksPrivate)) return undefined;
  const groups = names.findIndex((name, index) => index === names.length - 1 || !GROUP.test(name));
  const [first = '', ...inner] = names.slice(groups);
  const name = usualFormOf(first);
  if (name === undefined) return undefined;
  const isAlike = (other: string): boolean => fieldNamedBy(usualFormOf(other) ?? '') === fieldNamedBy(name);
  return inner.every((other) => isLabel(other) || isAlike(other) || isAlike(other.replace(/[_.-]?name$/i, '')))
    ? name
    : undefined;
}

export const fieldOf = (leaf: Leaf): CoreField | undefined => fieldNamedBy(tellingNameOf(leaf) ?? '');

/** The rules that the names suggest. */
export function usualRulesOf(leaves: readonly Leaf[]): FieldRule[] {
  const named = leaves.map((leaf) => ({ from: leaf.selector, name: tellingNameOf(leaf) }));
  return fieldsAmong(named.flatMap(({ name }) => name ?? [])).flatMap(({ field, column }) => {
    const lang = languageNamedBy(column);
    return named.filter(({ name }) => name === column).map(({ from }) => ({ field, from, ...(lang && { lang }) }));
  });
}

/** The selectors that may give the record's own ID, by their names. The best comes first, and the outer before the inner. */
export function idsAmong(leaves: readonly Leaf[]): string[] {
  const own = leaves.filter(({ names }) => names.slice(0, -1).every((name) => GROUP.test(name)));
  const nameOf = ({ names }: Leaf): string => names.at(-1) ?? '';
  return [1, 2, 3].flatMap((depth) => {
    const level = own.filter(({ names }) => names.length === depth);
    const names = idColumnsAmong([...new Set(level.map(nameOf))]);
    return names.flatMap((name) => level.find((leaf) => nameOf(leaf) === name)?.selector ?? []);
  });
}

export const idAmong = (leaves: readonly Leaf[]): string | undefined => idsAmong(leaves)[0];

/** Gives each record of a file the rules that its own names suggest, since records differ in what they have. */
export class UsualRules {
  private readonly isUsual = new LRUCache<string, boolean>({ max: 5000 });
  private readonly byShape = new LRUCache<string, FieldRule[]>({ max: 2000 });
  private readonly told = new Set<string>();
  private readonly untold: string[] = [];

  constructor(
    private readonly id: string,
    private readonly split?: string,
  ) {}

  /** The rules depend on the record's values too, since those tell bookkeeping from description. */
  for(leaves: readonly Leaf[]): (select: Select) => FieldRule[] {
    const usual = leaves.filter((leaf) => this.hasUsualName(leaf)).slice(0, MOST_RULES);
    return (select) => {
      const textsAt = (selector: string): string[] => select(selector).map(({ text }) => text);
      return this.rulesOf(usual.filter(({ selector }) => !isBookkeeping(selector, textsAt)));
    };
  }

  private rulesOf(usual: readonly Leaf[]): FieldRule[] {
    const shape = JSON.stringify(usual.map(({ selector }) => selector));
    const known = this.byShape.get(shape);
    if (known) return known;

    const rules = withSplit(usualRulesOf(usual), this.id, this.split);
    this.byShape.set(shape, rules);
    for (const { field, from = '' } of rules) {
      if (this.told.has(from) || this.told.size >= MOST_RULES) continue;
      this.told.add(from);
      this.untold.push(`${field} from ${from}`);
    }
    return rules;
  }

  /** The choices since the last call, as a message. */
  news(): string | undefined {
    return this.untold.length > 0 ? `known by their names: ${this.untold.splice(0).join(', ')}.` : undefined;
  }

  private hasUsualName(leaf: Leaf): boolean {
    if (leaf.selector.length > LONGEST_SELECTOR) return false;
    let isUsual = this.isUsual.get(leaf.selector);
    if (isUsual === undefined) this.isUsual.set(leaf.selector, (isUsual = tellingNameOf(leaf) !== undefined));
    return isUsual;
  }
}
