import type { Registry } from '#libs/vault';
import { Format } from './format.js';

/** The registered formats by name, ready to judge and read bodies. */
export type Catalogue = ReadonlyMap<string, Format>;

const catalogues = new WeakMap<Registry['formats'], Catalogue>();

/** Cheap to call often: a version is compiled once, when it is first needed. */
export function catalogueOf({ formats }: Registry): Catalogue {
  const known = catalogues.get(formats);
  if (known) return known;
  const catalogue = new Map([...formats].map(([name, versions]) => [name, new Format(name, versions)]));
  catalogues.set(formats, catalogue);
  return catalogue;
}
