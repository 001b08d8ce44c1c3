import type { EntityJson, Receipt } from '#apps/server';
import type { Page } from '#libs/paging';
import { entityIdOf } from '#libs/vault';
import { withServer } from '../connection.js';
import { UsageError } from '../failures.js';
import { figure, print, printDocument, shortened, table } from '../output.js';
import type { GlobalOptions } from '../settings.js';

interface EntityOptions extends GlobalOptions {
  readonly vocabulary?: string;
}

type Hit = Pick<EntityJson, 'id' | 'vocabulary' | 'label'> & { readonly class: string };

const UUID_AT_END = /(?:^|\/id\/entity\/)([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/i;

function idOf(given: string, { vocabulary }: EntityOptions): string {
  if (vocabulary) return entityIdOf(vocabulary, given);
  const id = UUID_AT_END.exec(given.trim())?.[1];
  if (!id) throw new UsageError(`"${given}" is no entity's UUID or IRI. For a local ID, add --vocabulary.`);
  return id.toLowerCase();
}

export async function searchEntities(
  words: readonly string[],
  options: EntityOptions & { class?: string; limit: string },
): Promise<void> {
  const { vocabulary, limit } = options;
  const parameters = { q: words.join(' ') || undefined, vocabulary, class: options.class, limit };
  const page = await withServer(options, 'read', (client) => client.get<Page<Hit>>('/v1/entities', parameters));
  const rows = page.items.map((hit) => [hit.id, hit.vocabulary, hit.class, shortened(hit.label, 70)]);
  const shown = rows.length < page.total ? `, the first ${rows.length} shown` : '';
  print(options, page, [...table(rows), `${figure(page.total)} found${shown}.`]);
}

export async function showEntity(given: string, options: EntityOptions): Promise<void> {
  const id = idOf(given, options);
  printDocument(
    options,
    await withServer(options, 'read', (client) => client.get<EntityJson>(`/v1/entities/${id}`, { redirect: false })),
  );
}

export async function mergeEntity(
  given: string,
  survivor: string,
  options: EntityOptions & { reason?: string },
): Promise<void> {
  const [id, into] = [idOf(given, options), idOf(survivor, options)];
  const receipt = await withServer(options, 'write', (client) =>
    client.post<Receipt>(`/v1/entities/${id}/merge`, { into, reason: options.reason }),
  );
  print(options, receipt, [`${given} ${receipt.changed ? 'is now' : 'was already'} merged into ${survivor}.`]);
}
