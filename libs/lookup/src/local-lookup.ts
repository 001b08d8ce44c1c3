import { setImmediate } from 'node:timers/promises';
import type { Vault } from '#libs/streams';
import { entityIriOf, findScheme, labelOf, preferenceOf, type Registry } from '#libs/vault';
import type { EntityTerms } from './entity-terms.js';
import type { Candidate, Lookup, Question } from './lookup.js';

export type Suggestion = Pick<Candidate, 'scheme' | 'entity' | 'label' | 'class' | 'description'>;

/** Looks among the vault's own entities, of one scheme or of all. */
export class LocalLookup implements Lookup {
  constructor(
    private readonly vault: Vault,
    private readonly terms: EntityTerms,
    private readonly scheme?: string,
  ) {}

  async find(questions: readonly Question[], signal?: AbortSignal): Promise<Candidate[][]> {
    const [index, registry] = await Promise.all([this.terms.indexOf(this.scheme), this.vault.registry()]);
    const answers: Candidate[][] = [];
    for (const { text, lang, classes, life, identifiers = [], limit } of questions) {
      signal?.throwIfAborted();
      const keys = identifiers.map((each) => withoutBase(each, registry));
      const admits = (id: string): boolean => this.admits(id, registry, classes);
      const findings = index.find({ text: withoutBase(text, registry), lang, life, keys, admits }).slice(0, limit);
      answers.push(
        findings.flatMap(({ id, ...finding }) =>
          this.shown(id, registry, lang).map((term) => ({ ...term, ...finding })),
        ),
      );
      await setImmediate();
    }
    return answers;
  }

  /** For what has been typed so far, be it the beginning of a name or a whole identifier. */
  async suggest(typed: string, skipped: number, limit: number): Promise<Suggestion[]> {
    const [index, registry] = await Promise.all([this.terms.indexOf(this.scheme), this.vault.registry()]);
    const found = index.find({ text: withoutBase(typed, registry) });
    const ids = [...found.filter(({ isLiteral }) => isLiteral).map(({ id }) => id), ...index.completing(typed)];
    return [...new Set([...ids, ...found.map(({ id }) => id)])]
      .filter((id) => this.admits(id, registry))
      .slice(skipped, skipped + limit)
      .flatMap((id) => this.shown(id, registry));
  }

  private admits(id: string, registry: Registry, classes: Question['classes'] = []): boolean {
    const entity = this.terms.get(id);
    if (!entity?.names.length || (classes.length > 0 && !classes.includes(entity.class))) return false;
    return entity.scheme === this.scheme || findScheme(registry, entity.scheme)?.active === true;
  }

  private shown(id: string, registry: Registry, lang?: string): Suggestion[] {
    const entity = this.terms.get(id);
    if (!entity) return [];
    const scheme = findScheme(registry, entity.scheme)?.name ?? entity.scheme;
    const languages = [...(lang?.split('-', 1) ?? []), 'en'];
    const label = labelOf(entity, { ...preferenceOf(registry), languages });
    return [{ scheme, entity: id, label, class: entity.class, description: entity.summary }];
  }
}

/** An entity is indexed by its ID, since the base URL may change. */
function withoutBase(text: string, { baseUrl }: Registry): string {
  const prefix = entityIriOf(baseUrl, '');
  return text.startsWith(prefix) ? text.slice(prefix.length) : text;
}
