import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Candidate, CONFIDENT, Lookups, type Question } from '#libs/lookup';
import { ENTITY_CLASSES, type EntityClass, Refusal, type Scheme } from '#libs/vault';
import { BATCH_SIZE, type Named, typeOf } from './manifest.js';
import { PROPERTIES, propertyOf } from './properties.js';
import { parameterReader } from './protocol.js';

type Value = string | number | boolean | null | { id: string };

type ReconciliationQuery = {
  query?: string;
  type?: EntityClass | EntityClass[];
  limit?: number;
  properties?: { pid: string; v: Value | Value[] }[];
};

interface Result extends Named {
  readonly description?: string;
  readonly type: Named[];
  readonly score: number;
  readonly match: boolean;
}

export type Results = Record<string, { result: Result[] }>;

const USUAL_CANDIDATES = 5;
const MOST_CANDIDATES = 100;

const VALUE = {
  type: ['string', 'number', 'boolean', 'null', 'object'],
  required: ['id'],
  properties: { id: { type: 'string' } },
};
const TYPE = { enum: [...ENTITY_CLASSES] };
const readQueries = parameterReader('queries', {
  type: 'object',
  additionalProperties: {
    type: 'object',
    properties: {
      query: { type: 'string' },
      type: { if: { type: 'array' }, else: TYPE, items: TYPE },
      type_strict: { enum: ['any', 'should', 'all'] },
      limit: { type: 'integer', minimum: 1 },
      properties: {
        type: 'array',
        maxItems: 50,
        items: {
          type: 'object',
          required: ['pid', 'v'],
          properties: {
            pid: { enum: PROPERTIES.filter(({ tells }) => tells).map(({ id }) => id) },
            v: { if: { type: 'array' }, else: VALUE, items: VALUE, maxItems: 50 },
          },
        },
      },
    },
    additionalProperties: false,
  },
});

export class Reconcile extends Query<Results> {
  constructor(
    readonly scheme: Scheme | undefined,
    readonly queries: string,
    readonly leaving: AbortSignal,
  ) {
    super();
  }
}

@QueryHandler(Reconcile)
export class ReconcileHandler implements IQueryHandler<Reconcile> {
  constructor(private readonly lookups: Lookups) {}

  async execute({ scheme, queries, leaving }: Reconcile): Promise<Results> {
    const batch = Object.entries(readQueries(queries) as Record<string, ReconciliationQuery>);
    if (batch.length > BATCH_SIZE) throw new Refusal('too-large', `A batch may have ${BATCH_SIZE} queries at most.`);
    const questions = batch.map(([, query]) => questionOf(query));
    const answers = await this.lookups.local(scheme?.name).find(questions, leaving);
    return Object.fromEntries(batch.map(([key], place) => [key, { result: answers[place]?.map(resultOf) ?? [] }]));
  }
}

function questionOf({
  query = '',
  type = [],
  limit = USUAL_CANDIDATES,
  properties = [],
}: ReconciliationQuery): Question {
  const told = properties.flatMap(({ pid, v }) =>
    [v].flat().flatMap((value) => {
      const text = String((typeof value === 'object' ? value?.id : value) ?? '').trim();
      return (text && propertyOf(pid)?.tells?.(text)) || [];
    }),
  );
  const lives = told.flatMap(({ life }) => life ?? []);
  return {
    text: query,
    classes: [type].flat(),
    life: lives.length > 0 ? lives.reduce((all, life) => ({ ...all, ...life })) : undefined,
    identifiers: told.flatMap(({ identifiers = [] }) => identifiers),
    limit: Math.min(limit, MOST_CANDIDATES),
  };
}

function resultOf(candidate: Candidate): Result {
  const { entity: id = '', label: name, description, score } = candidate;
  const type = candidate.class ? [typeOf(candidate.class)] : [];
  return { id, name, description, type, score: Math.round(score * 100), match: score >= CONFIDENT };
}
