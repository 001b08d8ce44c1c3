// Each decorator here both checks a field of a DTO and describes it in OpenAPI, so that the two cannot drift apart.
import { applyDecorators } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsArray, IsBoolean, IsIn, IsObject, IsOptional, IsUUID, Matches, ValidateBy } from 'class-validator';
import { parseInstant } from '#libs/dates';
import { FORMAT_NAME, INSTITUTION_CODE, whyUnstorable } from '#libs/vault';

interface About {
  readonly description?: string;
  readonly example?: unknown;
  readonly optional?: boolean;
}

function field({ optional, ...about }: About, schema: object, ...checks: PropertyDecorator[]): PropertyDecorator {
  const description = ApiProperty({ ...about, ...schema, required: !optional } as ApiPropertyOptions);
  return applyDecorators(description, ...(optional ? [IsOptional()] : []), ...checks);
}

function check(whyNot: (value: unknown) => string | undefined): PropertyDecorator {
  const validator = {
    validate: (value: unknown) => !whyNot(value),
    defaultMessage: (args?: { value: unknown }) => whyNot(args?.value) ?? '',
  };
  return ValidateBy({ name: 'check', validator });
}

function whyNoText(value: unknown, maxLength: number, mayBeBlank = false): string | undefined {
  if (typeof value !== 'string') return 'must be one text';
  if (!mayBeBlank && value.trim() === '') return 'must not be empty';
  return value.length > maxLength ? `must be no longer than ${maxLength} characters` : whyUnstorable(value);
}

export const Text = ({
  maxLength = 1000,
  mayBeBlank,
  ...about
}: About & { maxLength?: number; mayBeBlank?: boolean }): PropertyDecorator =>
  field(
    about,
    { type: String, maxLength },
    check((value) => whyNoText(value, maxLength, mayBeBlank)),
  );

export const OneOf = (values: readonly string[], about: About): PropertyDecorator =>
  field(about, { type: String, enum: values }, IsIn(values, { message: `must be one of ${values.join(', ')}` }));

export const Uuid = (about: About): PropertyDecorator => field(about, { type: String, format: 'uuid' }, IsUUID('all'));

export const Flag = (about: About): PropertyDecorator =>
  field(about, { type: Boolean }, IsBoolean({ message: 'must be true or false' }));

export const Count = (about: About): PropertyDecorator =>
  field(
    about,
    { type: 'integer', minimum: 0 },
    check((value) => (Number.isSafeInteger(value) && Number(value) >= 0 ? undefined : 'must be a whole number from 0')),
  );

export const Document = (about: About): PropertyDecorator => field(about, { type: Object }, IsObject());

export const Documents = (about: About): PropertyDecorator =>
  field(about, { type: [Object] }, IsArray({ message: 'must be a list' }));

export const TextList = (about: About): PropertyDecorator =>
  field(about, { type: [String] }, IsArray({ message: 'must be a list' }));

/** A text, or `{value, earliest?, latest?}`. It is for `readPeriod` to check. */
export const Period = (about: About): PropertyDecorator =>
  field({ ...about, optional: true }, { oneOf: [{ type: 'string' }, { type: 'object' }] });

export const InstitutionCode = (about: About = {}): PropertyDecorator =>
  field(
    { example: 'MNK', ...about },
    { type: String, pattern: INSTITUTION_CODE.source },
    Matches(INSTITUTION_CODE, {
      message: 'must be up to 64 ASCII letters, digits or ._:- and begin with a letter or digit',
    }),
  );

export const Patterned = (pattern: RegExp, expected: string, about: About): PropertyDecorator =>
  field(about, { type: String, pattern: pattern.source }, Matches(pattern, { message: `must be ${expected}` }));

export const Digest = (about: About): PropertyDecorator =>
  Patterned(/^[0-9a-fA-F]{64}$/, 'a SHA-256 in 64 hexadecimal digits', about);

/** It stays as it was written, for `parseInstant` to read. */
export const Time = (about: About): PropertyDecorator =>
  field(
    about,
    { type: String },
    check((value) =>
      typeof value === 'string' && parseInstant(value, 'first')
        ? undefined
        : 'must be a date or an RFC 3339 time, such as 2025-03-31T14:30:00Z',
    ),
  );

/** Any JSON but null. */
export const Anything = (about: About): PropertyDecorator =>
  field(
    about,
    { oneOf: [{ type: 'string' }, { type: 'object' }, { type: 'array', items: {} }] },
    check((value) =>
      typeof value === 'string' || typeof value === 'object' ? undefined : 'must be a text, an object or a list',
    ),
  );

export const FormatName = (about: About = {}): PropertyDecorator =>
  field(
    { example: 'condition', ...about },
    { type: String, pattern: FORMAT_NAME.source },
    Matches(FORMAT_NAME, { message: 'must be up to 100 ASCII letters, digits, _ or - and begin with a letter' }),
  );

// The rest are for query parameters, which arrive as text and may all be left out.

export const Whole = (minimum: number, maximum: number, about: About): PropertyDecorator =>
  field(
    { ...about, optional: true },
    { type: 'integer', minimum, maximum },
    Transform(({ value }: { value: unknown }) =>
      typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value,
    ),
    check((value) =>
      typeof value === 'number' && value >= minimum && value <= maximum
        ? undefined
        : `must be a whole number from ${minimum} to ${maximum}`,
    ),
  );

/** Gives an ISO time in UTC. A bare date stands for its first or its last moment. */
export const Instant = (side: 'first' | 'last', about: About): PropertyDecorator =>
  field(
    { ...about, optional: true },
    { type: String },
    Transform(({ value }: { value: unknown }) => (typeof value === 'string' && parseInstant(value, side)) || false),
    check((value) => (value ? undefined : 'must be a date or an RFC 3339 time, such as 2025-03-31T14:30:00Z')),
  );

/** A parameter that may be repeated. */
export const Texts = (pattern: RegExp, expected: string, about: About): PropertyDecorator =>
  field(
    { ...about, optional: true },
    { type: [String], maxItems: 200 },
    Transform(({ value }: { value: unknown }) => [value].flat()),
    check((value) => {
      const texts = value as string[];
      if (texts.length > 200) return 'may be given 200 times at most';
      return texts
        .map((text) => whyNoText(text, 4000) ?? (pattern.test(text) ? undefined : `must be ${expected}`))
        .find(Boolean);
    }),
  );

export const Switch = (about: About): PropertyDecorator =>
  field(
    { ...about, optional: true },
    { type: Boolean },
    Transform(({ value }: { value: unknown }) => (value === 'true' ? true : value === 'false' ? false : value)),
    IsBoolean({ message: 'must be true or false' }),
  );
