import { applyDecorators } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsNumber, IsOptional, Max, Min } from 'class-validator';
import { institutionOf, type Registry } from '#libs/vault';
import { type Kind, KINDS, type Selection, type Status, STATUSES } from '#projections/review';
import { FormatName, OneOf, Text, Uuid } from '../http/fields.js';

const message = 'must be a number from 0 to 1';

const Score = (description: string): PropertyDecorator =>
  applyDecorators(
    ApiProperty({ description, type: Number, minimum: 0, maximum: 1, required: false }),
    IsOptional(),
    Transform(({ value }: { value: unknown }) => (typeof value === 'string' && value.trim() ? Number(value) : value)),
    IsNumber({}, { message }),
    Min(0, { message }),
    Max(1, { message }),
  );

/** The same in a query string and in the body of a bulk decision. */
export class ItemFilter {
  @Text({ optional: true, description: 'The code of the institution that owns the objects.' })
  institution?: string;

  @OneOf(KINDS, { optional: true })
  kind?: Kind;

  @OneOf([...STATUSES, 'all'], { optional: true, description: "By default `pending`, and `all` for one's own." })
  status?: Status | 'all';

  @Text({ optional: true, description: 'The enrichment or aggregation that made the proposal.' })
  definition?: string;

  @Uuid({ optional: true })
  object?: string;

  @FormatName({ optional: true, description: 'That of a contribution.', example: undefined })
  format?: string;

  @Text({ optional: true, description: 'That of a match, named as a facet is.' })
  field?: string;

  @Text({ optional: true, description: 'That of a match.' })
  vocabulary?: string;

  @Score('Inclusive. Only proposals have scores.')
  minScore?: number;

  @Score('Inclusive.')
  maxScore?: number;

  @Text({
    optional: true,
    maxLength: 200,
    description: "Words that are all in a contribution's body, a match's text and term, or a link's reason.",
  })
  q?: string;
}

export function selectionOf(filter: ItemFilter, registry: Registry, usualStatus: Status | 'all'): Selection {
  const { kind, definition, object, format, field, vocabulary, minScore, maxScore, q, status = usualStatus } = filter;
  return {
    institution: filter.institution && institutionOf(registry, filter.institution).code,
    status: status === 'all' ? undefined : status,
    kind,
    definition,
    object,
    format,
    field,
    vocabulary,
    minScore,
    maxScore,
    q,
  };
}
