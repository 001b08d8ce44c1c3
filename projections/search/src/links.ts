import { sql } from 'kysely';
import type { Page } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import type { Hit } from './document.js';
import { endsOf, type LinkPaging, pageOfEnds, type SeenLink } from './link-ends.js';

export interface ListedLink extends SeenLink {
  readonly object: Pick<Hit, 'id' | 'institution' | 'localId' | 'title'>;
}

/** An object's links to public objects, and theirs to it under the inverse names, by type, order and title. */
export async function listLinks(db: ViewDb, objectId: string, paging: LinkPaging): Promise<Page<ListedLink>> {
  const ends = sql`
    select ends.*, id as other, sort_key, hit as shown
    from ${endsOf('link', sql`${objectId}`)} as ends join document on id = far`;
  const page = await pageOfEnds<Hit>(db, ends, paging);
  const items = page.items.map(({ link, shown: { id, institution, localId, title } }) => ({
    ...link,
    object: { id, institution, localId, title },
  }));
  return { ...page, items };
}
