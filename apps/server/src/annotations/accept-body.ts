import { BUILT_IN_PREFIX, catalogueOf, CORE_FORMAT, ENTITY_FORMAT } from '#libs/formats';
import { faultsUnder, type JsonObject, type KeptFrom, type Registry } from '#libs/vault';
import type { Submission } from '../http/submission.js';

/** Accepts a submission whose body is valid in its format, or that asks to be held. */
export function acceptBody<Dto extends { body: JsonObject; hold?: boolean }>(
  submission: Submission<Dto>,
  registry: Registry,
  { format: name, kept }: { format?: string; kept?: KeptFrom },
): Dto {
  const { body, hold } = submission.draft;
  const format = catalogueOf(registry).get(name ?? '');
  if (name === CORE_FORMAT || name === ENTITY_FORMAT || (name?.startsWith(BUILT_IN_PREFIX) && !format)) {
    return submission.accept(
      [{ pointer: '/format', detail: 'is a name that the vault keeps for itself' }],
      'unknown-format',
    );
  }
  if (name === undefined || hold) return submission.accept();
  if (!format) {
    const detail = `names "${name}", which is not registered; send "hold": true to store the annotation until it is`;
    return submission.accept([{ pointer: '/format', detail }], 'unknown-format');
  }
  return submission.accept(body && faultsUnder('/body', format.faultsOf(body, kept)));
}
