import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Lookups } from '#libs/lookup';
import { Vault } from '#libs/streams';
import { Refusal } from '#libs/vault';
import { fold } from '#libs/words';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { Text, Whole } from '../http/fields.js';
import { Documented, EXAMPLE } from '../http/openapi.js';
import { standingFor } from './extend-entities.js';
import { type Named, typeOf, TYPES } from './manifest.js';
import { PREVIEW_POLICY, previewOf } from './preview.js';
import { PROPERTIES } from './properties.js';
import { scopeOf } from './scope.js';

class Typed {
  @Text({ optional: true, mayBeBlank: true, description: 'What has been typed so far.', example: 'Matej' })
  prefix = '';

  @Whole(0, 10_000, { description: 'How many suggestions to skip.' })
  cursor = 0;
}

class Proposing {
  @Text({ optional: true, example: 'person' })
  type?: string;

  @Whole(1, 1000, { description: 'How many are wanted at most.' })
  limit?: number;
}

class Previewed {
  @Text({ description: "An entity's ID." })
  id!: string;
}

const SUGGESTIONS = 20;
const BORN: Named = { id: 'born', name: 'Birth or beginning' };

function suggested(all: readonly Named[], { prefix, cursor }: Typed): { result: Named[] } {
  const fitting = all.filter(({ id, name }) => fold(` ${id} ${name}`).includes(` ${fold(prefix.trim())}`));
  return { result: fitting.slice(cursor).map(({ id, name }) => ({ id, name })) };
}

/** The services that a manifest points to. */
@ApiTags('Reconciliation')
@Controller('reconcile/:vocabulary')
export class SuggestController {
  constructor(
    private readonly vault: Vault,
    private readonly lookups: Lookups,
  ) {}

  @Get('suggest/entity')
  @Documented('Suggest entities as a name is typed', {
    description: 'The vocabulary `_` stands for all.',
    example: {
      result: [{ id: EXAMPLE.object, name: 'Matejko, Jan', description: '1838-1893', notable: [typeOf('person')] }],
    },
  })
  async entities(
    @TheVisitor() { registry }: Visitor,
    @Param('vocabulary') name: string,
    @Query() { prefix, cursor }: Typed,
  ): Promise<{ result: Named[] }> {
    const found = await this.lookups.local(scopeOf(registry, name)?.name).suggest(prefix, cursor, SUGGESTIONS);
    return {
      result: found.map(({ entity = '', label, description, class: type }) => ({
        id: entity,
        name: label,
        description,
        notable: type && [typeOf(type)],
      })),
    };
  }

  @Get('suggest/type')
  @Documented('Suggest types', { example: { result: [typeOf('person')] } })
  types(
    @TheVisitor() { registry }: Visitor,
    @Param('vocabulary') name: string,
    @Query() typed: Typed,
  ): { result: Named[] } {
    scopeOf(registry, name);
    return suggested(TYPES, typed);
  }

  @Get('suggest/property')
  @Documented('Suggest properties', { example: { result: [BORN] } })
  properties(
    @TheVisitor() { registry }: Visitor,
    @Param('vocabulary') name: string,
    @Query() typed: Typed,
  ): { result: Named[] } {
    scopeOf(registry, name);
    return suggested(PROPERTIES, typed);
  }

  @Get('properties')
  @Documented('Propose properties for data extension', { example: { type: 'person', limit: 1, properties: [BORN] } })
  propose(
    @TheVisitor() { registry }: Visitor,
    @Param('vocabulary') name: string,
    @Query() { type, limit }: Proposing,
  ): Proposing & { properties: Named[] } {
    scopeOf(registry, name);
    const fitting = PROPERTIES.filter(({ classes }) => !type || !classes || classes.some((each) => each === type));
    return { type, limit, properties: fitting.slice(0, limit).map((each) => ({ id: each.id, name: each.name })) };
  }

  @Get('preview')
  @Documented('Preview an entity', { others: { 'text/html': '<!doctype html>' } })
  async preview(
    @TheVisitor() { registry }: Visitor,
    @Param('vocabulary') name: string,
    @Query() { id }: Previewed,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    scopeOf(registry, name);
    const entity = await standingFor(id, this.vault, registry);
    if (!entity) throw new Refusal('not-found', 'There is no entity with this ID.');
    reply.type('text/html; charset=utf-8').header('Content-Security-Policy', PREVIEW_POLICY);
    return previewOf(entity, registry);
  }
}
