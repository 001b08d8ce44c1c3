import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { PostgresEventLog } from '#libs/event-log';
import { Vault } from '#libs/streams';
import { existing, type HeritageObject, letLapse, type ObjectEvent, propose, review, SYSTEM_AGENT } from '#libs/vault';
import { ok, pluck } from '#test/http';
import { asSuperuser, note, NOTE_SCHEMA, sharedVault, until } from '#test/vault';
import { contentsOf } from '#test/views';

const ids = { kept: '', merged: '', school: '' };
let beforeMerger = '';

const vault = sharedVault(async ({ admin, addFormat, settled }) => {
  await addFormat('note', NOTE_SCHEMA);
  await ok(admin.put('/v1/vocabularies/artists', {}));
  await ok(admin.put('/v1/vocabularies/artists', { title: 'Artists' }));
  for (const name of ['kept', 'merged', 'school'] as const) {
    const description = { class: name === 'school' ? 'body' : 'person', names: name, privateNotes: 'A secret' };
    ids[name] = (await ok(admin.put(`/v1/vocabularies/artists/entities/${name}`, { description }))).id;
  }
  const link = `/v1/entities/${ids.kept}/links/memberOf/${ids.school}`;
  await ok(admin.put(link, { period: '1873', note: 'Director' }));
  await ok(admin.delete(link));
  beforeMerger = new Date().toISOString();
  await until(() => new Date().toISOString() > beforeMerger);
  await ok(admin.post(`/v1/entities/${ids.merged}/merge`, { into: ids.kept, reason: 'One painter' }));
  await ok(admin.post(`/v1/entities/${ids.school}/deprecate`, { reason: 'Closed' }));
  await settled();
});

const premis = async (query: string) => (await ok(vault.admin.get(`/v1/premis/events?${query}`))).items;

/** Writes to an object as the vault's own proposers do, and waits for the views. */
async function decide(id: string, decision: (object: HeritageObject) => ObjectEvent[]) {
  const log = await PostgresEventLog.open(vault.databaseUrl);
  await new Vault(log).objects
    .execute(id, { agent: SYSTEM_AGENT, source: 'system' }, (object) => decision(existing(object)))
    .finally(() => log.close());
  await vault.settled();
}

describe('entities', () => {
  it('are in SQL, now and as they were, with their links', async () => {
    const columns = `local_id, status, successor_key, description #>> '{names,0,main}' as name`;
    expect(await vault.sql(`select ${columns} from vault.entity_current order by 1`)).toEqual([
      { local_id: 'kept', status: 'current', successor_key: null, name: 'kept' },
      { local_id: 'merged', status: 'merged', successor_key: ids.kept, name: 'merged' },
      { local_id: 'school', status: 'deprecated', successor_key: null, name: 'school' },
    ]);
    expect(await vault.sql(`select distinct status from vault.entity_as_of('${beforeMerger}')`)).toEqual([
      { status: 'current' },
    ]);
    expect(
      await vault.sql(`select target_key, ended, period, note
        from vault.link_entity_entity join vault.sat_entity_link using (hash_key) order by revision`),
    ).toEqual([
      { target_key: ids.school, ended: false, period: { value: '1873' }, note: 'Director' },
      { target_key: ids.school, ended: true, period: null, note: null },
    ]);
    expect(await vault.sql('select * from vault.link_object_object')).toEqual([]);
    expect(
      await vault.sql(`select title, count(*)::integer from vault.link_entity_vocabulary l
        join vault.sat_vocabulary s on s.hash_key = l.vocabulary_key where title is not null group by 1`),
    ).toEqual([{ title: 'Artists', count: 3 }]);
  });

  it('are what their PREMIS events are about', async () => {
    expect(await premis(`entity=${ids.merged}`)).toMatchObject([
      { type: { code: 'cre' }, entity: ids.merged, detail: 'An entity registered in the vocabulary artists as merged' },
      { type: { code: 'mem' }, detail: 'The entity described, with class, names, privateNotes, subclass' },
      { type: { code: 'mem' }, detail: `The entity merged into ${ids.kept}: One painter` },
    ]);
    const exported = async (accept: string) =>
      (await vault.admin.get(`/v1/premis/events?entity=${ids.merged}`, { accept })).text;
    const xml = await exported('application/xml');
    expect(xml.match(/<object /g)).toHaveLength(1);
    expect(xml).toContain(`<objectIdentifierValue>${ids.merged}<`);
    expect(xml.split(`<linkingObjectIdentifierValue>${ids.merged}<`)).toHaveLength(4);
    expect(await exported('text/turtle')).toMatch(new RegExp(`prov:used <[^>]+/id/entity/${ids.merged}>`));
  });
});

