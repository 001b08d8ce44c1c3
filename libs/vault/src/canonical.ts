import canonicalize from 'canonicalize';

/**
 * The RFC 8785 form. For nearly all data that is `JSON.stringify` of a copy with its keys in order, at less than half
 * the library's cost, which is most of the cost of writing and of verifying.
 */
export function canonicalOf(data: object): string {
  const copy = inOrder(data);
  return copy === UNUSUAL ? (canonicalize(data) ?? '') : JSON.stringify(copy);
}

const UNUSUAL = Symbol('unusual');

function inOrder(value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return UNUSUAL;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const items = value.map(inOrder);
    return items.includes(UNUSUAL) ? UNUSUAL : items;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return UNUSUAL;

  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value).sort()) {
    // An object puts keys that look like numbers first, and does not take the other as a key at all.
    if ((key >= '0' && key < ':') || key === '__proto__') return UNUSUAL;
    copy[key] = inOrder(Reflect.get(value, key));
    if (copy[key] === UNUSUAL) return UNUSUAL;
  }
  return copy;
}
