import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { mustControl, type Sight } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import { readJson } from '#libs/json-input';
import { Vault } from '#libs/streams';
import {
  type Annotation,
  annotationOf,
  type Fault,
  isJsonObject,
  type JsonObject,
  Refusal,
  refuseIfWithdrawn,
  standingAnnotations,
} from '#libs/vault';
import { Container, type Content, fromWeb, WEB_FORMAT } from '#libs/web-annotation';
import { ChangeAnnotation } from '../annotations/change-annotation.js';
import { NewAnnotation, PostAnnotation, Revision } from '../annotations/post-annotation.js';
import type { Caller, Visitor } from '../http/authentication.js';
import { refuseFaults, Submission } from '../http/submission.js';
import { sightOf } from '../objects/representations.js';
import { containerIriOf, settingOf, type WebAnnotation, webAnnotationOf } from './representation.js';

/** An object's annotations in the terms of the W3C protocol. Writes go through the commands that the vault's own API uses. */
@Injectable()
export class WebAnnotations {
  constructor(
    private readonly vault: Vault,
    private readonly commands: CommandBus,
  ) {}

  async container(
    visitor: Visitor,
    objectId: string,
    onlyIris: boolean,
  ): Promise<{ container: Container<Annotation>; sight: Sight }> {
    const sight = await this.sight(visitor, objectId);
    const base = containerIriOf(visitor.registry.baseUrl, objectId);
    const seen = standingAnnotations(sight.object).filter((annotation) => sight.bodyOf(annotation.id, annotation));
    const show = (annotation: Annotation): string | JsonObject =>
      (!onlyIris && webAnnotationOf(annotation, sight)?.document) || base + annotation.id;
    return { container: new Container(base, onlyIris, seen, show), sight };
  }

  async read(visitor: Visitor, objectId: string, id: string): Promise<WebAnnotation> {
    const sight = await this.sight(visitor, objectId);
    const shown = webAnnotationOf(standing(sight, id), sight);
    if (!shown) throw new Refusal('not-found', 'This object has no such annotation.');
    return shown;
  }

  async create(caller: Caller, objectId: string, sent: Buffer, idempotencyKey?: string): Promise<WebAnnotation> {
    const { id, ...said } = documentIn(sent);
    // An ID that is no IRI is the client's own placeholder.
    const isIri = typeof id === 'string' && URL.canParse(id);
    const content = chosen(
      caller,
      objectId,
      isIri ? { ...said, via: said.via === undefined ? id : [said.via, id].flat() } : said,
    );
    const submission = Submission.of(NewAnnotation, Buffer.from(JSON.stringify(content)));
    const { receipt } = await this.commands.execute(
      new PostAnnotation(caller, objectId, submission, { idempotencyKey }),
    );
    return this.read(caller, objectId, receipt.id);
  }

  async replace(caller: Caller, objectId: string, id: string, sent: Buffer, ifMatch?: string): Promise<WebAnnotation> {
    const sight = await this.sight(caller, objectId);
    const current = standing(sight, id);
    mustControl(caller.agent, sight.object, current);
    const document = documentIn(sent);
    refuseFaults(
      ['canonical', 'via']
        .filter(
          (name) =>
            current.format === WEB_FORMAT &&
            name in current.body &&
            !isDeepStrictEqual(current.body[name], document[name]),
        )
        .map((name) => ({ pointer: `/${name}`, detail: 'must stay as it is' })),
    );

    const isOurs = ([name, value]: [string, unknown]): boolean =>
      name === 'id' || name === 'modified' || (name === 'created' && value === current.postedAt);
    const said = Object.fromEntries(Object.entries(document).filter((entry) => !isOurs(entry)));
    const { body } = chosen(caller, objectId, said, current);
    const revision = Submission.of(Revision, Buffer.from(JSON.stringify({ body })));
    await this.commands.execute(
      new ChangeAnnotation(caller, { objectId, annotation: id }, revision, { annotation: ifMatch }),
    );
    return this.read(caller, objectId, id);
  }

  async remove(caller: Caller, objectId: string, id: string, ifMatch?: string): Promise<void> {
    standing(await this.sight(caller, objectId), id);
    await this.commands.execute(
      new ChangeAnnotation(caller, { objectId, annotation: id }, 'retract', { annotation: ifMatch }),
    );
  }

  private async sight(visitor: Visitor, objectId: string): Promise<Sight> {
    const sight = sightOf(visitor, await this.vault.objects.load(objectId));
    refuseIfWithdrawn(sight.object);
    return sight;
  }
}

function standing({ object }: Sight, id: string): Annotation {
  const annotation = annotationOf(object, id);
  if (annotation.retracted || annotation.redacted) throw new Refusal('withdrawn', 'This annotation has been deleted.');
  return annotation;
}

function documentIn(sent: Buffer): JsonObject {
  const { value, faults } = readJson(sent);
  refuseFaults(faults);
  if (!isJsonObject(value)) throw new Refusal('invalid', 'The body must be a Web Annotation, as a JSON object.');
  return value;
}

/** The first way to store it that its format accepts. An annotation never changes its format. */
function chosen({ registry }: Caller, objectId: string, said: JsonObject, current?: Annotation): Content {
  const faultsOf = ({ format, body }: Content): Fault[] =>
    catalogueOf(registry).get(format)?.faultsOf(body, current?.kept) ?? [];
  const ways = fromWeb(said, settingOf(registry.baseUrl, objectId)).filter(
    ({ format }) => format === (current?.format ?? format),
  );
  const way = ways.find((content) => faultsOf(content).length === 0) ?? ways.at(-1);
  if (!way)
    throw new Refusal(
      'invalid',
      `This annotation is in the format ${current?.format}, which cannot hold all of that. Create a new one.`,
    );
  if (way.format === WEB_FORMAT) refuseFaults(faultsOf(way));
  return way;
}
