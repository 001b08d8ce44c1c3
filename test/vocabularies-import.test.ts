import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { entityIdOf } from '#libs/vault';
import { hvault } from '#test/cli';
import { ok, pluck } from '#test/http';
import { newFolder } from '#test/scratch';
import { sharedVault, until } from '#test/vault';

const vault = sharedVault();
const X = 'http://x.test/';
const skos = (...lines: string[]) =>
  [`@prefix : <${X}> . @prefix s: <http://www.w3.org/2004/02/skos/core#> .`, ...lines].join('\n');
const term = (id: string, more = '', label = id) => `:${id} a s:Concept; s:prefLabel "${label}"@en; ${more} .`;

/** A vocabulary of one test's own. */
function scheme(name: string, prefix = X) {
  const idOf = (localId: string) => entityIdOf(name, prefix + localId);
  const read = (localId: string) => ok(vault.admin.get(`/v1/entities/${idOf(localId)}`));
  return {
    idOf,
    read,
    send: (file: string, more = '') => vault.import(file, `scheme=${name}&${more}`),
    edit: (localId: string, main: string) =>
      ok(
        vault.admin.put(`/v1/vocabularies/${name}/entities/${encodeURIComponent(prefix + localId)}`, {
          description: { class: 'concept', names: main },
        }),
      ),
    deprecated: async (...localIds: string[]) =>
      Promise.all(localIds.map(async (each) => !!(await read(each)).deprecation)),
    versions: async () => pluck((await ok(vault.anyone.get(`/v1/vocabularies/${name}`))).versions, 'importRun'),
  };
}

const follow = async (path: string) => vault.importEnded((await ok(vault.admin.post(`/v1/imports/${path}`, {}))).id);

describe('a SKOS file', () => {
  it('is a run without an institution, and writes nothing the second time', async () => {
    const crafts = scheme('crafts');
    const file = skos(
      ':all a s:ConceptScheme; s:prefLabel "Crafts" .',
      term('a', 's:narrower :b; s:related :c; s:editorialNote "Check"'),
      term('b', 's:broader :a, :far'),
      term('c', 's:related :a, :c'),
    );
    const tried = await ok(vault.admin.post('/v1/imports?scheme=crafts&dryRun=true', file));
    expect([tried.created, pluck(tried.changes, 'label')]).toEqual([3, expect.arrayContaining(['a', 'b', 'c'])]);
    expect((await vault.anyone.get('/v1/vocabularies/crafts')).status).toBe(404);

    const run = await crafts.send(file);
    expect(run).toMatchObject({
      read: 3,
      created: 3,
      warnings: [expect.stringMatching(/line 5: .* related to itself/)],
    });
    expect(run.institution).toBeUndefined();
    const [a, b, c] = await Promise.all(['a', 'b', 'c'].map(crafts.read));
    expect(b).toMatchObject({
      links: [{ type: 'broader', target: a.id }],
      description: { associations: [{ role: 'broader', iri: `${X}far` }] },
    });
    expect(pluck([...a.links, ...c.links], 'type')).toEqual(['related']);
    expect(a.description.privateNotes).toHaveLength(1);
    expect((await vault.anyone.get(`/v1/entities/${a.id}`)).text).not.toContain('Check');
    expect((await ok(vault.anyone.get('/v1/vocabularies/crafts'))).title).toBe('Crafts');

    await crafts.edit('b', 'Edited');
    expect(await crafts.send(file)).toMatchObject({ read: 3, unchanged: 3 });
    expect([(await crafts.read('b')).label, await crafts.versions()]).toEqual(['Edited', [run.id]]);
  });

  it('supersedes the last version, but for terms made by hand, rejected or of another kind', async () => {
    const tools = scheme('tools');
    const first = await tools.send(skos(term('a'), term('b'), term('c')));
    const row = await tools.send(`id,name\n${X}row,Row`, 'class=concept');
    await tools.edit('own', 'Own');
    const next = skos(term('a'), ':c a s:Concept .');
    expect(await ok(vault.admin.post('/v1/imports?scheme=tools&dryRun=true', next))).toMatchObject({ deprecated: 1 });
    const second = await tools.send(next);
    expect(second).toMatchObject({ read: 2, unchanged: 1, rejected: 1, deprecated: 1 });
    expect(await tools.deprecated('a', 'b', 'c', 'own', 'row')).toEqual([false, true, false, false, false]);

    const third = await tools.send(skos(term('b')), 'supersede=false');
    expect(await tools.deprecated('a', 'b')).toEqual([false, false]);
    const unsure = await tools.send(skos(term('b'), '[] a s:Concept .'));
    expect([unsure.deprecated, unsure.warnings.at(-1)]).toEqual([
      undefined,
      expect.stringContaining('no term has been deprecated'),
    ]);
    const last = await tools.send(skos(term('b')), 'supersede=true');
    expect(await tools.deprecated('a', 'b', 'own', 'row')).toEqual([true, false, false, true]);
    expect(await tools.versions()).toEqual(pluck([first, row, second, third, last], 'id'));
  });

  it('is undone, and redone without overwriting a later version', async () => {
    const trades = scheme('trades');
    const first = await trades.send(skos(term('a'), term('b')));
    const second = await trades.send(skos(term('a', 's:broader :c', 'A2'), term('c'), term('d')));
    expect(await follow(`${first.id}/redo`)).toMatchObject({ state: 'finished', unchanged: 2, updated: 0 });
    expect(await trades.deprecated('b', 'c')).toEqual([true, false]);

    await trades.edit('d', 'Edited');
    expect(await follow(`${second.id}/undo`)).toMatchObject({ read: 4, updated: 2, deprecated: 1, spared: 1 });
    expect(await trades.read('a')).toMatchObject({ label: 'a', links: [] });
    expect(await trades.deprecated('b', 'c', 'd')).toEqual([false, true, false]);
    expect(await follow(`${second.id}/redo`)).toMatchObject({ updated: 2, unchanged: 1, deprecated: 1 });
  });

  it('states and ends a narrower link on a term of another file', async () => {
    const parts = scheme('parts');
    await parts.send(skos(term('b')));
    expect(await parts.send(skos(term('a', 's:narrower :b')), 'supersede=false')).toMatchObject({
      read: 1,
      created: 1,
    });
    expect(await parts.send(skos(term('b')), 'supersede=false')).toMatchObject({ unchanged: 1 });
    expect((await parts.read('b')).links).toEqual([{ type: 'broader', target: parts.idOf('a') }]);
    expect(await parts.send(skos(term('a')), 'supersede=false')).toMatchObject({ updated: 1 });
    expect((await parts.read('b')).links).toEqual([]);
  });
});

