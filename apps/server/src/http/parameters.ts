import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { FORMAT_NAME, Refusal, SHA256 } from '#libs/vault';
import { Text, Whole } from './fields.js';
import { complaintsAbout } from './submission.js';

export class ListParameters {
  @Whole(1, 1000, { description: 'The size of a page.', example: 20 })
  limit = 100;

  @Text({ optional: true, maxLength: 4000, description: 'The `next` of the page before.' })
  cursor?: string;
}

export class Reason {
  @Text({
    optional: true,
    maxLength: 2000,
    description: 'Kept in the history, and not shown to the public.',
    example: 'Duplicate record',
  })
  reason?: string;
}

export const MinPosition = (): PropertyDecorator =>
  Text({ optional: true, description: 'The position of a write. The answer waits until the view has seen it.' });

export class ViewParameters {
  @MinPosition()
  minPosition?: string;
}

/** Makes a query string into its DTO. A parameter that is unknown or empty counts as left out. */
export class ParametersPipe implements PipeTransform<unknown> {
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    return type === 'query' && metatype ? parametersOf(metatype as new () => object, value as object) : value;
  }
}

export function parametersOf<Dto extends object>(Class: new () => Dto, texts: object): Dto {
  const known = new Class();
  const given = Object.entries(texts).filter(([name, text]) => Object.hasOwn(known, name) && (text ?? '') !== '');
  const parameters = plainToInstance(Class, Object.fromEntries(given));

  const complaints = complaintsAbout(parameters).map(({ property, detail }) => `${property} ${detail}`);
  if (complaints.length > 0) throw new Refusal('invalid-parameter', `${complaints.join('; ')}.`);
  return parameters;
}

/** For a path's ID. Whatever is no UUID is the ID of nothing, and is soon not found. */
export class IdPipe implements PipeTransform<string, string> {
  transform(id: string): string {
    if (!/^[0-9a-f-]{36}$/i.test(id)) throw new Refusal('not-found', 'There is nothing with this ID: it is no UUID.');
    return id.toLowerCase();
  }
}

export class Sha256Pipe implements PipeTransform<string, string> {
  transform(digest: string): string {
    if (!SHA256.test(digest.toLowerCase()))
      throw new Refusal('not-found', 'A file is named by its SHA-256, in 64 hexadecimal digits.');
    return digest.toLowerCase();
  }
}

/** Mappings and sources are named as formats are. */
export function mustBeName(name: string, ofWhat: string): void {
  if (FORMAT_NAME.test(name)) return;
  throw new Refusal(
    'invalid-parameter',
    `The name of ${ofWhat} must be up to 100 ASCII letters, digits, _ or - and begin with a letter.`,
  );
}

export class FormatNamePipe implements PipeTransform<string, string> {
  transform(name: string): string {
    if (!FORMAT_NAME.test(name)) throw new Refusal('not-found', 'No format can have this name.');
    return name;
  }
}
