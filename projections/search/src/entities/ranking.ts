import { type RawBuilder, sql } from 'kysely';
import { anyUuid } from '#libs/database';
import { isUuid } from '#libs/paging';
import type { Inflector } from '#libs/words';
import { refuseIfWordy } from '../query.js';
import { codeKeyOf, entityIdInIri, iriKeyOf } from './keys.js';
import { nameQueriesOf } from './lexemes.js';
import { foldedWordsOf, wordSetOf } from './rows.js';

/** The lowest comes first. A name that is not a preferred one of the survivor comes one later. */
const RANKS = { identifier: 0, wholeName: 2, wholeWords: 4, otherForms: 6 } as const;

/** The `id` and the `rank` of the survivor of each entity that the text identifies, or whose name has its words. */
export function rankedBy(q: string, baseUrl: string, inflect: Inflector): RawBuilder<unknown> {
  const typed = q.trim();
  const id = isUuid(typed) ? typed : entityIdInIri(typed, baseUrl);
  const identified = sql`${sql.lit(RANKS.identifier)}, true`;
  const words = foldedWordsOf(typed);
  refuseIfWordy(words);
  const hits = [
    sql`select entity, ${identified} from entity_key where key in (${iriKeyOf(typed)}, ${codeKeyOf(typed)})`,
    sql`select id, ${identified} from entity where id = ${anyUuid(id ? [id] : [])}`,
    ...(words.length > 0 ? [namesWith(words, inflect)] : []),
  ];
  return sql`(
    select coalesce(survivor, entity) as id, min(rank + (survivor is not null or not is_preferred)::int) as rank
    from (${sql.join(hits, sql` union all `)}) as hit (entity, rank, is_preferred)
    left join entity as merged on merged.id = entity and survivor is not null
    group by 1
  )`;
}

function namesWith(words: readonly string[], inflect: Inflector): RawBuilder<unknown> {
  const { whole, english, widest } = nameQueriesOf(words, inflect);
  const has = (query: string): RawBuilder<boolean> => sql`lexemes @@ ${query}::tsquery`;
  return sql`
    select entity,
      case when ${wordSetOf(words)} = any(word_sets) then ${sql.lit(RANKS.wholeName)}
           when ${has(whole)} then ${sql.lit(RANKS.wholeWords)} else ${sql.lit(RANKS.otherForms)} end,
      is_preferred
    from entity_name where ${has(widest)} and (language is distinct from 'en' or ${has(english)})`;
}