describe('a table', () => {
  it('adds to its vocabulary, and finds a name in the file or the vocabulary unless it is shared', async () => {
    const places = scheme('places', '');
    await places.send('id,name\n1,Poland\n2,Twin\n3,Twin', 'class=place');
    const file = 'id,name,broader\n4,Kazimierz,kraków\n5,Kraków,Poland\n6,Odd,Twin\n4,Again,';
    const run = await places.send(file, 'class=place');
    expect(run).toMatchObject({ created: 3, rejected: 1 });
    const [district, city, odd] = await Promise.all(['4', '5', '6'].map(places.read));
    expect(pluck([...district.links, ...city.links, ...odd.links], 'target')).toEqual([city.id, places.idOf('1')]);
    expect(odd.description.associations).toMatchObject([{ role: 'broader', name: 'Twin' }]);

    await places.edit('1', 'Polska');
    expect(await places.send(file, 'class=place')).toMatchObject({ unchanged: 3 });
    expect(await places.deprecated('1', '2')).toEqual([false, false]);
  });
});

describe('authority records', () => {
  const oai = (header: string, metadata = '') =>
    `<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords><record><header ${header}><identifier>oai:x:7</identifier></header>${metadata}</record></ListRecords></OAI-PMH>`;
  const RECORD = `<metadata><record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nz  a2200000n  4500</leader><controlfield tag="001">p7</controlfield>
    <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Matejko, Jan</subfield></datafield></record></metadata>`;

  it("go to the institution's own vocabulary, where a deleted header deprecates them", async () => {
    const [own, integrator] = [scheme('MNK', ''), await vault.as('integrator', 'MNK')];
    const send = (file: string) => vault.import(file, 'institution=MNK', integrator);
    expect(await send(oai('', RECORD))).toMatchObject({ created: 1, entities: { scheme: 'MNK' } });
    expect((await ok(vault.anyone.get('/v1/vocabularies/MNK'))).institution).toBe('MNK');

    const deletion = await send(oai('status="deleted"'));
    expect([deletion.deprecated, await own.deprecated('p7')]).toEqual([1, [true]]);
    expect(await follow(`${deletion.id}/undo`)).toMatchObject({ updated: 1 });
    expect(await own.deprecated('p7')).toEqual([false]);
  });

  it('are not touched by the deletion of an object with the same ID, nor is an object by theirs', async () => {
    const own = scheme('BN', '');
    const send = (file: string) => vault.import(file, 'institution=BN');
    const marc = (kind: string, tag: string) =>
      `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000${kind} a2200000n  4500</leader><controlfield tag="001">12</controlfield>
      <datafield tag="${tag}" ind1="1" ind2=" "><subfield code="a">Prus, Bolesław</subfield></datafield></record>`;
    const authority = await send(marc('nz ', '100'));
    await send(marc('nam', '245'));
    const deletion = await send(marc('dam', '245'));
    expect([deletion.withdrawn, deletion.deprecated, await own.deprecated('12')]).toEqual([1, undefined, [false]]);
    expect(await follow(`${authority.id}/redo`)).toMatchObject({ unchanged: 1, warnings: [] });

    await send(`id,title\n${X}a,A view`);
    await send(skos(term('a')));
    const retired = await send(skos(':a a s:Concept; <http://www.w3.org/2002/07/owl#deprecated> true .'));
    expect([retired.withdrawn, retired.deprecated]).toEqual([undefined, 1]);
  });
});

