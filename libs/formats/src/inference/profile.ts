import { boundsOf } from '#libs/dates';
import { isJsonObject, type Json } from '#libs/vault';

/** Of a body that is being looked at. */
export interface Origin {
  readonly isFromTable: boolean;
  /** The texts of its object's core. */
  readonly core: ReadonlySet<string>;
}

const MOST_DISTINCT = 20_000;
const LONGEST_TERM = 200;
const MOST_PROPERTIES = 500;
const DEEPEST = 8;

/** What a text looks like. A number with a leading zero is a code. */
const CURRENCY = String.raw`(?:\p{Sc}|zł|PLN|EUR|USD|GBP|CHF|CZK)\.?`;
const MONEY = new RegExp(String.raw`^(?:${CURRENCY}\s?\d[\d\s,.]*|\d[\d\s,.]*${CURRENCY})$`, 'iu');

const LOOKS = {
  integer: (text: string) => /^-?(0|[1-9]\d{0,14})$/.test(text),
  number: (text: string) => /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(text),
  link: (text: string) => /^https?:\/\/\S+$/.test(text),
  email: (text: string) => /^[^\s@]{1,64}@[^\s@.]+\.[^\s@]+$/.test(text),
  money: (text: string) => MONEY.test(text),
  wordy: (text: string) => /\p{L}{2}/u.test(text),
};
type Look = keyof typeof LOOKS;

/** What has been seen at one place of many bodies. As in a format, a list and its items are one place. */
export class Profile {
  readonly types = new Set<string>();
  /** How deep in lists its values have stood. A table's single value stands for a list, so it is not noted. */
  readonly listDepths = new Set<number>();
  readonly properties = new Map<string, Profile>();
  /** Whether it holds more than has been looked at. */
  isOverfull = false;
  isAllFromTables = true;
  /** How many values that are no lists or objects. The rest is about those. */
  count = 0;
  private characters = 0;
  private inCore = 0;
  private readonly distinct = new Set<string>();
  private unlisted = 0;
  private readonly looks = new Map<Look, number>();

  constructor(private readonly depth = 0) {}

  add(value: Json, origin: Origin, listDepth = 0): void {
    this.isAllFromTables &&= origin.isFromTable;
    if (Array.isArray(value)) {
      this.listDepths.add(listDepth + 1);
      return value.forEach((item) => this.add(item, origin, listDepth + 1));
    }
    if (!origin.isFromTable) this.listDepths.add(listDepth);
    this.types.add(value === null ? 'null' : Number.isInteger(value) ? 'integer' : typeof value);
    if (isJsonObject(value)) Object.entries(value).forEach(([name, child]) => this.property(name)?.add(child, origin));
    else if (value !== null) this.addText(String(value), origin);
  }

  get meanLength(): number {
    return this.characters / this.count;
  }

  /** Too high where there are very many, or long ones. */
  get distinctCount(): number {
    return this.distinct.size + this.unlisted;
  }

  get shareInCore(): number {
    return this.inCore / this.count;
  }

  /** Among the first different values. */
  get shareOfDates(): number {
    const sample = [...this.distinct].slice(0, 500);
    return sample.filter((value) => boundsOf({ value })).length / sample.length;
  }

  shareOf(look: Look): number {
    return (this.looks.get(look) ?? 0) / this.count;
  }

  private property(name: string): Profile | undefined {
    if (!this.properties.has(name)) {
      if (this.depth < DEEPEST && this.properties.size < MOST_PROPERTIES)
        this.properties.set(name, new Profile(this.depth + 1));
      else this.isOverfull = true;
    }
    return this.properties.get(name);
  }

  private addText(text: string, { core }: Origin): void {
    this.count++;
    this.characters += text.length;
    if (core.has(text)) this.inCore++;
    if (text.length <= LONGEST_TERM && this.distinct.size < MOST_DISTINCT) this.distinct.add(text);
    else if (!this.distinct.has(text)) this.unlisted++;
    for (const look of Object.keys(LOOKS) as Look[]) {
      if (LOOKS[look](text.slice(0, 2000))) this.looks.set(look, (this.looks.get(look) ?? 0) + 1);
    }
  }
}
