import { anyUuid, insertRows } from '#libs/database';
import type { EventProjection, Subjects, ViewDb } from '#libs/projector';
import { type Fact, isObjectFact, type ObjectEvent, type VaultEventType } from '#libs/vault';
import { itemIn, rowAfter } from './rows.js';
import { INDEXES, type ItemRow, TABLES, type Tables } from './tables.js';

type Facts = readonly Fact<ObjectEvent>[];

const ABOUT_ONE_ITEM: readonly VaultEventType[] = [
  'AnnotationPosted',
  'AnnotationRevised',
  'AnnotationRetracted',
  'AnnotationApproved',
  'AnnotationRejected',
  'MatchProposed',
  'LinkProposed',
  'ProposalAccepted',
  'ProposalRejected',
  'ProposalLapsed',
];
const ABOUT_MANY: readonly VaultEventType[] = ['AnnotationRedacted', 'ObjectWithdrawn', 'ObjectReinstated'];

/** The one queue of contributions and proposals, with those that have been decided. */
export const reviewProjection: EventProjection = {
  name: 'review',
  kind: 'events',
  version: 1,
  tables: TABLES,
  indexes: INDEXES,
  reads: {
    types: [...ABOUT_ONE_ITEM, ...ABOUT_MANY],
    wants: (fact) => isObjectFact(fact) && (ABOUT_MANY.includes(fact.type) || itemIn(fact) !== undefined),
  },

  async append(db, all, subjects) {
    const facts = all.filter(isObjectFact);
    await writeItems(db, facts, subjects);
    await eraseRedacted(db, facts);
    await noteWithdrawals(db, facts, subjects);
  },
};

const keyOf = ({ object, id }: Pick<ItemRow, 'object' | 'id'>): string => `${object} ${id}`;

/** Takes out the rows that the events may touch, and puts them back as the events leave them. */
async function writeItems(db: ViewDb, facts: Facts, subjects: Subjects): Promise<void> {
  const changes = facts.flatMap((fact) => {
    const id = itemIn(fact);
    return id ? [{ fact, id, object: subjects.objectOf(fact).id }] : [];
  });
  if (changes.length === 0) return;

  const before = await db
    .withTables<Tables>()
    .deleteFrom('item')
    .where('object', '=', anyUuid([...new Set(changes.map(({ object }) => object))]))
    // As text, so that the index is searched for each object and not for each pair of an object and an ID.
    .where((eb) => eb.cast<string>('id', 'text'), 'in', [...new Set(changes.map(({ id }) => id))])
    .returningAll()
    .execute();
  const rows = new Map<string, ItemRow | undefined>(before.map((row) => [keyOf(row), row]));
  for (const change of changes)
    rows.set(keyOf(change), rowAfter(rows.get(keyOf(change)), change.fact, subjects.objectOf(change.fact)));
  await insertRows(
    db,
    'item',
    [...rows.values()].flatMap((row) => row ?? []),
  );
}

/** A replay meets only stand-ins for these, and so never writes them. */
async function eraseRedacted(db: ViewDb, facts: Facts): Promise<void> {
  const redacted = facts.flatMap(({ type, data }) => (type === 'AnnotationRedacted' ? data.annotation : []));
  if (redacted.length === 0) return;
  await db.withTables<Tables>().deleteFrom('item').where('annotation', '=', anyUuid(redacted)).execute();
}

async function noteWithdrawals(db: ViewDb, facts: Facts, subjects: Subjects): Promise<void> {
  const turns = facts.filter(({ type }) => type === 'ObjectWithdrawn' || type === 'ObjectReinstated');
  if (turns.length === 0) return;
  const last = new Map(turns.map((fact) => [subjects.objectOf(fact).id, fact.type]));
  await db
    .withTables<Tables>()
    .deleteFrom('withdrawn')
    .where('object', '=', anyUuid([...last.keys()]))
    .execute();
  await insertRows(
    db,
    'withdrawn',
    [...last].flatMap(([object, type]) => (type === 'ObjectWithdrawn' ? { object } : [])),
  );
}
