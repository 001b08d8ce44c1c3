import type { Resource } from './resources.js';

/** Finds resources by the keys that a function gives for them, in the order in which they were added. */
export class ResourceIndex {
  private readonly byKey = new Map<string, Set<Resource>>();

  constructor(private readonly keysOf: (resource: Resource) => readonly string[]) {}

  has(key: string): boolean {
    return this.byKey.has(key);
  }

  get(key: string): Resource[] {
    return [...(this.byKey.get(key) ?? [])];
  }

  add(resources: readonly Resource[]): void {
    for (const resource of resources) {
      for (const key of this.keysOf(resource))
        this.byKey.set(key, (this.byKey.get(key) ?? new Set<Resource>()).add(resource));
    }
  }

  remove(resources: readonly Resource[]): void {
    for (const resource of resources) {
      for (const key of this.keysOf(resource)) {
        const found = this.byKey.get(key);
        if (found?.delete(resource) && found.size === 0) this.byKey.delete(key);
      }
    }
  }
}
