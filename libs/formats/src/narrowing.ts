import type { Shape } from './shape.js';

/** No body can have this name, so it stands for all those that neither shape knows. */
const ANY_OTHER_NAME = '\0';
const MOST_PLACES = 10_000;

/** Whether the newer shape may hide something that the older one shows. Where that is unclear, it may. */
export function narrows(older: Shape, newer: Shape): boolean {
  const numbers = new Map<object, number>();
  const numberOf = (schema: object): number => numbers.get(schema) ?? numbers.set(schema, numbers.size).size - 1;
  const compared = new Set<string>();

  const places: [Shape, Shape][] = [[older, newer]];
  for (const [before, after] of places) {
    if (before.hints.private) continue;
    if (after.hints.private || (before.declared && !after.declared)) return true;

    // A recursive schema comes back to the same pair, which need not be compared again.
    const pair = [before, after].map(({ schemas }) => schemas.map(numberOf).join()).join(' ');
    if (compared.has(pair)) continue;
    compared.add(pair);
    if (patternsOf(before) !== patternsOf(after) || compared.size > MOST_PLACES) return true;
    for (const name of new Set([...before.names, ...after.names, ANY_OTHER_NAME])) {
      places.push([before.property(name), after.property(name)]);
    }
  }
  return false;
}

/** A pattern that refers elsewhere cannot be compared as text, so it never equals another. */
function patternsOf({ schemas }: Shape): string | symbol {
  const text = JSON.stringify(schemas.flatMap(({ patternProperties }) => patternProperties ?? []));
  return text.includes('"$ref"') ? Symbol() : text;
}
