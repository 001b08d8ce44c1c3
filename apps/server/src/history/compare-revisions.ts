import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Vault } from '#libs/streams';
import { type Difference, differencesBetween, type JsonObject } from '#libs/vault';
import type { Visitor } from '../http/authentication.js';
import { Whole } from '../http/fields.js';
import { Past } from '../objects/past.js';
import { objectJson, type ObjectJson } from '../objects/representations.js';

export class RevisionPair {
  @Whole(0, 2 ** 31 - 1, { description: 'By default, the state before the write that led to `to`.' })
  from?: number;

  @Whole(0, 2 ** 31 - 1, { description: 'By default, the state after the last change.' })
  to?: number;
}

export interface Comparison {
  readonly id: string;
  readonly from: number;
  readonly to: number;
  readonly changes: readonly Difference[];
}

export class CompareRevisions extends Query<Comparison> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
    readonly pair: RevisionPair,
  ) {
    super();
  }
}

/** It compares what the visitor would get by reading each revision, so it can show no more than that. */
@QueryHandler(CompareRevisions)
export class CompareRevisionsHandler implements IQueryHandler<CompareRevisions> {
  constructor(private readonly vault: Vault) {}

  async execute({ visitor, id, pair }: CompareRevisions): Promise<Comparison> {
    const past = await Past.of(this.vault, visitor, id);
    const { readableRevisions } = past;
    const { to = readableRevisions.at(-1) ?? 0, from = readableRevisions.findLast((revision) => revision < to) ?? 0 } =
      pair;
    const fieldsAt = (revision: number): JsonObject => fieldsOf(objectJson(past.at(revision), past.sight));
    const after = fieldsAt(to);
    return { id, from, to, changes: differencesBetween(fieldsAt(from), after) };
  }
}

function fieldsOf({ dataset, withdrawn, core, annotations, matches, files, restriction }: ObjectJson): JsonObject {
  const byId = annotations.map(({ id, format, status, agent, body }) => [id, { format, status, agent, body }] as const);
  const matched = matches.map(({ id, field, text, iri = '', label }) => [id, { field, text, iri, label }] as const);
  return {
    dataset,
    withdrawn: !!withdrawn,
    restricted: !!restriction,
    core,
    files: Object.fromEntries(
      files.map(({ name, version, sha256 = '', link = '' }) => [name, { version, sha256, link }]),
    ),
    annotations: Object.fromEntries(byId),
    matches: Object.fromEntries(matched),
  };
}
