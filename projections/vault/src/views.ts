import { TABLE_NAMES } from './tables.js';

const inForce = (satellite: string, key: string, instant: string): string => `
  lateral (
    select * from vault.${satellite} where hash_key = ${key} and load_date <= ${instant} order by revision desc limit 1
  )`;

const objectsAt = (instant: string): string => `
  select hub.hash_key, hub.institution, hub.local_id, dataset.dataset, core.core, standing.withdrawn,
         greatest(dataset.load_date, core.load_date, standing.load_date, restriction.load_date) as load_date,
         coalesce(restriction.restricted, false) as restricted
  from vault.hub_object as hub
  join ${inForce('sat_object_standing', 'hub.hash_key', instant)} as standing on true
  left join ${inForce('sat_object_dataset', 'hub.hash_key', instant)} as dataset on true
  left join ${inForce('sat_object_core', 'hub.hash_key', instant)} as core on true
  left join ${inForce('sat_object_restriction', 'hub.hash_key', instant)} as restriction on true`;

const FILES = `
  select link.hash_key, link.object_key, link.name, file.version, file.sha256, file.bytes, file.media_type, file.pronom,
         file.url, file.load_date
  from vault.link_object_file as link
  join ${inForce('sat_file', 'link.hash_key', `'infinity'`)} as file on not file.removed`;

/** A review counts for the version before it, and for no later one. */
const annotationsAt = (instant: string): string => `
  select link.hash_key, link.object_key, format.name as format, link.agent_key, link.key, link.kept,
         version.body, coalesce(not review.approved, version.pending) as pending,
         greatest(version.load_date, review.load_date) as load_date, coalesce(not review.approved, false) as rejected
  from vault.link_annotation as link
  join vault.hub_format as format on format.hash_key = link.format_key
  join ${inForce('sat_annotation', 'link.hash_key', instant)} as version on version.body is not null
  left join ${inForce('sat_annotation_review', 'link.hash_key', instant)} as review on review.revision > version.revision`;

const entitiesAt = (instant: string): string => `
  select hub.hash_key, hub.vocabulary, hub.local_id, version.description, standing.status, standing.successor_key,
         greatest(version.load_date, standing.load_date) as load_date
  from vault.hub_entity as hub
  join ${inForce('sat_entity_standing', 'hub.hash_key', instant)} as standing on true
  left join ${inForce('sat_entity_description', 'hub.hash_key', instant)} as version on true`;

/** What has lapsed may be proposed again, so a proposal's verdicts are those that came after it. */
const PROPOSALS = `
  select made.proposal, made.hash_key as object_key, made.kind, made.annotation_key, made.claim, made.definition,
         made.score, made.reason, coalesce(verdict.status, 'pending') as status, verdict.reason as verdict_reason,
         greatest(made.load_date, verdict.load_date) as load_date
  from vault.sat_object_proposal as made
  left join lateral (
    select * from vault.sat_object_verdict
    where hash_key = made.hash_key and proposal = made.proposal and revision > made.revision
    order by status = 'lapsed' desc, revision desc limit 1
  ) as verdict on true
  where made.proposal is not null and verdict.status is distinct from 'lapsed'`;

const revisionInForce = (satellite: string): string =>
  `(select max(revision) from vault.${satellite} as s where s.hash_key = change.hash_key and s.load_date <= change.load_date)`;

/**
 * Points the schema `vault` at the generation that has been entered. The views are replaced rather than dropped, so
 * that grants on them, and views that others have built on them, outlast a replay. While someone's transaction has one
 * open, this gives up soon and is tried again, for other queries would queue behind it.
 */
export const PUBLISH = `
  set local lock_timeout = '200ms';
  create schema if not exists vault;
  ${TABLE_NAMES.map((name) => `create or replace view vault.${name} as select * from ${name};`).join('\n')}

  create or replace view vault.object_current as ${objectsAt(`'infinity'`)};
  create or replace view vault.annotation_current as ${annotationsAt(`'infinity'`)};
  create or replace view vault.entity_current as ${entitiesAt(`'infinity'`)};
  create or replace view vault.proposal_current as ${PROPOSALS};
  create or replace view vault.file_current as ${FILES};

  create or replace function vault.object_as_of(instant timestamptz) returns setof vault.object_current
    language sql stable as $$ ${objectsAt('instant')} $$;
  create or replace function vault.annotation_as_of(instant timestamptz) returns setof vault.annotation_current
    language sql stable as $$ ${annotationsAt('instant')} $$;
  create or replace function vault.entity_as_of(instant timestamptz) returns setof vault.entity_current
    language sql stable as $$ ${entitiesAt('instant')} $$;

  create or replace view vault.pit_object as
    select hash_key, load_date as valid_from,
           lead(load_date, 1, 'infinity') over (partition by hash_key order by load_date) as valid_to,
           ${revisionInForce('sat_object_core')} as core_revision,
           ${revisionInForce('sat_object_dataset')} as dataset_revision,
           ${revisionInForce('sat_object_standing')} as standing_revision
    from (
      select hash_key, load_date from vault.sat_object_core
      union select hash_key, load_date from vault.sat_object_dataset
      union select hash_key, load_date from vault.sat_object_standing
    ) as change;`;
