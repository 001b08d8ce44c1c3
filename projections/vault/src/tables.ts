// docs/sql.md describes these for the people who query them.

const LOADED = 'load_date timestamptz not null, record_source text not null';
const VERSIONED = `revision integer not null, ${LOADED}, hashdiff text not null, loaded_by uuid not null, event_id uuid not null`;

const HUBS_AND_LINKS = {
  hub_institution: 'code text not null',
  hub_agent: '',
  hub_format: 'name text not null',
  hub_object: 'institution text not null, local_id text not null',
  hub_vocabulary: 'name text not null',
  hub_entity: 'vocabulary text not null, local_id text not null',
  link_entity_vocabulary: 'entity_key uuid not null, vocabulary_key uuid not null',
  link_entity_entity: 'entity_key uuid not null, type text not null, target_key uuid not null',
  link_object_institution: 'object_key uuid not null, institution_key uuid not null',
  link_object_object: 'object_key uuid not null, type text not null, target_key uuid not null',
  link_object_file: 'object_key uuid not null, name text not null',
  link_annotation: 'object_key uuid not null, format_key uuid not null, agent_key uuid not null, key text, kept text',
};

const SATELLITES = {
  sat_institution: 'name text not null',
  sat_agent: 'type text not null, role text not null, institution text',
  sat_agent_name: 'name text',
  sat_format: 'version integer not null, schema jsonb not null',
  sat_format_standing: 'version integer not null, active boolean not null',
  sat_format_notes: 'version integer not null, notes text not null',
  sat_object_core: 'core jsonb not null',
  sat_object_dataset: 'dataset text not null',
  sat_object_standing: 'withdrawn boolean not null, reason text',
  sat_object_restriction: 'restricted boolean not null, reason text',
  sat_file:
    'version integer, removed boolean not null, sha256 text, bytes bigint, media_type text, pronom text, url text',
  sat_object_link: 'ordinal integer, ended boolean not null',
  sat_annotation: 'body jsonb, pending boolean not null, retracted boolean not null',
  sat_annotation_review: 'approved boolean not null, reason text',
  sat_object_proposal:
    'proposal text, kind text, annotation_key uuid, claim jsonb, definition text, score double precision, reason text',
  sat_object_verdict: 'proposal text not null, status text not null, reason text',
  sat_vocabulary: 'title text, description text, institution text, service jsonb, subclasses jsonb',
  sat_vocabulary_standing: 'active boolean not null',
  sat_vocabulary_version: 'version integer not null, import_run uuid not null',
  sat_entity_description: 'description jsonb not null',
  sat_entity_standing: 'status text not null, successor_key uuid, reason text',
  sat_entity_link: 'ordinal integer, ended boolean not null, period jsonb, note text',
};

export type HubOrLink = keyof typeof HUBS_AND_LINKS;
export type Satellite = keyof typeof SATELLITES;

export const TABLE_NAMES = Object.keys({ ...HUBS_AND_LINKS, ...SATELLITES });

function createAll(tables: Record<string, string>, bookkeeping: string): string[] {
  return Object.entries(tables).map(
    ([name, columns]) => `
      create table ${name} (${['hash_key uuid not null', columns, bookkeeping].filter(Boolean).join(', ')});
      create trigger insert_only before update or delete or truncate on ${name}
        for each statement execute function refuse_change();`,
  );
}

/** A published view can gain columns only at its end, so those that a table gains come last. */
export const TABLES = `
  create function refuse_change() returns trigger language plpgsql as $$
  begin
    if tg_op = 'UPDATE' and current_setting('hvault.redacting', true) = 'on' then return null; end if;
    raise exception '% is insert-only, and only Heritage Vault writes to it', tg_table_name;
  end $$;
  ${[...createAll(HUBS_AND_LINKS, LOADED), ...createAll(SATELLITES, VERSIONED)].join('')}
  alter table sat_object_link add period jsonb, add note text;`;

export const INDEXES = [
  ...Object.keys(HUBS_AND_LINKS).map((name) => `alter table ${name} add primary key (hash_key);`),
  ...Object.keys(SATELLITES).map((name) => `alter table ${name} add primary key (hash_key, revision);`),
  'create index on hub_object (institution);',
  'create index on hub_object using hash (local_id);',
  'create index on link_annotation (object_key);',
  'create index on sat_object_proposal (annotation_key) where annotation_key is not null;',
].join('\n');
