import type { Registry } from '#libs/vault';
import { Format } from './format.js';

/** The registered formats by name, ready to judge and read bodies. */
export type Catalogue = ReadonlyMap<string, Format>;

const catalogues = new WeakMap<Registry['formats'], Catalogue>();

/** The formats as they were at a time. */
export function catalogueAt(registry: Registry, time: string): Catalogue {
  const versions = registry.formats.map((all) =>
    all
      .filter(({ registeredAt }) => registeredAt <= time)
      .map((version) => ({ ...version, switchedAt: version.switchedAt?.filter((then) => then <= time) })),
  );
  return catalogueOf({ ...registry, formats: versions.filter(({ length }) => length > 0) });
}

/** Cheap to call often: a version is compiled once, when it is first needed. */
export function catalogueOf({ formats }: Registry): Catalogue {
  const known = catalogues.get(formats);
  if (known) return known;
  const catalogue = new Map([...formats].map(([name, versions]) => [name, new Format(name, versions)]));
  catalogues.set(formats, catalogue);
  return catalogue;
}
