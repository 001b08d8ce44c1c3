import type { Vault } from '#libs/streams';
import { findScheme, type Registry, type VocabularyTerm } from '#libs/vault';

/** Says why no text may be matched to the term, or nothing if one may. A merged entity is judged by its survivor. */
export async function whyOutOfUse(
  vault: Vault,
  registry: Registry,
  term: Pick<VocabularyTerm, 'scheme' | 'entity'>,
): Promise<string | undefined> {
  const entity = term.entity ? await vault.survivor(term.entity) : undefined;
  if (entity?.deprecation) return 'is deprecated';
  const { scheme } = entity ?? term;
  return findScheme(registry, scheme)?.active === false ? `is in ${scheme}, which is switched off` : undefined;
}
