// What the outcome of a delivery writes to its object.
import type { Outcome, Vault } from '#libs/streams';
import { addDataset, type HeritageObject, objectIdOf, type ObjectEvent, type Origin, Refusal } from '#libs/vault';
import type { Outcome as Verdict } from './intake.js';
import { placeFiles, type Placing } from './placing.js';

export async function place(
  vault: Vault,
  placing: Placing,
  origin: Origin,
  check: (object?: HeritageObject) => void,
): Promise<Outcome<HeritageObject | undefined, ObjectEvent>> {
  const { institution, localId, dataset, record } = placing;
  const outcome = await vault.objects.execute(
    objectIdOf(institution, localId),
    record ? { ...origin, source: 'import' } : origin,
    (object) => {
      check(object);
      return placeFiles(object, placing);
    },
  );
  if (dataset) await vault.changeRegistry(origin, (registry) => addDataset(registry, { institution, dataset }));
  return outcome;
}

/** Says whether there was an object to tell. */
export async function tellObject(
  vault: Vault,
  institution: string,
  { localId, files }: Extract<Verdict, { verdict: 'refused' }>,
  origin: Origin,
  deposit?: string,
): Promise<boolean> {
  if (localId === undefined) return false;
  const { events } = await vault.objects.execute(objectIdOf(institution, localId), origin, (object) =>
    object ? [{ type: 'FilesRefused', data: { files, deposit } }] : [],
  );
  return events.length > 0;
}

/** A file that has waited must not take the place of one that came after it. */
export function refuseIfOvertaken(object: HeritageObject | undefined, { files }: Placing, deposit: string): void {
  for (const { name, receivedAt, sha256 } of files) {
    const known = object?.files.byName.get(name);
    const newest = known?.versions.last();
    const isOwn =
      !!newest && !known?.removed && (newest.sha256 === sha256 || ('deposit' in newest && newest.deposit === deposit));
    if (known && known.spokenOfAt > receivedAt && !isOwn)
      throw new Refusal(
        'wrong-state',
        `${name} has been replaced or removed since this deposit brought it. Deliver it again.`,
      );
  }
}
