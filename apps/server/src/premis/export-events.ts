import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import type { Registry } from '#libs/vault';
import {
  PremisExport,
  premisProjection,
  streamPremisCsv,
  streamPremisTurtle,
  streamPremisXml,
} from '#projections/premis';
import type { Caller } from '../http/authentication.js';
import { type PremisEventFilter, selectionOf } from './find-events.js';

export class ExportPremisEvents extends Query<PremisExport> {
  constructor(
    readonly caller: Caller,
    readonly filter: PremisEventFilter,
  ) {
    super();
  }
}

@QueryHandler(ExportPremisEvents)
export class ExportPremisEventsHandler implements IQueryHandler<ExportPremisEvents> {
  constructor(
    private readonly projector: Projector,
    private readonly vault: Vault,
  ) {}

  /** An export is taken to be complete, so a view that lags makes it wait, or fail. */
  async execute({ caller, filter }: ExportPremisEvents): Promise<PremisExport> {
    const selection = selectionOf(filter, caller.registry);
    const view = this.projector.view(premisProjection.name);
    const head = await this.vault.log.head();
    if (filter.minPosition) await view.reach(filter.minPosition);
    return PremisExport.begin(view, this.vault, selection, head);
  }
}

/** Any media type but those of CSV and Turtle gives XML. */
export function textOfExport(
  selected: PremisExport,
  mediaType: string,
  { vaultId = '', baseUrl }: Registry,
): AsyncIterable<string> {
  if (mediaType === 'text/csv') return streamPremisCsv(selected.events());
  if (mediaType === 'text/turtle') return streamPremisTurtle(selected.entities(), baseUrl);
  return streamPremisXml(selected.entities(), vaultId);
}
