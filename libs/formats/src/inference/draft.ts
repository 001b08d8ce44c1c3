import type { Core, JsonObject, KeptFrom } from '#libs/vault';
import { fold } from '#libs/words';
import type { RdfHint } from '../hints.js';
import { DIALECTS } from '../validation.js';
import { soundsLikeCode, soundsLikeDate, soundsSensitive, termFor } from './names.js';
import { Profile } from './profile.js';

/** Below this many values, one that comes twice is reason enough for a facet. */
const FEW_VALUES = 20;
const LONGEST_MEAN_TERM = 60;

/** Drafts a schema that accepts every body it has been shown. Nothing is required, for later bodies may lack it. */
export class Draft {
  count = 0;
  private readonly root = new Profile();

  /** @param namespace begins the predicates of properties that no known term suits */
  constructor(private readonly namespace: string) {}

  add(body: JsonObject, kept: KeptFrom | undefined, { core, localId }: { core: Core; localId: string }): void {
    this.count++;
    const texts = Object.values(core).flatMap((values) => values.map(({ value }) => value));
    this.root.add(body, { isFromTable: kept === 'table', core: new Set([localId, ...texts]) });
  }

  schema(): JsonObject {
    return { $schema: DIALECTS.current, ...this.schemaAt(this.root, []) };
  }

  private schemaAt(profile: Profile, path: readonly string[]): JsonObject {
    const isSensitive = soundsSensitive(path) || profile.shareOf('email') > 0.2 || profile.shareOf('money') > 0.5;
    if (isSensitive) return { 'x-private': true };

    const properties = [...profile.properties].map(
      ([name, child]) => [name, this.schemaAt(child, [...path, name])] as const,
    );
    const inside = {
      ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
      // What has not been looked at may be sensitive.
      ...(profile.isOverfull && { additionalProperties: { 'x-private': true } }),
    };
    const types = typesOf(profile);
    const own = { ...(types.length > 0 && { type: types.length > 1 ? types : (types[0] ?? '') }), ...inside };
    const hints = profile.count > 0 ? this.hintsFor(profile, path) : {};

    const depths = [...profile.listDepths];
    if (depths.every((depth) => depth === 0)) return { ...own, ...hints };
    return depths.every((depth) => depth === 1) ? { type: 'array', items: own, ...hints } : { ...inside, ...hints };
  }

  private hintsFor(profile: Profile, path: readonly string[]): JsonObject {
    const name = path.at(-1) ?? '';
    if (profile.shareOf('link') > 0.9)
      return {
        'x-rdf': { predicate: termFor(name) === 'dcterms:rights' ? 'dcterms:rights' : 'rdfs:seeAlso', iri: true },
      };

    const facet = !soundsLikeCode(name) && facetFor(profile, name);
    // What the core has is searched, and is in RDF, already.
    const isNew = profile.shareInCore < 0.95;
    const isSearched =
      isNew &&
      !profile.types.has('boolean') &&
      (profile.shareOf('wordy') > 0.5 || (soundsLikeCode(name) && profile.shareOf('number') < 1));
    return {
      ...(isSearched && { 'x-search': true }),
      ...(facet && { 'x-facet': facet }),
      ...(isNew && (isSearched || facet) && { 'x-rdf': this.predicateFor(path) }),
    };
  }

  private predicateFor(path: readonly string[]): RdfHint {
    const local = fold(path.join('-')).replace(/[^\p{L}\d_-]+/gu, '_');
    return (
      termFor(path.at(-1) ?? '') ??
      this.namespace +
        encodeURIComponent(local)
          .replaceAll('%', '_')
          .replace(/^(?![a-z_])/, '_')
    );
  }
}

function typesOf(profile: Profile): string[] {
  const spelt = (['integer', 'number'] as const).find((look) => profile.shareOf(look) === 1);
  if (spelt && profile.isAllFromTables) return [spelt];
  return [...profile.types].filter((type) => type !== 'integer' || !profile.types.has('number')).sort();
}

function facetFor(profile: Profile, name: string): boolean | 'range' {
  const { count, distinctCount, meanLength } = profile;
  const isMeasure = profile.shareOf('number') > 0.9 || (soundsLikeDate(name) && profile.shareOfDates > 0.8);
  if (isMeasure && distinctCount > 1) return 'range';
  const repeats =
    count < FEW_VALUES
      ? distinctCount < count
      : distinctCount > 1 && distinctCount <= Math.max(count / 4, Math.min(count * 0.7, 200));
  return repeats && meanLength <= LONGEST_MEAN_TERM;
}
