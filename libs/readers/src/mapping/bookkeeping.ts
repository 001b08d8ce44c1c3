/** What a system writes about a record under a name that could as well be about the object. */
const BOOKKEEPING: readonly { selector: RegExp; value: RegExp }[] = [
  // An instant of the age of computers, written out or counted from 1970.
  {
    selector: /created|creation|modifi|updated/i,
    value: /^((19[7-9]|2\d\d)\d-\d\d-\d\d[T ]\d\d:\d\d|\d{10}(\d{3})?$)/,
  },
  // The classes of JSON-LD and Elasticsearch. An XPath is relative, so an attribute `type` is not among them.
  { selector: /^\/(.*\/)?[@_]type$/, value: /^/ },
  // GeoJSON.
  { selector: /^\/type$/, value: /^Feature(Collection)?$/ },
];

/** @param textsAt is asked only where the selector gives cause */
export function isBookkeeping(selector: string, textsAt: (selector: string) => readonly string[]): boolean {
  return BOOKKEEPING.some((kind) => {
    const texts = kind.selector.test(selector) ? textsAt(selector) : [];
    return texts.length > 0 && texts.every((text) => kind.value.test(text.trim()));
  });
}
