import { type SearchDocument, textsOf } from '../document.js';
import { Column, Lists } from './columns.js';
import { Facets } from './facets.js';
import { Mentions } from './mentions.js';
import { Numbering, Strings } from './strings.js';
import { Texts } from './texts.js';

/** For each object by its number, how well it matches. Zero is not at all. */
export type Scores = Uint32Array;

const GONE = -1;

/** The objects of the search view, as columns of numbers. An object that changes gets a new number. */
export class SearchIndex {
  readonly texts = new Texts();
  readonly facets = new Facets();
  readonly mentions = new Mentions(this.facets);
  readonly years = new Lists();
  readonly sortKeys = new Strings();
  /** Infinity for an object without a date. */
  readonly firstDays: number[] = [];
  readonly changeTimes: number[] = [];
  private readonly present = new Column();
  private readonly ids = new Numbering();
  private readonly idOfObject = new Column();
  private readonly objectOfId = new Column();
  private removed = 0;

  get size(): number {
    return this.present.length - this.removed;
  }

  /** How many objects have been removed or replaced. They keep their room. */
  get waste(): number {
    return this.removed;
  }

  /** Scores each object 1. The array is the index's own. */
  get everything(): Scores {
    return new Uint32Array(this.present.items.buffer, 0, this.present.length);
  }

  numberOf(id: string): number | undefined {
    const known = this.ids.find(id);
    const object = known === undefined ? GONE : this.objectOfId.at(known);
    return object === GONE ? undefined : object;
  }

  idOf(object: number): string {
    return this.ids.strings.at(this.idOfObject.at(object));
  }

  compareIds(a: number, b: number): number {
    const { strings } = this.ids;
    return strings.compare(this.idOfObject.at(a), strings, this.idOfObject.at(b));
  }

  put({ id, sort_key, entry }: Pick<SearchDocument, 'id' | 'sort_key' | 'entry'>): void {
    this.remove(id);
    const object = this.present.push(1);
    const known = this.ids.numberOf(id);
    if (known === this.objectOfId.length) this.objectOfId.push(GONE);
    this.objectOfId.items[known] = object;
    this.idOfObject.push(known);
    this.sortKeys.push(sort_key);
    this.firstDays.push(entry.firstDay ?? Infinity);
    this.changeTimes.push(entry.changed);
    this.years.push(entry.years);
    this.texts.add(textsOf(entry));
    this.mentions.add(entry);
    this.facets.add(object, entry);
  }

  remove(id: string): void {
    const object = this.numberOf(id);
    if (object === undefined) return;
    this.objectOfId.items[this.idOfObject.at(object)] = GONE;
    this.removed++;
    this.present.add(object, -1);
    this.texts.remove(object);
    this.facets.remove(object);
  }
}
