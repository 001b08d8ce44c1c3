import { type SearchDocument, textsOf } from '../document.js';
import { Column, Lists } from './columns.js';
import { Facets } from './facets.js';
import { Mentions } from './mentions.js';
import { Texts } from './texts.js';

/** For each object by its number, how well it matches. Zero is not at all. */
export type Scores = Uint32Array;

/** The objects of the search view, as columns of numbers. An object that changes gets a new number. */
export class SearchIndex {
  readonly texts = new Texts();
  readonly facets = new Facets();
  readonly mentions = new Mentions(this.facets);
  readonly years = new Lists();
  readonly ids: string[] = [];
  readonly sortKeys: string[] = [];
  /** Infinity for an object without a date. */
  readonly firstDays: number[] = [];
  readonly changeTimes: number[] = [];
  private readonly present = new Column();
  private readonly numbers = new Map<string, number>();

  get size(): number {
    return this.numbers.size;
  }

  /** How many objects have been removed or replaced. They keep their room. */
  get waste(): number {
    return this.ids.length - this.size;
  }

  /** Scores each object 1. The array is the index's own. */
  get everything(): Scores {
    return new Uint32Array(this.present.items.buffer, 0, this.present.length);
  }

  numberOf(id: string): number | undefined {
    return this.numbers.get(id);
  }

  put({ id, sort_key, entry }: Pick<SearchDocument, 'id' | 'sort_key' | 'entry'>): void {
    this.remove(id);
    const object = this.present.push(1);
    this.numbers.set(id, object);
    this.ids.push(id);
    this.sortKeys.push(sort_key);
    this.firstDays.push(entry.firstDay ?? Infinity);
    this.changeTimes.push(entry.changed);
    this.years.push(entry.years);
    this.texts.add(textsOf(entry));
    this.mentions.add(entry);
    this.facets.add(object, entry);
  }

  remove(id: string): void {
    const object = this.numbers.get(id);
    if (object === undefined) return;
    this.numbers.delete(id);
    this.present.add(object, -1);
    this.texts.remove(object);
    this.facets.remove(object);
  }
}
