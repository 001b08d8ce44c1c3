import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, pageThrough } from '#libs/paging';
import { Vault } from '#libs/streams';
import { compareFileNames } from '#libs/vault';
import type { Visitor } from '../http/authentication.js';
import { Switch } from '../http/fields.js';
import { ListParameters } from '../http/parameters.js';
import { sightOf } from '../objects/representations.js';
import { fileJson, type FileJson, visibleFilesOf } from './representation.js';

export class FileFilter extends ListParameters {
  @Switch({ description: 'For insiders: every version, also of files that have been removed.' })
  all?: boolean;
}

export class ListFiles extends Query<Page<FileJson>> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
    readonly filter: FileFilter,
  ) {
    super();
  }
}

@QueryHandler(ListFiles)
export class ListFilesHandler implements IQueryHandler<ListFiles> {
  constructor(private readonly vault: Vault) {}

  async execute({ visitor, id, filter }: ListFiles): Promise<Page<FileJson>> {
    const sight = sightOf(visitor, await this.vault.objects.load(id));
    sight.mustSeePast();
    const { object } = sight;
    const files =
      filter.all && sight.isInsider
        ? [...object.files.byName]
            .sort(([a], [b]) => compareFileNames(a, b))
            .flatMap(([, { versions }]) => versions.toArray())
        : visibleFilesOf(object, sight);
    const page = pageThrough(files, filter);
    return { ...page, items: page.items.map((file) => fileJson(file, sight)) };
  }
}
