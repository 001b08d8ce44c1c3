import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { certify, openWindow } from './certificates.js';
import { depositOf, pictureOf, putFile, sha256Of, storedAt, titled } from './files.js';
import { clientOf, ok } from './http.js';
import { startProvider } from './identity.js';
import { numbered, oaiPage, startService } from './services.js';
import { note, NOTE_SCHEMA, type TestVault, until } from './vault.js';

/** Text that every export must escape. It is given wherever a command takes words. */
export const AWKWARD = 'a<b & c';

/** Runs each command that the vault has, and so writes each type of event. Returns the path of the busiest object. */
export async function runEveryCommand(vault: TestVault) {
  const { admin } = vault;
  const grounds = { reason: AWKWARD };
  await vault.addFormat('note', NOTE_SCHEMA);
  for (const active of [false, true]) await ok(admin.patch('/v1/formats/note/versions/1', { active, notes: AWKWARD }));
  await ok(admin.post('/v1/institutions', { code: 'ODD', name: AWKWARD }));
  const curator = await vault.as('curator', 'MNK');
  await ok(admin.delete(`/v1/keys/${curator.keyId}`));
  await ok(admin.post(`/v1/agents/${curator.agent}/redact`, grounds));
  const { original } = await vault.import('id,title\n1,A\n,Rejected', 'institution=MNK&split=|');
  await ok(admin.post(`/v1/originals/${original.sha256}/redact`, grounds));

  const path = await vault.put('1', { title: AWKWARD });
  await ok(admin.post(`${path}/revert`, { revision: 1 }));
  const { id } = await ok(admin.post(`${path}/annotations`, note('one', { key: 'k' }), { 'idempotency-key': 'i' }));
  for (const key of ['revises', 'changes nothing']) {
    await ok(admin.post(`${path}/annotations`, note('two', { key: 'k' }), { 'idempotency-key': key }));
  }
  await ok(admin.delete(`${path}/annotations/${id}`));
  await ok(admin.post(`${path}/annotations/${id}/redact`, grounds));
  const event = {
    type: 'vir',
    dateTime: '2024-03-31T01:30:00+02:00',
    outcome: 'fail',
    detail: AWKWARD,
    outcomeDetail: AWKWARD,
  };
  await ok(admin.post(`${path}/premis/events`, event));
  await ok(admin.delete(`${path}?reason=${encodeURIComponent(AWKWARD)}`));
  await vault.import('id,title\n1,B', 'institution=MNK&dataset=Found');
  await vault.put(AWKWARD, { rights: AWKWARD }, 'ODD');
  await runEveryIntake(vault);
  await runEveryReview(vault, await runEveryAuthority(vault));
  await runEveryFileCommand(vault);
  await runEveryTrust(vault);
  return path;
}

async function runEveryFileCommand(vault: TestVault) {
  const { admin } = vault;
  const [grounds, reason] = [{ reason: AWKWARD }, `reason=${encodeURIComponent(AWKWARD)}`];
  const path = await vault.put('with files', { title: 'With files' });
  const picture = await pictureOf('every', { xmp: titled('A picture') });
  await ok(putFile(admin, path, `${AWKWARD}.jpg`, picture));
  await putFile(admin, path, 'no.pdf', AWKWARD);
  await ok(admin.put(`${path}/files/away/link`, { url: `${vault.url()}/health/live?${AWKWARD}` }));
  await rm(storedAt(vault, sha256Of(picture)));
  await ok(admin.post(`${path}/fixity`));
  await ok(putFile(admin, path, `${AWKWARD}.jpg`, picture));
  await ok(admin.delete(`${path}/files/away?${reason}`));
  await ok(admin.put(`${path}/restriction`, grounds));
  await ok(admin.delete(`${path}/restriction?${reason}`));

  await admin.post(`${await depositOf(admin, undefined, [{ name: 'no.tif', bytes: AWKWARD }])}/submit`);
  const other = await vault.another({ role: 'api', scanner: { path: join(vault.dataFolder, 'no-scanner') } });
  const { deposit } = await ok(putFile(other.admin, path, 'held.txt', AWKWARD));
  await other.stop();
  await ok(admin.post(`/v1/deposits/${deposit}/release`, grounds));
  await ok(admin.post('/v1/fixity'));
  await until(async () => (await ok(admin.get('/v1/fixity'))).round.result);
}

