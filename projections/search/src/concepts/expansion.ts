import { sql } from 'kysely';
import { anyUuid } from '#libs/database';
import type { ViewDb } from '#libs/projector';
import type { Inflector } from '#libs/words';
import { joinStanding } from '../entities/links.js';
import { activeSchemesOf, type Viewpoint } from '../entities/listed.js';
import { type StandingEntity, standingEntities } from '../entities/standing.js';
import type { Phrase, Query } from '../query.js';
import { anyText, textArray } from '../tables.js';
import { labelFrom } from './label.js';
import { Phrases, type Sense } from './phrases.js';

/** What a phrase of a query stands for. */
export interface Expansion {
  readonly concepts: readonly StandingEntity[];
  /** The nearest first. */
  readonly narrower: readonly StandingEntity[];
  /** Whether there are more, or more labels. */
  readonly isTruncated: boolean;
}

export interface ExpandedQuery {
  readonly query: Query;
  readonly expansions: ReadonlyMap<Phrase, Expansion>;
}

/** For a whole query, whose phrases have equal shares. */
const MOST_CONCEPTS = 1000;
/** On average. */
const MOST_LABELS_EACH = 20;
const MOST_LEVELS = 30;

/** A vault without vocabularies is not asked, and one where no word is a label is asked once. */
export async function expand(
  db: ViewDb,
  { text, query }: { readonly text: string; readonly query: Query },
  { registry, languages }: Viewpoint,
  inflect: Inflector,
): Promise<ExpandedQuery> {
  const expansions = new Map<Phrase, Expansion>();
  const schemes = activeSchemesOf(registry);
  if (schemes.length === 0) return { query, expansions };

  const phrases = new Phrases(text, query, languages, inflect);
  const marked = phrases.marked(await sensesMadeOf(db, phrases.words, schemes));
  const share = Math.floor(MOST_CONCEPTS / phrases.concepts.size);
  for (const [phrase, ids] of phrases.concepts) expansions.set(phrase, await expansionOf(db, ids, share, schemes));
  return { query: marked, expansions };
}

const isCurrentIn = (schemes: readonly string[]): ReturnType<typeof sql> =>
  sql`standing.class = 'concept' and not standing.is_deprecated and standing.scheme = ${anyText(schemes)}`;

/** The labels that have no other words than these. */
async function sensesMadeOf(db: ViewDb, words: ReadonlySet<string>, schemes: readonly string[]): Promise<Sense[]> {
  if (words.size === 0) return [];
  const { rows } = await sql<Omit<Sense, 'label'> & { label: string; language: string | null }>`
    select label, language, standing.id as concept, standing.scheme from entity_name ${joinStanding('entity')}
    where label_words is not null and label_words[1] = ${anyText(words)} and label_words <@ ${textArray(words)}
      and ${isCurrentIn(schemes)}`.execute(db);
  return rows.flatMap(({ label: written, language, ...sense }) => {
    const label = labelFrom(written, language ?? undefined);
    return label ? { label, ...sense } : [];
  });
}

/** Level by level and by ID, so that every page of a search leaves out the same. */
async function expansionOf(
  db: ViewDb,
  ids: readonly string[],
  most: number,
  schemes: readonly string[],
): Promise<Expansion> {
  const concepts = await standingEntities(db, ids.slice(0, most));
  const all = [...concepts];
  let isTruncated = ids.length > most;
  for (let level = concepts, depth = 0; level.length > 0 && !isTruncated; depth++) {
    const room = depth < MOST_LEVELS ? most - all.length : 0;
    const { rows } = await sql<{ id: string }>`
      select distinct standing.id from entity_link ${joinStanding('source')}
      where type = 'broader' and target = ${anyUuid(level.flatMap(({ id, merged }) => [id, ...merged]))}
        and not standing.id = ${anyUuid(all.map(({ id }) => id))} and ${isCurrentIn(schemes)}
      order by standing.id limit ${room + 1}`.execute(db);
    isTruncated = rows.length > room;
    level = await standingEntities(
      db,
      rows.slice(0, room).map(({ id }) => id),
    );
    all.push(...level);
  }

  let labelsLeft = most * MOST_LABELS_EACH;
  const bounded = all.map((concept) => {
    const allNames = concept.allNames.slice(0, Math.max(0, labelsLeft));
    labelsLeft -= concept.allNames.length;
    return { ...concept, allNames };
  });
  return {
    concepts: bounded.slice(0, concepts.length),
    narrower: bounded.slice(concepts.length),
    isTruncated: isTruncated || labelsLeft < 0,
  };
}