describe('reviews', () => {
  it('count in SQL for the version that was reviewed, and are PREMIS events with their reasons', async () => {
    const path = await vault.put('reviewed');
    const object = path.slice(-36);
    const contributor = await vault.as('contributor');
    const { id: item } = await ok(contributor.post(`${path}/annotations`, note('First')));
    const standing = () =>
      vault.sql(`select pending, rejected from vault.annotation_current where hash_key = '${item}'`);

    await decide(object, (state) => review(state, { item, accepts: true, reason: 'Well sourced' }));
    expect(await standing()).toEqual([{ pending: false, rejected: false }]);
    await ok(contributor.put(`${path}/annotations/${item}`, { body: { text: 'Second' } }));
    await vault.settled();
    expect(await standing()).toEqual([{ pending: true, rejected: false }]);
    await decide(object, (state) => review(state, { item, accepts: false, reason: 'Hearsay' }));
    expect(await standing()).toEqual([{ pending: true, rejected: true }]);

    expect(await premis(`object=${object}&type=appraisal`)).toMatchObject([
      { outcome: 'success', outcomeDetail: 'Well sourced', detail: expect.stringContaining(item) },
      { outcome: 'fail', outcomeDetail: 'Hearsay' },
    ]);
  });

  it('of proposals are in SQL, and a redaction leaves no matched text there or in PREMIS', async () => {
    const path = await vault.put('matched', { creator: 'Kept' });
    const object = path.slice(-36);
    const { id: annotation } = await ok(vault.admin.post(`${path}/annotations`, note('Erasable')));
    const [quoting, lapsing, linking] = [randomUUID(), randomUUID(), randomUUID()];
    const term = { scheme: 'artists', entity: ids.kept, label: 'kept' };
    const grounds = { definition: 'names', score: 0.9, reason: 'Erasable is alike' };
    await decide(object, (state) =>
      propose(state, [
        { ...grounds, proposal: quoting, match: { annotation, field: 'note.text', text: 'Erasable', ...term } },
        { ...grounds, proposal: lapsing, reason: 'Equal', match: { field: 'creator', text: 'Kept', ...term } },
        { ...grounds, proposal: linking, reason: 'Equal', link: { type: 'sameAs', target: randomUUID() } },
      ]),
    );
    await decide(object, (state) => [
      ...review(state, { item: quoting, accepts: true }),
      ...letLapse(state, [lapsing]),
    ]);
    const proposals = () => vault.sql(`select kind, status from vault.proposal_current order by 1`);
    expect(await proposals()).toEqual([
      { kind: 'link', status: 'pending' },
      { kind: 'match', status: 'accepted' },
    ]);

    expect((await ok(vault.anyone.get(`${path}/diff`))).changes).toMatchObject([
      { field: `/matches/${quoting}`, change: 'added', after: { text: 'Erasable' } },
    ]);

    await ok(vault.admin.post(`${path}/annotations/${annotation}/redact`, { reason: 'Personal data' }));
    const ours = async () => Object.entries(await contentsOf(vault)).filter(([name]) => /^(vault|premis)\./.test(name));
    const live = await ours();
    expect(JSON.stringify(live)).not.toContain('Erasable');
    expect(pluck(await proposals(), 'kind')).toEqual(['link']);
    for (const name of ['vault', 'premis']) await ok(vault.admin.post(`/v1/projections/${name}/replay`, {}));
    await until(async () => {
      const generations = await vault.sql(
        `select from hv_projector.generations where projection in ('vault', 'premis')`,
      );
      return generations.length === 2;
    });
    expect(new Map(await ours())).toEqual(new Map(live));
  });
});

it('names the entity whose event has been altered', async () => {
  await asSuperuser(
    vault,
    `update hvault.events set data = '{}' where stream = 'entity-${ids.school}' and type = 'EntityDeprecated'`,
  );
  const { findings } = await ok(vault.admin.post('/v1/verify', {}));
  expect(findings).toMatchObject([{ code: 'altered-data', entity: ids.school }]);
});