async function runEveryTrust({ admin, ...vault }: TestVault) {
  const [{ id, sign }, sessionId] = [
    await certify(admin, 'ODD'),
    await openWindow(admin, { institution: 'ODD', dataType: AWKWARD }),
  ];
  const dataRow = 'id,title\npushed,C';
  await vault.importEnded(
    (
      await ok(
        admin.post('/api/1.0/import', {
          dataType: AWKWARD,
          dataTypeVersion: AWKWARD,
          sessionId,
          signature: sign(dataRow),
          dataRow,
        }),
      )
    ).taskId,
  );
  await ok(admin.delete(`/v1/import-windows/${sessionId}`));
  await ok(admin.delete(`/v1/certificates/${id}`));
  await ok(admin.post('/v1/keys', { name: 'For a while', role: 'archivist', expiresAt: '2999-01-01' }));

  const stops: (() => Promise<unknown>)[] = [];
  const provider = await startProvider((stop) => stops.push(stop));
  const other = await vault.another({ role: 'api', identityProvider: provider.settings });
  for (const roles of ['contributor', 'archivist'])
    await ok(
      clientOf(() => other.url, await provider.tokenOf('one', { roles, name: AWKWARD })).get('/v1/institutions'),
    );
  for (const stop of stops) await stop();
  await other.stop();
}

async function runEveryIntake({ admin, ...vault }: TestVault) {
  await ok(
    admin.put('/v1/institutions/ODD/mappings/m', {
      mapping: { kind: 'table', id: 'id', fields: [{ field: 'rights', value: AWKWARD }] },
    }),
  );
  const { id } = await vault.import(
    '<ead><archdesc><did><unitid>F</unitid></did><dsc><c><did><unitid>1</unitid></did></c></dsc></archdesc></ead>',
    'institution=ODD',
  );
  await vault.importEnded((await ok(admin.post(`/v1/imports/${id}/undo`))).id);

  // It may run outside any test, so it stops its own server.
  const stops: (() => Promise<unknown>)[] = [];
  const { url } = await startService(
    (request, response) =>
      void text(request).then((asked) => {
        const answer = { [asked.includes('Work 2') ? 'errors' : 'warnings']: [AWKWARD] };
        response.end(request.method === 'GET' ? oaiPage(numbered(2)) : JSON.stringify(answer));
      }),
    (stop) => stops.push(stop),
  );
  await ok(admin.put('/v1/sources/s', { institution: 'ODD', url, plugins: [{ kind: 'validate', url }] }));
  await ok(admin.post('/v1/sources/s/harvests'));
  await until(async () => (await ok(admin.get('/v1/sources/s'))).lastHarvest.endedAt);
  await ok(admin.delete('/v1/sources/s'));
  for (const stop of stops) await stop();
}

/** Returns the ID of an entity that is in use. */
async function runEveryAuthority({ admin, ...vault }: TestVault): Promise<string> {
  const grounds = { reason: AWKWARD };
  const concept = `<http://x.test/a> a s:Concept; s:prefLabel "${AWKWARD}" .`;
  await vault.import(`@prefix s: <http://www.w3.org/2004/02/skos/core#> . ${concept}`, 'scheme=terms');
  for (const active of [false, true]) await ok(admin.patch('/v1/vocabularies/terms', { active }));
  await ok(admin.put('/v1/institutions/ODD/naming-rules', { rules: [AWKWARD] }));

  await ok(admin.put('/v1/vocabularies/people', { title: AWKWARD }));
  const person = (localId: string, names: string) =>
    ok(admin.put(`/v1/vocabularies/people/entities/${localId}`, { description: { class: 'person', names } }));
  const [{ id }, { id: survivor }] = [await person('1', AWKWARD), await person('2', 'Matejko, Jan')];
  const path = `/v1/entities/${id}`;
  await ok(admin.put(`${path}/links/related/${survivor}`, { period: '1850s', note: AWKWARD }));
  await ok(admin.delete(`${path}/links/related/${survivor}`));
  await ok(admin.post(`${path}/deprecate`, grounds));
  await ok(admin.post(`${path}/restore`, grounds));
  await ok(admin.post(`${path}/merge`, { into: survivor, ...grounds }));
  return survivor;
}

async function runEveryReview({ admin, ...vault }: TestVault, entity: string) {
  const core = { title: 'Twin', creator: 'Jan Matejko' };
  const path = await vault.put('twin', core, 'ODD');
  await vault.put('twin', core, 'TATE');

  const { id } = await ok((await vault.as('contributor')).post(`${path}/annotations`, note('contributed')));
  for (const decision of ['accept', 'reject'])
    await ok(admin.post(`${path.replace('objects', 'review')}/${id}`, { decision, reason: AWKWARD }));
  const match = await ok(admin.post(`${path}/matches`, { field: 'creator', text: core.creator, entity }));
  await ok(admin.delete(`${path}/matches/${match.id}?reason=${encodeURIComponent(AWKWARD)}`));

  const definitions = {
    '/v1/enrichments/e': { fields: ['creator'], vocabularies: ['people'] },
    '/v1/aggregations/a': { fields: ['creator', 'title'] },
  };
  for (const [definition, body] of Object.entries(definitions)) {
    await ok(admin.put(definition, body));
    await ok(admin.get(`${definition}?wait=true`));
    await ok(admin.delete(definition));
    await until(async () => (await admin.get(`${definition}?wait=true`)).status === 404);
  }
}
