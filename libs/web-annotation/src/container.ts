import { type JsonObject, Refusal } from '#libs/vault';
import { ANNOTATION_CONTEXT } from './translation.js';

const PAGE_SIZE = 100;

/** An Annotation Container of the W3C protocol, with its pages. */
export class Container<Item> {
  readonly iri: string;
  private readonly lastPage: number;

  /** @param show gives an item's IRI or its description, as `onlyIris` says */
  constructor(
    base: string,
    onlyIris: boolean,
    private readonly items: readonly Item[],
    private readonly show: (item: Item) => string | JsonObject,
  ) {
    this.iri = `${base}?iris=${Number(onlyIris)}`;
    this.lastPage = Math.ceil(items.length / PAGE_SIZE) - 1;
  }

  /** A minimal one only links to its first page. */
  description(label: string, isMinimal: boolean): object {
    return {
      '@context': [ANNOTATION_CONTEXT, 'http://www.w3.org/ns/ldp.jsonld'],
      id: this.iri,
      type: ['BasicContainer', 'AnnotationCollection'],
      label,
      total: this.items.length,
      ...(this.items.length > 0 && {
        first: isMinimal ? this.iriOf(0) : this.contentOf(0),
        last: this.iriOf(this.lastPage),
      }),
    };
  }

  page(number: number): object {
    if (number > this.lastPage) throw new Refusal('not-found', 'This container has no such page.');
    return { '@context': ANNOTATION_CONTEXT, ...this.contentOf(number) };
  }

  private contentOf(page: number): object {
    const startIndex = page * PAGE_SIZE;
    return {
      id: this.iriOf(page),
      type: 'AnnotationPage',
      partOf: { id: this.iri, total: this.items.length },
      startIndex,
      prev: page > 0 ? this.iriOf(page - 1) : undefined,
      next: page < this.lastPage ? this.iriOf(page + 1) : undefined,
      items: this.items.slice(startIndex, startIndex + PAGE_SIZE).map(this.show),
    };
  }

  private iriOf(page: number): string {
    return `${this.iri}&page=${page}`;
  }
}
