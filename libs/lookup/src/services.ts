import { readFileSync } from 'node:fs';
import { whyNotCallable } from '#libs/outside';
import { iriOf } from '#libs/rdf';
import { shippedFile } from '#libs/release';
import { type Fault, Refusal, type Service } from '#libs/vault';
import type { Connector } from './connector.js';
import { whyNoTemplate } from './query-template.js';
import { ReconciliationConnector } from './reconciliation-connector.js';
import { SparqlConnector } from './sparql-connector.js';

type Preset = Omit<Service, 'query'> & { query?: string[] };

const PRESETS = new Map(
  Object.entries(
    JSON.parse(readFileSync(shippedFile('vault-schema', 'services.json'), 'utf8')) as Record<string, Preset>,
  ),
);
export const PRESET_NAMES = [...PRESETS.keys()];

const USUAL_SECONDS = 10;
const MOST_SECONDS = 60;

/** For an endpoint that has SKOS or RDFS labels, and no search engine of its own. */
const USUAL_QUERY = `PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
SELECT ?term ?label ?name WHERE {
  ?term skos:prefLabel|skos:altLabel|rdfs:label ?name .
  FILTER(isIRI(?term) && CONTAINS(LCASE(STR(?name)), {{last}}))
  OPTIONAL { ?term skos:prefLabel ?preferred FILTER(LANG(?preferred) = LANG(?name)) }
  BIND(COALESCE(?preferred, ?name) AS ?label)
} LIMIT {{limit}}`;

/** What the definition says counts before its preset. */
export function withPreset(service: Service): Service {
  const { query, ...preset } = PRESETS.get(service.preset ?? '') ?? {};
  const given = Object.entries(service).filter(([, value]) => value !== undefined && value !== null);
  return { ...preset, query: query?.join('\n'), ...Object.fromEntries(given) };
}

export function faultsOfService(given: Service): Fault[] {
  if (given.preset !== undefined && !PRESETS.has(given.preset))
    return [{ pointer: '/preset', detail: `must be one of ${PRESET_NAMES.join(', ')}` }];

  const { kind, url, query, type, identifierSpace, seconds = USUAL_SECONDS } = withPreset(given);
  const details = {
    kind:
      kind !== 'sparql' && kind !== 'reconciliation' && 'must be sparql or reconciliation, unless a preset is named',
    url: url === undefined ? 'is required, unless a preset is named' : whyNotCallable(url),
    query: query !== undefined && (kind === 'reconciliation' ? 'is only for the kind sparql' : whyNoTemplate(query)),
    type: type !== undefined && kind === 'sparql' && 'is only for the kind reconciliation',
    identifierSpace: identifierSpace !== undefined && !iriOf(identifierSpace) && 'must be the beginning of an IRI',
    seconds: !(seconds >= 1 && seconds <= MOST_SECONDS) && `must be from 1 to ${MOST_SECONDS}`,
  };
  return Object.entries(details).flatMap(([name, detail]) => (detail ? { pointer: `/${name}`, detail } : []));
}

export function connectorOf(service: Service): Connector {
  const [fault] = faultsOfService(service);
  if (fault) throw new Refusal('unavailable', `The service is ill defined: ${fault.pointer} ${fault.detail}.`);

  const { kind, url = '', query = USUAL_QUERY, type, identifierSpace, seconds = USUAL_SECONDS } = withPreset(service);
  const settings = { url: new URL(url), identifierSpace, seconds };
  return kind === 'sparql'
    ? new SparqlConnector({ ...settings, query })
    : new ReconciliationConnector({ ...settings, type });
}
