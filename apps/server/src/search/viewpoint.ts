import type { FastifyReply } from 'fastify';
import { preferenceOf } from '#libs/vault';
import { languageCodeOf } from '#libs/words';
import type { Viewpoint } from '#projections/search';
import type { Visitor } from '../http/authentication.js';
import { Text } from '../http/fields.js';
import { languagesIn } from '../http/languages.js';
import { ListParameters, MinPosition } from '../http/parameters.js';

/** For a list that shows the labels of entities. */
export class LabelledListParameters extends ListParameters {
  @Text({ optional: true, maxLength: 35, description: 'The language of labels. It goes before `Accept-Language`.' })
  lang?: string;

  @MinPosition()
  minPosition?: string;
}

/** The rules of the visitor's institution, and the languages asked for. The answer is marked as varying with them. */
export function viewpointOf(
  { viewer, registry }: Visitor,
  { lang }: { lang?: string },
  reply: FastifyReply,
): Viewpoint {
  reply.header('Vary', [reply.getHeader('Vary') ?? [], 'Accept-Language'].flat().join(', '));
  const accepted = languagesIn(reply.request.headers['accept-language']);
  const languages = [...(lang ? [lang] : []), ...accepted].map(languageCodeOf);
  return { registry, preference: preferenceOf(registry, viewer?.institution), languages };
}
