import { applyDecorators, type INestApplication } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiResponse, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { VERSION } from '#libs/release';
import type { Receipt } from './answers.js';
import type { Problem } from './problems.js';

export const EXAMPLE = {
  object: '0b0e3c0d-5a53-5d0b-9d6c-1f4f8c2a7e11',
  entity: '5d2f8a41-6c3b-5e97-8a10-b4c7e9d2f356',
  annotation: '7c1d5b9e-3f2a-4c68-8b0d-52e6a9f4d3c7',
  agent: 'e4a7f2c1-98b3-4d5e-a6f0-3c2b1d0e9f88',
  deposit: '2c9d7e15-4b8a-4f60-9d3e-a1b5c8f07e42',
  window: '8f4b1a63-d27e-4c09-b5a8-3e6d9c0f7a14',
  sha256: 'a3f1c9e07b5d42688e0c1b7f9d3a5e624c8b0f1d7e2a9c5364b8d0f2e1a7c953',
  time: '2025-03-31T14:30:00.000Z',
  core: { title: [{ value: 'Widok portu o świcie', lang: 'pl' }], date: [{ value: 'c.1895' }] },
};

export const receiptExample = (id: string): Receipt => ({ id, revision: 2, position: '1042', changed: true });
export const listExample = (item: object): object => ({ items: [item], total: 1, next: null });

const PROBLEM: Problem = {
  status: 422,
  title: 'Unprocessable Entity',
  detail: '/core/titel is not a known property.',
  code: 'invalid',
  errors: [{ pointer: '/core/titel', detail: 'is not a known property' }],
};

interface Operation {
  readonly description?: string;
  /** What each status means. Without it, the route answers 200. */
  readonly statuses?: Readonly<Record<number, string>>;
  /** An answer as JSON, from which its schema is drawn. */
  readonly example?: object;
  /** An answer in each of the other media types. */
  readonly others?: Readonly<Record<string, string>>;
}

export function Documented(
  summary: string,
  { description, statuses = { 200: 'OK' }, example, others = {} }: Operation,
): MethodDecorator {
  const examples: Record<string, unknown> = { ...(example && { 'application/json': example }), ...others };
  const content = Object.fromEntries(
    Object.entries(examples).map(([type, shown]) => [type, { schema: schemaOf(shown), example: shown }]),
  );
  const problem = { 'application/problem+json': { schema: schemaOf(PROBLEM), example: PROBLEM } };
  return applyDecorators(
    ApiOperation({ summary, description }),
    ...Object.entries(statuses).map(([status, meaning]) =>
      ApiResponse({ status: Number(status), description: meaning, content }),
    ),
    ApiResponse({ status: 'default', description: 'A problem document.', content: problem }),
  );
}

function schemaOf(example: unknown): object {
  if (example === null) return { type: 'string', nullable: true };
  if (Array.isArray(example)) return { type: 'array', items: example.length > 0 ? schemaOf(example[0]) : {} };
  if (typeof example !== 'object') return { type: typeof example };
  return {
    type: 'object',
    properties: Object.fromEntries(Object.entries(example).map(([name, value]) => [name, schemaOf(value)])),
  };
}

export const HonoursIfMatch = (): MethodDecorator =>
  ApiHeader({
    name: 'if-match',
    required: false,
    description: 'The ETag of the object or entity. If it has changed since, the answer is 412.',
  });

export const HonoursIdempotencyKey = (): MethodDecorator =>
  ApiHeader({
    name: 'idempotency-key',
    required: false,
    description: 'A repeat gives the first result and writes nothing.',
  });

export function serveOpenApi(app: INestApplication): void {
  const description =
    'An event-sourced metadata repository. Public data needs no key; the first admin key is in `admin.key` in the data folder.';
  const config = new DocumentBuilder()
    .setTitle('Heritage Vault')
    .setDescription(description)
    .setVersion(VERSION)
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'key' })
    .addSecurityRequirements({})
    .addSecurityRequirements('bearer');
  SwaggerModule.setup('docs', app, () => SwaggerModule.createDocument(app, config.build()), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Heritage Vault API',
    swaggerOptions: { validatorUrl: null },
  });
}
