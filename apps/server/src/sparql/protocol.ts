import { isUtf8 } from 'node:buffer';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RDF_MEDIA_TYPES } from '#libs/rdf';
import { Refusal } from '#libs/vault';
import { type Dataset, noUpdates, type SparqlRequest, TABLE_MEDIA_TYPES } from '#projections/rdf';
import { leavingOf, preferredOf } from '../http/answers.js';
import { bodyOf, MIB } from '../http/body.js';
import { all, decoded, FORM, type Parameters, single } from '../http/form.js';

export const QUERY = 'application/sparql-query';

export const LARGEST_QUERY = MIB;
const MOST_GRAPHS = 1000;

/** Those of the URL and, for a POST, those that the body stands for. */
export async function parametersOf(request: FastifyRequest): Promise<Parameters> {
  const inUrl = decoded(request.url.replace(/^[^?]*\??/, ''));
  if (inUrl.some(isUpdate)) throw noUpdates();
  if (request.method !== 'POST') return inUrl;

  const type = request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();
  if (type === 'application/sparql-update') throw noUpdates();
  if (type !== QUERY && type !== FORM)
    throw new Refusal('unsupported-media-type', `Send the query as ${QUERY}, or as a field of ${FORM}.`);
  const body = await bodyOf(request, LARGEST_QUERY);
  if (!isUtf8(body)) throw new Refusal('unreadable', 'The body is not UTF-8.');
  const text = new TextDecoder().decode(body);
  const inBody: Parameters = type === QUERY ? [['query', text]] : decoded(text);
  if (inBody.some(isUpdate)) throw noUpdates();
  return [...inUrl, ...inBody];
}

export function sparqlRequestOf(
  parameters: Parameters,
  accept: string | undefined,
  reply: FastifyReply,
): SparqlRequest {
  const text = single(parameters, 'query');
  if (text === undefined) throw new Refusal('invalid-parameter', 'The parameter "query" is missing or empty.');
  const spreadsheet = single(parameters, 'spreadsheet') ?? 'false';
  if (spreadsheet !== 'true' && spreadsheet !== 'false')
    throw new Refusal('invalid-parameter', 'spreadsheet must be true or false.');

  const isForSpreadsheet = spreadsheet === 'true';
  return {
    question: { text, dataset: datasetOf(parameters) },
    formats: {
      // A link cannot choose by Accept.
      table: isForSpreadsheet ? 'text/csv' : preferredOf(accept, TABLE_MEDIA_TYPES),
      graph: preferredOf(accept, RDF_MEDIA_TYPES),
      isForSpreadsheet,
    },
    minPosition: single(parameters, 'minPosition'),
    leaving: leavingOf(reply),
  };
}

const isUpdate = ([name]: Parameters[number]): boolean => name === 'update';

function datasetOf(parameters: Parameters): Dataset | undefined {
  const dataset = { default: all(parameters, 'default-graph-uri'), named: all(parameters, 'named-graph-uri') };
  const count = dataset.default.length + dataset.named.length;
  if (count > MOST_GRAPHS) throw new Refusal('invalid-parameter', `${MOST_GRAPHS} graphs may be given at most.`);
  return count > 0 ? dataset : undefined;
}
