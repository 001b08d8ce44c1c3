import { sql } from 'kysely';
import { anyUuid } from '#libs/database';
import type { ViewDb } from '#libs/projector';
import type { Redaction } from '#libs/vault';

const NO_PROPOSAL = { proposal: null, kind: null, claim: null, definition: null, score: null, reason: null };

type Tables = {
  sat_annotation: { hash_key: string; body: object | null; hashdiff: string; pending: boolean; retracted: boolean };
  link_annotation: { hash_key: string; key: string | null; kept: string | null };
  sat_object_proposal: Record<keyof typeof NO_PROPOSAL, unknown> & { annotation_key: string; hashdiff: string };
  sat_agent_name: { hash_key: string; name: string | null; hashdiff: string };
};

/** The one change that a row can undergo. It leaves each as a replay would write it. */
export async function blankRedacted(view: ViewDb, redactions: readonly Redaction[]): Promise<void> {
  if (redactions.length === 0) return;
  const db = view.withTables<Tables>();
  const annotations = anyUuid(redactions.flatMap(({ data }) => ('annotation' in data ? data.annotation : [])));
  const agents = anyUuid(redactions.flatMap(({ data }) => ('agent' in data ? data.agent : [])));

  await sql`set local hvault.redacting = on`.execute(db);
  await db
    .updateTable('sat_annotation')
    .set({ body: null, hashdiff: '', pending: false })
    .where('hash_key', '=', annotations)
    .where('retracted', '=', false)
    .execute();
  await db.updateTable('link_annotation').set({ key: null, kept: null }).where('hash_key', '=', annotations).execute();
  await db
    .updateTable('sat_object_proposal')
    .set({ ...NO_PROPOSAL, hashdiff: '' })
    .where('annotation_key', '=', annotations)
    .execute();
  await db.updateTable('sat_agent_name').set({ name: null, hashdiff: '' }).where('hash_key', '=', agents).execute();
}
