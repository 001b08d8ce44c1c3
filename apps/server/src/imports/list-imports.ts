import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { ImportQueue } from '#libs/importer';
import { decodeCursor, isInteger, type Page, pageOf } from '#libs/paging';
import { Vault } from '#libs/streams';
import type { Caller } from '../http/authentication.js';
import { InstitutionCode } from '../http/fields.js';
import { ListParameters } from '../http/parameters.js';
import { importJson, type ImportJson, runFor, seesRun } from './read-import.js';

export class ImportFilter extends ListParameters {
  @InstitutionCode({ optional: true })
  institution?: string;
}

export class ListImports extends Query<Page<ImportJson>> {
  constructor(
    readonly caller: Caller,
    readonly filter: ImportFilter,
  ) {
    super();
  }
}

@QueryHandler(ListImports)
export class ListImportsHandler implements IQueryHandler<ListImports> {
  constructor(
    private readonly vault: Vault,
    private readonly queue: ImportQueue,
  ) {}

  /** Newest first. The cursor counts from the oldest, so that new runs do not shift the pages. */
  async execute({ caller, filter: { institution: wanted, cursor, limit } }: ListImports): Promise<Page<ImportJson>> {
    const ids = await this.queue.index.idsOf(
      (scope) => seesRun(caller, scope) && (!wanted || wanted.toLowerCase() === scope.institution?.toLowerCase()),
    );
    const end = cursor ? Math.max(0, Number(decodeCursor(cursor, [isInteger])[0])) : ids.length;
    const page = pageOf(ids.slice(Math.max(0, end - limit - 1), end).reverse(), limit, ids.length, () => [end - limit]);
    const items = page.items.map(async (id) => ({
      ...importJson(id, await runFor(caller, id, this.vault), this.queue),
      quality: undefined,
    }));
    return { ...page, items: await Promise.all(items) };
  }
}
