import type { Years } from '#libs/matching';
import { iriOf, PREFIXES } from '#libs/rdf';
import { ENTITY_CLASSES, isJsonObject, type Json, type JsonObject } from '#libs/vault';
import {
  type Asked,
  type Connector,
  fetchJson,
  type OutsideAnswer,
  type OutsideTerm,
  ServiceFailure,
  storable,
} from './connector.js';
import { filled, hasWordsToAsk, MOST_ROWS } from './query-template.js';

export interface SparqlService {
  readonly url: URL;
  readonly query: string;
  readonly identifierSpace?: string;
  readonly seconds: number;
}

/** Each row has ?term and ?label, and may have ?name, ?key, ?description, ?class, ?born and ?died. */
export class SparqlConnector implements Connector {
  readonly batchSize = 1;

  constructor(private readonly service: SparqlService) {}

  async ask(texts: readonly Asked[], signal?: AbortSignal): Promise<OutsideAnswer[]> {
    const answers: OutsideAnswer[] = [];
    for (const asked of texts) {
      const iri = this.iriMeantBy(asked.text);
      let rows = iri ? await this.select(labelsOf(iri, asked), signal) : [];
      const searches = rows.length === 0 && !isLink(asked.text) && hasWordsToAsk(asked.text);
      if (searches) rows = await this.select(filled(this.service.query, asked), signal);
      answers.push({ terms: this.termsOf(rows), isCut: searches && rows.length >= MOST_ROWS });
    }
    return answers;
  }

  /** A text may be a term's IRI, or the end of it, such as Q42. */
  private iriMeantBy(text: string): string | undefined {
    const { identifierSpace = '' } = this.service;
    if (isLink(text)) return text.startsWith(identifierSpace) ? iriOf(text)?.value : undefined;
    return identifierSpace && /^\w*\d\w*$/.test(text) ? iriOf(identifierSpace + text)?.value : undefined;
  }

  private async select(query: string, signal?: AbortSignal): Promise<JsonObject[]> {
    const { results } = await fetchJson({ ...this.service, signal }, 'application/sparql-results+json', { query });
    const rows = isJsonObject(results) ? results.bindings : undefined;
    if (!Array.isArray(rows)) throw new ServiceFailure('answered with JSON that is no result of a SELECT');
    // A template need not have a limit, nor an endpoint heed one.
    return rows.slice(0, MOST_ROWS).filter(isJsonObject);
  }

  private termsOf(rows: readonly JsonObject[]): OutsideTerm[] {
    const byIri = new Map<string, JsonObject[]>();
    for (const row of rows) {
      const iri = iriOf(textOf(row.term))?.value;
      if (iri && textOf(row.label)) byIri.set(iri, [...(byIri.get(iri) ?? []), row]);
    }
    const { identifierSpace } = this.service;
    return [...byIri].map(([iri, own]) => {
      const valuesOf = (variable: string): string[] => [...new Set(own.flatMap((row) => textOf(row[variable]) ?? []))];
      const cells = [...own.map(({ label }) => label), ...own.map(({ name }) => name)].filter(isJsonObject);
      const names = cells.map((cell) => ({ text: textOf(cell) ?? '', lang: languageOf(cell) }));
      const [born, died] = [yearsOf(valuesOf('born')), yearsOf(valuesOf('died'))];
      const localId = identifierSpace && iri.startsWith(identifierSpace) ? [iri.slice(identifierSpace.length)] : [];
      return {
        iri,
        keys: [...localId, ...valuesOf('key')],
        names: [...new Map(names.map((name) => [name.text, name])).values()],
        class: ENTITY_CLASSES.find((each) => valuesOf('class').includes(each)),
        life: (born ?? died) && { born, died },
        description: valuesOf('description')[0],
      };
    });
  }
}

const isLink = (text: string): boolean => /^https?:\/\/\S+$/.test(text);

function labelsOf(iri: string, asked: Asked): string {
  const order = filled('ORDER BY DESC(LANG(?label) = {{lang}}) DESC(LANG(?label) = "en") LIMIT 20', asked);
  const path = `<${PREFIXES.skos}prefLabel>|<${PREFIXES.rdfs}label>`;
  return `SELECT (<${iri}> AS ?term) ?label { <${iri}> ${path} ?label } ${order}`;
}

const textOf = (cell: Json | undefined): string | undefined =>
  (isJsonObject(cell) && typeof cell.value === 'string' && storable(cell.value)) || undefined;

const languageOf = ({ 'xml:lang': lang }: JsonObject): string | undefined =>
  typeof lang === 'string' && /^[a-z]{2,3}(?:-|$)/i.test(lang) ? lang : undefined;

/** Some services give the living a year of death far ahead. */
function yearsOf(dates: readonly string[]): Years | undefined {
  const years = dates.map((date) => parseInt(date, 10)).filter((year) => year <= new Date().getUTCFullYear());
  return years.length > 0 ? [Math.min(...years), Math.max(...years)] : undefined;
}
