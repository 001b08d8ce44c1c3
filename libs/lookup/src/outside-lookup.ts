import { LRUCache } from 'lru-cache';
import { readName, type Term, TermIndex } from '#libs/matching';
import { Turns } from '#libs/streams';
import { Refusal } from '#libs/vault';
import { cut, type Inflector, loadInflector } from '#libs/words';
import { type Asked, type Connector, type OutsideAnswer, type OutsideTerm, ServiceFailure } from './connector.js';
import type { Candidate, Lookup, Question } from './lookup.js';

export const CALLS_AT_ONCE = 4;
const CACHE = { max: 10_000, maxSize: 16 * 2 ** 20, ttl: 3600_000 };
const LONGEST_ASKED = 400;
/** For a term that only the service sees a reason for, such as a name that it did not send. */
const FAVOURED = 0.5;
const UNSURE = 0.85;

const askedOf = ({ text, lang }: Question): Asked => ({ text: cut(text.trim(), LONGEST_ASKED), lang });
const keyOf = ({ text, lang }: Asked): string => JSON.stringify([text, lang]);

/** Asks a service for terms, remembers them for a while, and scores them as the vault's own are scored. */
export class OutsideLookup implements Lookup {
  private readonly cache: LRUCache<string, OutsideAnswer>;
  private readonly turns = new Turns();
  private calls = 0;
  private lastFailure?: ServiceFailure;

  constructor(
    private readonly scheme: string,
    private readonly connector: Connector,
    cache: Partial<Pick<LRUCache.OptionsBase<string, OutsideAnswer, unknown>, 'max' | 'perf' | 'ttlResolution'>> = {},
  ) {
    const sizeCalculation = (answer: OutsideAnswer, key: string): number => JSON.stringify(answer).length + key.length;
    this.cache = new LRUCache({ ...CACHE, ...cache, sizeCalculation });
  }

  async find(questions: readonly Question[], signal?: AbortSignal): Promise<Candidate[][]> {
    const answers = new Map<string, OutsideAnswer>();
    const distinct = new Map(questions.map(askedOf).map((asked) => [keyOf(asked), asked]));
    const missing = this.recall([...distinct.values()], answers).filter(({ text }) => text !== '');

    const fetches: Promise<void>[] = [];
    while (missing.length > 0) fetches.push(this.fetch(missing.splice(0, this.connector.batchSize), answers, signal));
    await unlessAborted(Promise.all(fetches), signal).catch((error: unknown) => {
      if (!(error instanceof ServiceFailure)) throw error;
      throw new Refusal('unavailable', `The service of the vocabulary "${this.scheme}" ${error.message}.`);
    });

    const inflector = await loadInflector();
    return questions.map((each) => this.scored(each, answers.get(keyOf(askedOf(each))) ?? { terms: [] }, inflector));
  }

  /** Returns those that the cache lacks. */
  private recall(texts: readonly Asked[], answers: Map<string, OutsideAnswer>): Asked[] {
    return texts.filter((asked) => {
      const known = this.cache.get(keyOf(asked));
      if (known) answers.set(keyOf(asked), known);
      return !known;
    });
  }

  /** A failure also fails the calls that wait behind it, so that a dead service costs one time limit and not many. */
  private fetch(texts: readonly Asked[], answers: Map<string, OutsideAnswer>, signal?: AbortSignal): Promise<void> {
    const failureBefore = this.lastFailure;
    return this.turns.take(String(this.calls++ % CALLS_AT_ONCE), async () => {
      if (this.lastFailure && this.lastFailure !== failureBefore) throw this.lastFailure;
      const missing = this.recall(texts, answers);
      try {
        const fetched = missing.length > 0 ? await this.connector.ask(missing, signal) : [];
        for (const [place, asked] of missing.entries()) {
          const answer = fetched[place] ?? { terms: [] };
          answers.set(keyOf(asked), answer);
          this.cache.set(keyOf(asked), answer);
        }
      } catch (error) {
        if (error instanceof ServiceFailure) this.lastFailure = error;
        throw error;
      }
    });
  }

  private scored(question: Question, { terms, isCut }: OutsideAnswer, inflector: Inflector): Candidate[] {
    const { text, lang, life, identifiers: keys, classes = [], limit } = question;
    const admitted = terms.filter((term) => !term.class || classes.length === 0 || classes.includes(term.class));
    const meansPerson = classes.length === 1 && classes[0] === 'person';
    const index = new TermIndex(
      inflector,
      admitted.map((term) => termOf(term, meansPerson)),
    );
    const findings = index.find({ text, lang, life, keys });
    const isDated = life ?? readName(text).life;
    const favoured = admitted
      .filter(({ iri, isFavoured }) => isFavoured && !isDated && !findings.some(({ id }) => id === iri))
      .map(({ iri: id }) => {
        const reason = 'The service takes it for the match, though its name is unlike the text.';
        return { id, score: FAVOURED, reason, isLiteral: false, isExact: false };
      });

    return [...findings, ...favoured].slice(0, limit).map(({ id, ...finding }) => {
      const term = admitted.find(({ iri }) => iri === id);
      const shown = { label: term?.names[0]?.text ?? id, class: term?.class, description: term?.description };
      const reason = `${finding.reason} The service has more terms like it than it sent.`;
      const doubt = isCut && finding.score > UNSURE ? { score: UNSURE, isExact: false, reason } : {};
      return { scheme: this.scheme, iri: id, ...shown, ...finding, ...doubt };
    });
  }
}

/** Without a class, a term with a year of birth is taken for a person. */
function termOf({ iri, keys, names, life, class: known }: OutsideTerm, meansPerson: boolean): Term {
  const isBorn = [life, ...names.map(({ text }) => readName(text).life)].some((each) => each?.born);
  return { id: iri, keys: [iri, ...keys], names, life, isPerson: known ? known === 'person' : meansPerson || isBorn };
}

/** The work may be waiting for its turn behind that of others, which the signal does not end. */
function unlessAborted<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason as Error);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
