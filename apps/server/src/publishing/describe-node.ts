import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Quad } from 'n3';
import { isUuid, type Paging } from '#libs/paging';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { Refusal, type Registry, SYSTEM_AGENT } from '#libs/vault';
import {
  about,
  type Description,
  describeStored,
  describeVocabulary,
  named,
  rdfProjection,
  registryQuadsAbout,
} from '#projections/rdf';

/** For any IRI under `/id/` but a hub's and its graphs'. It gives only what is public, whoever asks. */
export class DescribeNode extends Query<Description> {
  /** @param spellings of the IRI, which a URL does not tell apart */
  constructor(
    readonly registry: Registry,
    readonly spellings: readonly string[],
    readonly parameters: Paging & { readonly minPosition?: string },
  ) {
    super();
  }
}

@QueryHandler(DescribeNode)
export class DescribeNodeHandler implements IQueryHandler<DescribeNode> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async execute(query: DescribeNode): Promise<Description> {
    const found =
      (await this.find(query, query.parameters.minPosition)) ??
      // An object's own RDF does not wait for the view, and so may name a node that the view has yet to see.
      (await this.find(query, await this.vault.log.head()));
    if (!found) throw new Refusal('not-found', 'Nothing that is public has this IRI.');
    return found;
  }

  private async find(
    { registry, spellings, parameters }: DescribeNode,
    minPosition?: string,
  ): Promise<Description | undefined> {
    for (const iri of spellings) {
      const term = describeVocabulary(iri, registry);
      if (term) return term;

      const view = this.projector.view(rdfProjection.name);
      const stored = await view.read(minPosition, (db) => describeStored(db, iri, parameters));
      const known = [...registryQuadsAbout(iri, registry), ...(await this.provenanceQuads(iri, registry))];
      if (stored || known.length > 0) return { iri, ...stored, quads: [...known, ...(stored?.quads ?? [])] };
    }
    return undefined;
  }

  /** A memento may name an agent or an original that no graph names today. Of these, only the kind is told. */
  private async provenanceQuads(iri: string, { baseUrl, agents }: Registry): Promise<Quad[]> {
    const [, kind, id = ''] = /^\/id\/(agent|original)\/([0-9a-f-]+)$/.exec(iri.slice(baseUrl.length)) ?? [];
    if (kind === 'agent' && (agents.has(id) || id === SYSTEM_AGENT))
      return about(iri, { 'rdf:type': named('prov:Agent') });
    if (kind === 'original' && isUuid(id) && (await this.vault.imports.load(id)))
      return about(iri, { 'rdf:type': named('prov:Entity') });
    return [];
  }
}
