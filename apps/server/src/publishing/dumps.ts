import { Injectable } from '@nestjs/common';
import type { Quad } from 'n3';
import { Projector, type ViewDb } from '#libs/projector';
import { Turns, Vault } from '#libs/streams';
import { type Scheme, schemeIriOf } from '#libs/vault';
import {
  LastChanges,
  membersOf,
  objectsInGraphAfter,
  objectsOfInstitutionAfter,
  quadsOfObjects,
  rdfProjection,
  schemeChanges,
  schemeQuads,
} from '#projections/rdf';
import { premisProjection } from '#projections/premis';
import { vaultProjection } from '#projections/vault';
import { Downloads } from './downloads.js';

const OBJECTS_A_PAGE = 100;
const MOST_DOWNLOADS = 8;
/** Node lets a write that has begun have a second such period. */
const LONGEST_STALL_MS = 60_000;

/**
 * Reads for the dumps and their catalogue. All such reads take turns, so between them they use one of the views'
 * connections, and none is held while a client is waited for.
 */
@Injectable()
export class Dumps {
  readonly downloads = new Downloads(MOST_DOWNLOADS, LONGEST_STALL_MS);
  private readonly turns = new Turns();
  private readonly changes = new LastChanges();
  private schemeTimes: ReadonlyMap<string, string> = new Map();

  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  /**
   * The quads of all public objects and entities, or of one institution's objects. It refuses unless the views catch up with the log as it
   * stands, for they would give a part of it. Each object is read whole, and as it is when its turn comes.
   */
  async pages(institution?: string): Promise<AsyncIterable<Quad[]>> {
    const head = await this.vault.log.head();
    const listing = institution ? vaultProjection.name : rdfProjection.name;
    for (const name of new Set([listing, rdfProjection.name])) await this.projector.view(name).reach(head);

    const read = <Result>(name: string, work: (db: ViewDb) => Promise<Result>): Promise<Result> =>
      this.turns.take('', () => this.projector.view(name).read(head, work));
    const objectsAfter = (after?: string): Promise<string[]> =>
      read(listing, (db) =>
        institution
          ? objectsOfInstitutionAfter(db, institution, after, OBJECTS_A_PAGE)
          : objectsInGraphAfter(db, after, OBJECTS_A_PAGE),
      );

    async function* pages(): AsyncGenerator<Quad[]> {
      for (let ids = await objectsAfter(); ids.length > 0; ids = await objectsAfter(ids.at(-1)))
        yield await read(rdfProjection.name, (db) => quadsOfObjects(db, ids));
    }
    return pages();
  }

  /**
   * As `pages`, for what the registry says of a scheme and then for its entities.
   *
   * @param quadsOf what to give of some of them, if not their graphs
   */
  async pagesOfScheme(
    baseUrl: string,
    scheme: Scheme,
    quadsOf: (db: ViewDb, ids: readonly string[]) => Promise<Quad[]> = quadsOfObjects,
  ): Promise<AsyncIterable<Quad[]>> {
    const head = await this.vault.log.head();
    const view = this.projector.view(rdfProjection.name);
    await view.reach(head);

    const iri = schemeIriOf(baseUrl, scheme.name);
    const pageAfter = (after?: string): Promise<{ quads: Quad[]; last?: string }> =>
      this.turns.take('', () =>
        view.read(head, async (db) => {
          const { ids, last } = await membersOf(db, { iri, baseUrl }, after, OBJECTS_A_PAGE);
          return { quads: await quadsOf(db, ids), last };
        }),
      );

    async function* pages(): AsyncGenerator<Quad[]> {
      yield schemeQuads(baseUrl, scheme);
      let after: string | undefined;
      do {
        const { quads, last } = await pageAfter(after);
        yield quads;
        after = last;
      } while (after !== undefined);
    }
    return pages();
  }

  /** When each institution's objects last changed, by lower-cased code, and each scheme's entities, by its IRI. */
  async lastChanges(): Promise<ReadonlyMap<string, string>> {
    const view = this.projector.view(premisProjection.name);
    await view.settle();
    await this.turns.take('', () => view.read(undefined, (db) => this.changes.catchUp(db)));
    const graphs = this.projector.view(rdfProjection.name);
    const read = await this.turns.take('', () => graphs.readIfCaughtUp(this.vault.log.start, schemeChanges));
    this.schemeTimes = read ?? this.schemeTimes;
    return new Map([...this.changes.times, ...this.schemeTimes]);
  }
}
