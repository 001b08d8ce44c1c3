import { classesOfEntity, type Root } from '#libs/crm';
import { type EntityOutline, mapPolitely, type OtherEntities, type Others } from '#libs/projector';
import { survivorOf } from '#libs/vault';
import type { Graph } from './graph-keeper.js';
import { type EntityStanding, type EntityStandings, rootOf, type Standings } from './mapping/subject.js';

/** All that a hub's graphs may know of other hubs. */
export interface Neighbours {
  readonly objects: Standings;
  readonly entities: EntityStandings;
}

/** What a hub was taken to be. For one that is missing or hidden, that is only the kind that was looked for. */
export type Mark = readonly [id: string, standing: string];

export interface Rendering {
  readonly id: string;
  readonly graphs: readonly Graph[];
  /** Of the hubs that it depends on. */
  readonly marks: readonly Mark[];
}

export const NOBODY = async (): Promise<undefined> => undefined;
const READ_AT_ONCE = 200;

export const objectMarkOf = (root?: Root): string =>
  ['object', root?.className, root?.profile].filter(Boolean).join(' ');

export function entityMarkOf(entity?: EntityOutline): string {
  if (!entity) return 'entity';
  const { scheme, classes, isDeprecated } = standingOf(entity);
  return ['entity', scheme, ...classes, isDeprecated && 'deprecated', entity.mergedInto].filter(Boolean).join(' ');
}

function standingOf({ id, scheme, description, deprecation }: EntityOutline): EntityStanding {
  return { id, scheme: scheme.toLowerCase(), classes: classesOfEntity(description), isDeprecated: !!deprecation };
}

interface Found<Standing> {
  readonly standing?: Standing;
  readonly marks: readonly Mark[];
}

interface Attempt<Hub> {
  readonly hub: Hub;
  readonly graphs: Graph[];
  /** For each hub that it asked about, what it was told and what is known by now. */
  readonly asked: () => { standing: unknown; found?: Found<unknown> }[];
}

/** Reads each hub once. */
class Findings<Standing> {
  private readonly found = new Map<string, Found<Standing>>();
  private readonly wanted = new Set<string>();

  constructor(private readonly find: (id: string) => Promise<Found<Standing>>) {}

  /** Nothing until `readWanted` has run. */
  of(id: string): Found<Standing> | undefined {
    if (!this.found.has(id)) this.wanted.add(id);
    return this.found.get(id);
  }

  async readWanted(): Promise<void> {
    const ids = [...this.wanted];
    this.wanted.clear();
    for (let start = 0; start < ids.length; start += READ_AT_ONCE)
      await Promise.all(
        ids.slice(start, start + READ_AT_ONCE).map(async (id) => this.found.set(id, await this.find(id))),
      );
  }
}

/** Renders some hubs among the others as they stand. */
export class Surroundings {
  private readonly objects = new Findings((id) => this.findObject(id));
  private readonly entities = new Findings((id) => this.findEntity(id));
  private readonly outlines = new Map<string, ReturnType<OtherEntities>>();

  constructor(
    private readonly otherObjects: Others,
    private readonly otherEntities: OtherEntities,
  ) {}

  /** Only rendering tells which hubs one refers to, so it is rendered again if any of them turns out to be there. */
  async render<Hub extends { readonly id: string }>(
    hubs: readonly Hub[],
    graphsOf: (hub: Hub, neighbours: Neighbours) => Graph[],
  ): Promise<Rendering[]> {
    const attempt = (hub: Hub): Attempt<Hub> => {
      const given = {
        objects: new Map<string, Root | undefined>(),
        entities: new Map<string, EntityStanding | undefined>(),
      };
      const graphs = graphsOf(hub, {
        objects: (id) => given.objects.set(id, this.objects.of(id)?.standing).get(id),
        entities: (id) => given.entities.set(id, this.entities.of(id)?.standing).get(id),
      });
      const asked: Attempt<Hub>['asked'] = () => [
        ...[...given.objects].map(([id, standing]) => ({ standing, found: this.objects.of(id) })),
        ...[...given.entities].map(([id, standing]) => ({ standing, found: this.entities.of(id) })),
      ];
      return { hub, graphs, asked };
    };

    let attempts = await mapPolitely(hubs, attempt);
    while (attempts.some(({ asked }) => asked().some(({ found }) => !found))) {
      await this.objects.readWanted();
      await this.entities.readWanted();
      attempts = attempts.map((each) =>
        each.asked().every(({ standing, found }) => standing === found?.standing) ? each : attempt(each.hub),
      );
    }
    return attempts.map(({ hub, graphs, asked }) => {
      const marks = asked().flatMap(({ found }) => found?.marks ?? []);
      return { id: hub.id, graphs, marks: [...new Map(marks.map((mark) => [mark.join(), mark])).values()] };
    });
  }

  private async findObject(id: string): Promise<Found<Root>> {
    const object = await this.otherObjects(id);
    const standing = object && rootOf(object);
    return { standing, marks: [[id, objectMarkOf(standing)]] };
  }

  /** It depends on each entity on the way to the survivor, for any of them may be merged or restored. */
  private async findEntity(id: string): Promise<Found<EntityStanding>> {
    const marks: Mark[] = [];
    const read = async (each: string): Promise<EntityOutline | undefined> => {
      if (!this.outlines.has(each)) this.outlines.set(each, this.otherEntities(each));
      const entity = await this.outlines.get(each);
      marks.push([each, entityMarkOf(entity)]);
      return entity;
    };
    const survivor = await read(await survivorOf(id, async (each) => (await read(each))?.mergedInto));
    return { standing: survivor && standingOf(survivor), marks };
  }
}
