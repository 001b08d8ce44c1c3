// A change to one term may bear on any object, so it calls for another pass. That waits until the changes have ended.
import type { Vault } from '#libs/streams';
import { entityIdIn, type Fact, type VaultEvent } from '#libs/vault';
import type { Run } from './tables.js';
import type { Task } from './task.js';

/** How long no term must have changed: after an edit by hand, and in an import that has not ended. */
const QUIET_MS = { byHand: 5000, inImport: 60_000 };

/** The last of these events that changes a term on which the task depends. */
export async function lastTermChange(
  vault: Vault,
  { terms }: Task,
  facts: readonly Fact<VaultEvent>[],
): Promise<Fact<VaultEvent> | undefined> {
  const schemes = new Map<string, string | undefined>();
  for (const fact of facts)
    if (fact.type === 'EntityRegistered') schemes.set(entityIdIn(fact.stream) ?? '', fact.data.scheme);

  for (const fact of facts.toReversed()) {
    const changed = entityIdIn(fact.stream);
    if (!changed || !terms?.types.includes(fact.type)) continue;
    if (!terms.schemes) return fact;
    // A survivor gains the names of the entity that gives way, which may be in another scheme.
    for (const entity of fact.type === 'EntityMerged' ? [changed, fact.data.into] : [changed]) {
      if (!schemes.has(entity)) schemes.set(entity, (await vault.entities.glance(entity))?.scheme);
      if (terms.schemes.includes(schemes.get(entity)?.toLowerCase() ?? '')) return fact;
    }
  }
  return undefined;
}

/** Whether a pass is owed, and its time has come. */
export async function haveTermsSettled(vault: Vault, run: Run, isAwaited: boolean): Promise<boolean> {
  if (!run.terms_changed_at) return false;
  const quietMs = Date.now() - Date.parse(run.terms_changed_at);
  const isImporting = !!run.terms_import && !(await vault.imports.load(run.terms_import))?.result;
  return isImporting ? quietMs >= QUIET_MS.inImport : isAwaited || quietMs >= QUIET_MS.byHand;
}
