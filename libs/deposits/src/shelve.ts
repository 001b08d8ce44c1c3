import type { Originals } from '#libs/originals';
import { type AcceptedFile, DERIVATIVES, type FileStep } from '#libs/vault';
import { step } from './arrival.js';
import type { Derived } from './derive.js';

/**
 * Puts a file and what was made from it into storage. It throws `NotStored`.
 *
 * @param isKnown whether its object has it already
 */
export async function shelve(
  { file, made }: Derived,
  localFile: string,
  originals: Originals,
  isKnown: boolean,
): Promise<AcceptedFile> {
  const failures = await originals.store(localFile, file);
  for (const derivative of DERIVATIVES) {
    const [bytes, content] = [made[derivative], file.derivatives[derivative]];
    if (bytes && content) await originals.store(bytes, content);
  }
  return { ...file, steps: [...file.steps, stepOfCopy(failures)], hasMended: isKnown && !!failures };
}

function stepOfCopy(failures: readonly string[] | undefined): FileStep {
  if (!failures) return step('fix', 'The same bytes found in storage, and verified');
  const retried = {
    outcome: 'warning',
    outcomeDetail: `It took ${failures.length + 1} attempts: ${failures.join('; ')}`,
  } as const;
  return step('rep', 'Copied into storage, and the copy verified', failures.length > 0 ? retried : {});
}
