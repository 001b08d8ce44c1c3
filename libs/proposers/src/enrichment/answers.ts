import { LRUCache } from 'lru-cache';
import type { Candidate, Lookups } from '#libs/lookup';
import type { Enrichment } from '#libs/vault';
import type { Gap, Knowledge } from './rule.js';

type Asked = Pick<Gap, 'scheme' | 'text' | 'lang'>;

const MOST_TIED = 5;
/** Scores that are closer than this tell no candidate from another. */
const TIE = 0.005;
/** What a service has answered before it fails is kept, so that each try gets further. */
const QUESTIONS_AT_ONCE = 40;
const CACHE_BYTES = 16 * 2 ** 20;

const keyOf = ({ scheme, text, lang = '' }: Asked): string => `${scheme.name} ${lang} ${text}`;

/** The best candidate, or those that tie for that. An exact one has no rival. */
export function bestOf(candidates: readonly Candidate[], minScore: number): Candidate[] {
  const good = candidates.filter(({ score }) => score >= minScore);
  const exact = good.find(({ isExact }) => isExact);
  const top = Math.max(...good.map(({ score }) => score));
  return exact ? [exact] : good.filter(({ score }) => top - score < TIE).slice(0, MOST_TIED);
}

/** What the vocabularies have said of an enrichment's texts. Each is asked once, however many objects have it. */
export class Answers {
  private readonly known = new LRUCache<string, readonly Candidate[]>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (candidates, key) => 100 + 2 * key.length + 500 * candidates.length,
  });

  constructor(
    private readonly lookups: Pick<Lookups, 'of'>,
    private readonly definition: Pick<Enrichment, 'classes' | 'minScore'>,
  ) {}

  async to(gaps: readonly Asked[], signal: AbortSignal): Promise<Knowledge['candidatesFor']> {
    const { classes, minScore } = this.definition;
    const distinct = new Map(gaps.map((gap) => [keyOf(gap), gap]));
    const answers = new Map([...distinct.keys()].map((key) => [key, this.known.get(key)]));
    const open = [...distinct.values()].filter((gap) => !answers.get(keyOf(gap)));

    for (const scheme of new Set(open.map((gap) => gap.scheme))) {
      const waiting = open.filter((gap) => gap.scheme === scheme);
      while (waiting.length > 0) {
        signal.throwIfAborted();
        const some = waiting.splice(0, QUESTIONS_AT_ONCE);
        const questions = some.map(({ text, lang }) => ({ text, lang, classes, limit: MOST_TIED }));
        const found = await this.lookups.of(scheme).find(questions, signal);
        some.forEach((gap, index) => {
          const best = bestOf(found[index] ?? [], minScore);
          answers.set(keyOf(gap), best);
          this.known.set(keyOf(gap), best);
        });
      }
    }
    return (gap) => answers.get(keyOf(gap));
  }

  forget(): void {
    this.known.clear();
  }
}
