import { ok } from './http.js';
import type { TestVault } from './vault.js';

export interface Item {
  id: string;
  score: number;
  reason: string;
  definition?: string;
  object: { id: string; localId: string; institution: string };
  match: { field: string; text: string; entity?: string; iri?: string };
  link: { type: string; target: { localId: string } };
}

/** For tests of enrichments and aggregations. Each read waits for all that follows from the writes before it. */
export function proposalsIn(vault: TestVault) {
  const caughtUp = async () => {
    for (const kind of ['enrichments', 'aggregations']) await ok(vault.admin.get(`/v1/${kind}?wait=true`));
  };
  return {
    caughtUp,
    statusOf: async (path: string) => (await ok(vault.admin.get(`${path}?wait=true`))).status,

    queue: async (parameters: string): Promise<Item[]> => {
      await caughtUp();
      return (await ok(vault.admin.get(`/v1/review?limit=1000&${parameters}`))).items;
    },

    decide: ({ object, id }: Item, decision: 'accept' | 'reject') =>
      ok(vault.admin.post(`/v1/review/${object.id}/${id}`, { decision, reason: 'Checked' })),

    person: async (scheme: string, localId: string, names: string, more: object = {}): Promise<string> => {
      const description = { class: 'person', names, ...more };
      return (await ok(vault.admin.put(`/v1/vocabularies/${scheme}/entities/${localId}`, { description }))).id;
    },
  };
}
