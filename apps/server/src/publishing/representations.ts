import type { FastifyReply, FastifyRequest } from 'fastify';
import { node, RDF_MEDIA_TYPES, type RdfMediaType, serialise } from '#libs/rdf';
import { about, type Description, named } from '#projections/rdf';
import { negotiate } from '../http/answers.js';
import { OneOf } from '../http/fields.js';
import { ListParameters, MinPosition, ViewParameters } from '../http/parameters.js';
import { RDF_EXAMPLES } from '../rdf/examples.js';
import { Page, PAGE_POLICY } from './page.js';

export type ResourceMediaType = RdfMediaType | 'text/html';

/** The page comes last, so that only a client that prefers it gets it. */
export const RESOURCE_MEDIA_TYPES: readonly ResourceMediaType[] = [...RDF_MEDIA_TYPES, 'text/html'];
export const RESOURCE_EXAMPLES = { ...RDF_EXAMPLES, 'text/html': '<h1>Widok portu o świcie</h1>' };

export const SYNTAXES = [
  { format: 'ttl', name: 'Turtle', mediaType: 'text/turtle' },
  { format: 'nt', name: 'N-Triples', mediaType: 'application/n-triples' },
  { format: 'nq', name: 'N-Quads', mediaType: 'application/n-quads' },
  { format: 'jsonld', name: 'JSON-LD', mediaType: 'application/ld+json' },
  { format: 'rdf', name: 'RDF/XML', mediaType: 'application/rdf+xml' },
] as const;

const FORMATS = [...SYNTAXES, { format: 'html', mediaType: 'text/html' }] as const;

const Syntax = (): PropertyDecorator =>
  OneOf(
    FORMATS.map(({ format }) => format),
    { optional: true, description: 'A syntax of RDF, or a page, in place of `Accept`.' },
  );

export class SyntaxChoice {
  @Syntax()
  format?: string;
}

export class ResourceParameters extends ViewParameters {
  @Syntax()
  format?: string;
}

export class NodeParameters extends ListParameters {
  @MinPosition()
  minPosition?: string;

  @Syntax()
  format?: string;
}

/** By the parameter `format`, which a link can carry, or else by `Accept`. */
export function chooseMediaType<Offered extends string>(
  request: FastifyRequest,
  reply: FastifyReply,
  offered: readonly Offered[],
  format?: string,
): Offered {
  const named = FORMATS.find((each) => each.format === format)?.mediaType;
  const asked = offered.find((mediaType) => mediaType === named);
  if (!asked) return negotiate(request, reply, offered);
  reply.type(`${asked}; charset=utf-8`);
  return asked;
}

interface Address {
  /** Where the description is, if not at the IRI of what it describes. */
  readonly url?: string;
  /** The parameters that led to this page of it. */
  readonly parameters?: Readonly<Record<string, string | number | undefined>>;
}

export async function represent(
  description: Description,
  mediaType: ResourceMediaType,
  reply: FastifyReply,
  { url = description.iri, parameters }: Address = {},
): Promise<string> {
  const urlWith = (changes: Address['parameters']): string => {
    const given = Object.entries({ ...parameters, ...changes }).filter(([, value]) => value !== undefined);
    return `${url}?${new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)])).toString()}`;
  };
  const { iri, quads, references = [], labels = [], prefixes } = description;
  const next = description.next && urlWith({ cursor: description.next });
  // A header takes ASCII alone.
  if (next) reply.header('Link', `<${new URL(next).href}>; rel="next"`);

  if (mediaType === 'text/html') {
    const syntaxes = SYNTAXES.map((syntax) => ({ ...syntax, url: urlWith({ format: syntax.format }) }));
    reply.headers({ 'Content-Security-Policy': PAGE_POLICY, 'Referrer-Policy': 'same-origin' });
    return new Page(description, { syntaxes, next }).markup;
  }
  const paging = next
    ? [
        ...about(iri, { 'hydra:view': node(urlWith({})) }),
        ...about(urlWith({}), { 'rdf:type': named('hydra:PartialCollectionView'), 'hydra:next': node(next) }),
      ]
    : [];
  return serialise([...quads, ...references, ...labels, ...paging], mediaType, prefixes);
}
