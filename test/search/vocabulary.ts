import { entityIdOf } from '#libs/vault';
import { ok } from '#test/http';
import type { TestVault } from '#test/vault';

/** Defines a vocabulary, and writes to it by local IDs. */
export function vocabularyIn(vault: Pick<TestVault, 'admin'>, scheme: string) {
  const id = (localId: string) => entityIdOf(scheme, localId);
  const path = (localId: string) => `/v1/entities/${id(localId)}`;
  const put = (localId: string, description: object) =>
    ok(vault.admin.put(`/v1/vocabularies/${scheme}/entities/${localId}`, { description }));
  return {
    id,
    path,
    put,
    define: () => ok(vault.admin.put(`/v1/vocabularies/${scheme}`, {})),
    turn: (active: boolean) => ok(vault.admin.patch(`/v1/vocabularies/${scheme}`, { active })),
    merge: (localId: string, into: string) => ok(vault.admin.post(`${path(localId)}/merge`, { into: id(into) })),
    restore: (localId: string) => ok(vault.admin.post(`${path(localId)}/restore`, {})),
    deprecate: (localId: string) => ok(vault.admin.post(`${path(localId)}/deprecate`, {})),
    link: (localId: string, type: string, target: string, details = {}) =>
      ok(vault.admin.put(`${path(localId)}/links/${type}/${id(target)}`, details)),
    match: (object: string, field: string, text: string, localId: string) =>
      ok(vault.admin.post(`${object}/matches`, { field, text, entity: id(localId) })),

    /** Each label is `text@language`, and the first is preferred. One in brackets is hidden. */
    concept(localId: string, ...labels: string[]) {
      const names = labels.map((label, place) => {
        const [main, lang] = label.replace(/[[\]]/g, '').split('@');
        return { main, lang, rules: 'RDA', preferred: place === 0, hidden: label.startsWith('[') };
      });
      return put(localId, { class: 'concept', names });
    },
  };
}
