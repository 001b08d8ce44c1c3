import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { isInsiderOf, mustBeInsiderOf, readsEverything } from '#libs/access';
import { Vault } from '#libs/streams';
import { harvestDueAt, type HarvestResult, type ImportCounts, type Plugin, type Source, sourceOf } from '#libs/vault';
import type { Caller } from '../http/authentication.js';

export interface HarvestJson extends Partial<ImportCounts>, Partial<Omit<HarvestResult, 'counts'>> {
  readonly state: 'running' | 'finished' | 'failed';
  readonly beganAt: string;
  readonly endedAt?: string;
  readonly position?: string;
}

export interface SourceJson extends Omit<Source, 'plugins'> {
  /** Only admins and archivists see where they are. */
  readonly plugins: readonly (Omit<Plugin, 'url'> & { readonly url?: string })[];
  readonly lastHarvest?: HarvestJson;
  readonly nextHarvestAt?: string;
}

/** With a name, that source alone. */
export class ReadSources extends Query<SourceJson[]> {
  constructor(
    readonly caller: Caller,
    readonly name?: string,
  ) {
    super();
  }
}

@QueryHandler(ReadSources)
export class ReadSourcesHandler implements IQueryHandler<ReadSources> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller: { agent, registry }, name }: ReadSources): Promise<SourceJson[]> {
    const named = name === undefined ? undefined : sourceOf(registry, name);
    if (named) mustBeInsiderOf(agent, named.institution);
    const sources = named
      ? [named]
      : [...registry.sources.values()].filter(({ institution }) => isInsiderOf(agent, institution));
    return Promise.all(sources.map((source) => this.jsonOf(source, readsEverything(agent))));
  }

  private async jsonOf(source: Source, showsUrls: boolean): Promise<SourceJson> {
    const last = await this.vault.harvests.load(source.name);
    const { counts, ...ended } = last?.result ?? {};
    const state = !last?.result ? 'running' : last.result.failure ? 'failed' : 'finished';
    const next = new Date(Math.max(harvestDueAt(source, last), Date.now()));
    return {
      ...source,
      plugins: source.plugins.map((plugin) => (showsUrls ? plugin : { ...plugin, url: undefined })),
      lastHarvest: last && { state, beganAt: last.beganAt, ...counts, ...ended },
      nextHarvestAt: Number.isNaN(next.getTime()) || (last && !last.result) ? undefined : next.toISOString(),
    };
  }
}