describe('an import', () => {
  const FILE = skos(term('a'));

  it('is for those who keep the vocabulary', async () => {
    const [curator, integrator] = [await vault.as('curator', 'TATE'), await vault.as('integrator', 'MNK')];
    const shared = await vault.import(FILE, 'scheme=shared', curator);
    await vault.import(FILE, 'scheme=kept&institution=MNK', integrator);
    const answers = [
      await integrator.post('/v1/imports?scheme=shared&institution=MNK', FILE),
      await integrator.post('/v1/imports?scheme=fresh', FILE),
      await integrator.post('/v1/imports?scheme=TATE&institution=MNK', FILE),
      await curator.post('/v1/imports?scheme=kept&dryRun=true', FILE),
      await integrator.get(`/v1/imports/${shared.id}/original`),
      await integrator.post(`/v1/imports/${shared.id}/undo`, {}),
    ];
    expect(pluck(answers, 'status')).toEqual([403, 403, 403, 403, 403, 403]);
    expect(pluck((await ok(curator.get('/v1/imports'))).items, 'id')).toContain(shared.id);
    expect(pluck((await ok(integrator.get('/v1/imports'))).items, 'id')).not.toContain(shared.id);
  });

  it('is refused with its cause, and leaves no trace', async () => {
    await vault.import(FILE, 'scheme=retired');
    await ok(vault.admin.patch('/v1/vocabularies/retired', { active: false }));
    const before = await vault.eventCount();
    for (const [parameters, file, cause] of [
      ['scheme=retired', FILE, 'is switched off'],
      ['', FILE, 'Name an institution, or a scheme'],
      ['scheme=new&dataset=d', FILE, 'dataset needs an institution'],
      ['institution=MNK&supersede=true', FILE, 'supersede needs a scheme'],
      ['institution=MNK&map=nom=a', 'id,a\n1,b', 'FIELD is one of title'],
      ['scheme=new', `${FILE}\n:b :c`, 'line 3: this is not valid Turtle'],
      [
        'scheme=new',
        '<r xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>A view</dc:title></r>',
        'describes objects',
      ],
    ])
      expect((await vault.admin.post(`/v1/imports?${parameters}`, file)).body.detail).toContain(cause);
    expect(await vault.eventCount()).toBe(before);
  });

  it('of objects is undone although machines have made proposals on them', async () => {
    await vault.import(skos(term('mill', '', 'windmill')), 'scheme=motifs');
    await ok(vault.admin.put('/v1/enrichments/motifs', { fields: ['subject'], vocabularies: ['motifs'] }));
    const run = await vault.import('id,title,subject\nm1,One,windmill\nm2,Two,windmill', 'institution=MNK');
    await until(async () => (await ok(vault.admin.get('/v1/review'))).total === 2);
    await vault.put('m2', { title: 'Edited', subject: 'windmill' });
    expect(await follow(`${run.id}/undo`)).toMatchObject({ withdrawn: 1, spared: 1 });
  });

  it('is made, found and switched off by the command', async () => {
    const cwd = await newFolder();
    const env = { HVAULT_URL: vault.url(), HVAULT_KEY: vault.admin.key };
    const run = async (line: string) => (await hvault(line.split(' '), { cwd, env })).stdout;
    writeFileSync(join(cwd, 'boats.ttl'), skos(term('a', '', 'coracle'), term('b', '', 'currach')));

    const result = JSON.parse(await run('vocabularies import boats.ttl --scheme boats --title Boats --json'));
    expect(result).toEqual({
      id: expect.any(String),
      read: 2,
      created: 2,
      updated: 0,
      unchanged: 0,
      rejected: 0,
      warnings: [],
    });
    expect(await run('entities search coracle')).toBe(
      `${scheme('boats').idOf('a')}  boats  concept  coracle\n1 found.\n`,
    );
    await run(`entities merge ${X}b ${X}a --vocabulary boats`);
    expect(JSON.parse(await run(`entities show ${scheme('boats').idOf('b')}`)).mergedInto).toBe(
      scheme('boats').idOf('a'),
    );
    await run('vocabularies off boats');
    expect(await run('vocabularies list')).toMatch(/boats +off +1 +Boats/);
  });

  // Last, for it leaves the views behind.
  it('that is interrupted goes on to the same counts and one version, however many links a term has', async () => {
    const many = scheme('many');
    const first = await many.send(skos(term('gone')));
    const ids = Array.from({ length: 1100 }, (_, n) => `t${n}`);
    const file = skos(term('hub', `s:related ${ids.map((id) => `:${id}`).join(', ')}`), ...ids.map((id) => term(id)));
    const { id } = await ok(vault.admin.post('/v1/imports?scheme=many', file));
    await until(async () => (await vault.admin.get(`/v1/entities/${many.idOf('t0')}`)).status === 200);
    await vault.restart();
    const run = await vault.importEnded(id);
    expect(pluck(run.trail, 'status')).toContain('resumed');
    expect(run).toMatchObject({ state: 'finished', read: 1101, created: 1101, deprecated: 1 });
    expect([(await many.read('hub')).links.length, await many.versions()]).toEqual([1100, [first.id, id]]);
  });
});
