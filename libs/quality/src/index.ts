import { LRUCache } from 'lru-cache';
import { rootRowOf } from '#libs/crm';
import { boundsOf } from '#libs/dates';
import type { FirstSeen } from '#libs/first-seen';
import { type Core, CORE_FIELDS, type CoreValue, type Quality } from '#libs/vault';
import { cut, fold } from '#libs/words';
import { copyOf, MOST_EXAMPLES, Tally } from './tally.js';

const MOST_IDS_IN_EXAMPLE = 10;
/** What cataloguers write for want of a title. Objects that share it have nothing in common. */
const NO_TITLE = /^(\[.*\]|untitled|no title|title not known|unknown|blank|bez tytulu|brak tytulu|bez nazwy|b\. ?t\.)$/;

/** Takes records one at a time, in bounded memory. */
export class QualityMeter {
  private records = 0;
  private readonly filled = Object.fromEntries(CORE_FIELDS.map((field) => [field, 0])) as Quality['completeness'];
  private readonly isReadable = new LRUCache<string, boolean>({ max: 5000 });
  private readonly isClassed = new LRUCache<string, boolean>({ max: 1000 });
  private readonly unreadableDates = new Tally();
  private readonly unknownTypes = new Tally();
  private readonly duplicates = {
    count: 0,
    byFirst: new Map<string, Quality['likelyDuplicates']['examples'][number]>(),
  };

  constructor(private readonly likenesses: FirstSeen) {}

  get quality(): Quality {
    const { records, filled, duplicates } = this;
    return {
      records,
      completeness: filled,
      unreadableDates: this.unreadableDates.result,
      unknownTypes: this.unknownTypes.result,
      likelyDuplicates: { count: duplicates.count, examples: [...duplicates.byFirst.values()] },
    };
  }

  /** @param whole what it is a part of: parts of different wholes are no duplicates */
  add(localId: string, core: Core, whole = ''): void {
    this.records++;
    for (const field of CORE_FIELDS) if (core[field]) this.filled[field]++;
    for (const date of core.date ?? []) if (!this.canRead(date)) this.unreadableDates.add(date.value, localId);
    if (core.type?.[0] && !this.hasClass(core.type)) this.unknownTypes.add(core.type[0].value, localId);

    const likeness = likenessOf(core);
    const first = likeness && this.likenesses.meet(`${whole} ${likeness}`, localId);
    if (first) this.noteDuplicate(first, localId, core.title?.[0]?.value ?? '');
  }

  private canRead(date: CoreValue): boolean {
    if (date.earliest !== undefined || date.latest !== undefined) return !!boundsOf(date);
    const isReadable = this.isReadable.get(date.value) ?? !!boundsOf(date);
    this.isReadable.set(copyOf(date.value), isReadable);
    return isReadable;
  }

  private hasClass(types: readonly CoreValue[]): boolean {
    const key = JSON.stringify(types);
    const isClassed = this.isClassed.get(key) ?? !!rootRowOf(types);
    this.isClassed.set(key, isClassed);
    return isClassed;
  }

  private noteDuplicate(first: string, localId: string, title: string): void {
    const { byFirst } = this.duplicates;
    this.duplicates.count++;
    if (!byFirst.has(first) && byFirst.size < MOST_EXAMPLES)
      byFirst.set(first, { title: cut(title, 200), localIds: [first] });
    const localIds = byFirst.get(first)?.localIds;
    if (localIds && localIds.length < MOST_IDS_IN_EXAMPLE) localIds.push(localId);
  }
}

/** A title alone is too little to go by. Case, diacritics, punctuation and the order of a name's words do not count. */
function likenessOf({ title = [], creator = [], date = [] }: Core): string | undefined {
  const [first] = title;
  if (!first || creator.length + date.length === 0 || NO_TITLE.test(fold(first.value))) return undefined;
  const wordsOf = (values: readonly CoreValue[]): string[] =>
    values.flatMap(({ value }) => fold(value).match(/[\p{L}\p{N}]+/gu) ?? []);
  return [wordsOf(title), wordsOf(creator).sort(), wordsOf(date)].map((words) => words.join(' ')).join('|');
}
