import { ENTITY_FACET, type Entry, type Group } from '../document.js';
import { type Interval, intervalOf } from '../ranges.js';
import { Column, Lists } from './columns.js';

export interface Measure extends Interval {
  readonly value: number;
}

export interface Facet {
  readonly number: number;
  readonly name: string;
  /** The number of each value that stands for itself. */
  readonly values: Map<string, number>;
  /** The values that were given for a range, and are numbers or dates. */
  readonly measures: Map<string, Measure>;
}

/** Numbers the values of all facets, and lists those of each object. */
export class Facets {
  readonly byName = new Map<string, Facet>();
  readonly ofObject = new Lists();
  readonly written: string[] = [];
  readonly facetOfValue = new Column();
  /** How many objects have each value. */
  readonly uses = new Column();
  /** The objects that give more than one value for a range facet. Only they could be counted twice in a bucket. */
  readonly repeaters: number[] = [];
  /** No object lists its values, and `uses` does not count them. */
  readonly entity = this.begin(ENTITY_FACET);

  get count(): number {
    return this.uses.length;
  }

  add(object: number, { facets, rangeFacets }: Entry): void {
    const own = new Set<number>();
    for (const group of facets) this.collect(group, false, own);
    for (const group of rangeFacets) this.collect(group, true, own);
    for (const value of own) this.uses.add(value, 1);
    this.ofObject.push([...own]);
    if (rangeFacets.some(([, texts]) => texts.length > 1)) this.repeaters.push(object);
  }

  remove(object: number): void {
    for (const value of this.ofObject.at(object)) this.uses.add(value, -1);
  }

  numberOfEntity(id: string): number {
    return this.plain(id, this.entity);
  }

  private collect([name, texts]: Group, isRange: boolean, own: Set<number>): void {
    const facet = this.byName.get(name) ?? this.begin(name);
    for (const text of texts) own.add((isRange ? this.measure(text, facet) : undefined) ?? this.plain(text, facet));
  }

  private measure(text: string, facet: Facet): number | undefined {
    const interval = facet.measures.has(text) ? undefined : intervalOf(text);
    if (interval) facet.measures.set(text, { ...interval, value: this.number(text, facet) });
    return facet.measures.get(text)?.value;
  }

  private plain(text: string, facet: Facet): number {
    const value = facet.values.get(text) ?? this.number(text, facet);
    facet.values.set(text, value);
    return value;
  }

  private begin(name: string): Facet {
    const facet: Facet = { number: this.byName.size, name, values: new Map(), measures: new Map() };
    this.byName.set(name, facet);
    return facet;
  }

  private number(text: string, facet: Facet): number {
    this.written.push(text);
    this.facetOfValue.push(facet.number);
    return this.uses.push(0);
  }
}
