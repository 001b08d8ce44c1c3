import { undatedFormOf } from '#libs/matching';
import { iriOf } from '#libs/rdf';
import { ENTITY_CLASSES, type EntityClass, isJsonObject, type Json, type JsonObject } from '#libs/vault';
import {
  type Asked,
  type Connector,
  fetchJson,
  type OutsideAnswer,
  type OutsideTerm,
  ServiceFailure,
  storable,
} from './connector.js';

export interface ReconciliationService {
  readonly url: URL;
  readonly type?: string;
  /** Without it, the manifest's counts. */
  readonly identifierSpace?: string;
  readonly seconds: number;
}

const MOST_CANDIDATES = 25;
const JSON_TYPE = 'application/json';

/** A client of the Reconciliation API, 0.1 and 0.2. */
export class ReconciliationConnector implements Connector {
  /** As many as OpenRefine sends, which every service therefore takes. */
  readonly batchSize = 10;
  private identifierSpace?: string;

  constructor(private readonly service: ReconciliationService) {
    this.identifierSpace = service.identifierSpace;
  }

  async ask(texts: readonly Asked[], signal?: AbortSignal): Promise<OutsideAnswer[]> {
    const request = { ...this.service, signal };
    const space = (this.identifierSpace ??= spaceIn(await fetchJson(request, JSON_TYPE)));
    const queries = texts.map(({ text }, place) => {
      const query = (text.startsWith(space) ? text.slice(space.length) : undatedFormOf(text)) || text;
      return [`q${place}`, { query, type: this.service.type, limit: MOST_CANDIDATES }] as const;
    });

    const results = await fetchJson(request, JSON_TYPE, { queries: JSON.stringify(Object.fromEntries(queries)) });
    return queries.map(([key]) => {
      const candidates = isJsonObject(results[key]) ? results[key].result : undefined;
      if (!Array.isArray(candidates)) throw new ServiceFailure('answered without a result for each query');
      const terms = candidates.slice(0, MOST_CANDIDATES).filter(isJsonObject);
      return { terms: terms.flatMap((candidate) => termOf(candidate, space) ?? []) };
    });
  }
}

function spaceIn({ identifierSpace }: JsonObject): string {
  if (typeof identifierSpace === 'string' && iriOf(identifierSpace)) return identifierSpace;
  throw new ServiceFailure('has no identifierSpace in its manifest');
}

function termOf({ id, name, description, type, match }: JsonObject, space: string): OutsideTerm | undefined {
  if ((typeof id !== 'string' && typeof id !== 'number') || typeof name !== 'string' || !name.trim()) return undefined;
  const key = storable(String(id));
  const iri = iriOf(/^https?:\/\//.test(key) ? key : space + key)?.value;
  if (!iri) return undefined;
  return {
    iri,
    keys: [key],
    names: [{ text: storable(name) }],
    class: classOf(type),
    description: typeof description === 'string' ? storable(description) : undefined,
    isFavoured: match === true,
  };
}

/** Services have types of their own. Only a person's matters to the score. */
function classOf(types: Json | undefined): EntityClass | undefined {
  const words = [types].flat().flatMap((type) => (isJsonObject(type) ? [type.id, type.name] : [type]));
  if (words.some((word) => typeof word === 'string' && /person$|^human$|^Q5$/i.test(word))) return 'person';
  return ENTITY_CLASSES.find((each) => words.includes(each));
}
