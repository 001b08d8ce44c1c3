import { readFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { hvault } from '#test/cli';
import { corpusFile, premisValidator, schemaValidator } from '#test/corpus';
import { pictureOf, putFile, sha256Of, titled, unsettledIn } from '#test/files';
import { ok, pluck } from '#test/http';
import { textsIn } from '#test/oai';
import { outsideProgram } from '#test/programs';
import { newFolder } from '#test/scratch';
import { sharedVault, until } from '#test/vault';
import { zipOf } from '#test/zip';

const vault = sharedVault();
beforeEach((context) => void outsideProgram(context, 'perl'));

const objectOf = (localId: string, institution = 'MNK') =>
  ok(vault.admin.get(`/v1/institutions/${institution}/objects/${encodeURIComponent(localId)}`));

async function importing(...args: string[]) {
  const { stdout, stderr } = await hvault(['import', ...args, '--json'], {
    env: { HVAULT_URL: vault.url(), HVAULT_KEY: vault.admin.key },
  });
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}

it("makes objects of the corpus's files, each valid as METS and PREMIS", async (context) => {
  const expected = Object.entries<{ xmp_dc: Record<string, string | string[]> }>(
    JSON.parse(readFileSync(corpusFile(context, 'expected.json'), 'utf8')),
  ).filter(([path]) => path.startsWith('files/'));
  const [validMets, validPremis] = [schemaValidator(context, 'mets-premis.xsd'), premisValidator(context)];
  expect(await importing(corpusFile(context, 'files'), '--institution', 'CORPUS')).toMatchObject({
    read: expected.length,
    created: expected.length,
    rejected: 0,
  });

  for (const [path, { xmp_dc: dc }] of expected) {
    const {
      id,
      core,
      files: [file],
      annotations,
    } = await objectOf(path.slice('files/'.length), 'CORPUS');
    for (const field of ['title', 'creator', 'description', 'subject', 'rights'])
      expect(pluck(core[field] ?? [], 'value'), `${path} ${field}`).toEqual(
        expect.arrayContaining([dc[field] ?? []].flat()),
      );
    expect(annotations, path).toMatchObject([{ format: 'hv-embedded', status: 'active' }]);
    expect(file, path).toMatchObject({
      sha256: sha256Of(readFileSync(corpusFile(context, path))),
      format: { pronom: expect.stringMatching(/fmt\/\d+$/) },
      sidecar: expect.any(String),
    });
    expect(!!file.thumbnail, path).toBe(/\.(jpg|tif)$/.test(path));

    const mets = (await vault.anyone.get(`/v1/objects/${id}/mets`)).text;
    validMets(mets);
    validPremis((await vault.anyone.get(`/v1/objects/${id}/premis`)).text);
    expect(textsIn(mets, '//m:fileGrp[@USE="original"]/m:file/@CHECKSUM')).toEqual([file.sha256]);
    const ids = new Set(textsIn(mets, '//@ID'));
    expect(
      textsIn(mets, '//@ADMID | //@DMDID | //@FILEID')
        .flatMap((list) => list.split(' '))
        .filter((each) => !ids.has(each)),
    ).toEqual([]);
  }
  expect(await importing(corpusFile(context, 'files'), '--institution', 'CORPUS')).toMatchObject({
    unchanged: expected.length,
  });
});

it('reads the profile, warns of departures, and makes events of the history', async () => {
  const step = (action: string, when: string) =>
    `<rdf:li rdf:parseType="Resource"><stEvt:action>${action}</stEvt:action><stEvt:when>${when}</stEvt:when><stEvt:softwareAgent>Scan 2</stEvt:softwareAgent></rdf:li>`;
  const xmp = `<dc:title><rdf:Alt><rdf:li xml:lang="pl">Żółta łódź</rdf:li><rdf:li xml:lang="en">Yellow boat</rdf:li></rdf:Alt></dc:title>
    <dc:format>image/png</dc:format><xmpRights:Marked>True</xmpRights:Marked><prism:isbn>0012</prism:isbn>
    <xmpMM:History><rdf:Seq>${step('scanned', '2014-10-21T13:23:41+02:00')}${step('converted', '2014-10-22T08:00:00Z')}</rdf:Seq></xmpMM:History>`;
  const path = await vault.put('profile', { title: 'Its own title' });
  const { warnings } = await ok(
    putFile(vault.admin, path, 'a.tif', await pictureOf('profile', { format: 'tiff', xmp })),
  );
  for (const words of [/Mandatory.*Creator/, /Marked.*WebStatement/, /Format.*image\/tiff/])
    expect(warnings).toContainEqual(expect.stringMatching(words));

  const { core, annotations } = await ok(vault.anyone.get(path));
  expect(core.title).toEqual([{ value: 'Its own title' }]);
  expect(annotations[0].body).toMatchObject({
    file: 'a.tif',
    title: [
      { value: 'Żółta łódź', lang: 'pl' },
      { value: 'Yellow boat', lang: 'en' },
    ],
    marked: true,
    isbn: '0012',
  });
  const { events } = await ok(vault.anyone.get(`${path}/premis`, { accept: 'application/json' }));
  expect(events.filter(({ dateTime }: { dateTime: string }) => dateTime < '2015')).toMatchObject([
    { dateTime: '2014-10-21T11:23:41Z', file: { name: 'a.tif' }, detail: expect.stringContaining('Scan 2') },
    { dateTime: '2014-10-22T08:00:00Z', type: { label: 'migration' } },
  ]);
  expect((await vault.anyone.get(`${path}/files/a.tif.xml`)).text).toContain('Żółta łódź');

  await ok(vault.admin.delete(`${path}/files/a.tif`));
  expect([(await ok(vault.anyone.get(path))).annotations, (await vault.search('q=yellow')).total]).toEqual([[], 0]);
});

it('imports a folder: sidecars are kept, pages share their object, and the rest is reported', async () => {
  const folder = await newFolder();
  await mkdir(join(folder, 'book'));
  const files = {
    'book/1.tiff': await pictureOf('1', { format: 'tiff', xmp: titled('A book', 'B-1') }),
    'book/1.tiff.xml': '<?xml version="1.0"?><own>sidecar</own>',
    'book/2.tiff': await pictureOf('2', { format: 'tiff', xmp: titled('Its second page', 'B-1') }),
    'loose.jpg': await pictureOf('loose'),
    'broken.tif': 'no picture',
    'README.md': 'A note',
  };
  for (const [name, bytes] of Object.entries(files)) await writeFile(join(folder, name), bytes);
  const counts = { read: 4, created: 2, updated: 1, rejected: 1 };
  const before = await vault.eventCount();
  expect(await importing(folder, '--institution', 'MNK', '--dry-run')).toMatchObject(counts);
  expect(await vault.eventCount()).toBe(before);

  const run = await importing(folder, '--institution', 'MNK');
  expect(run).toMatchObject({
    ...counts,
    warnings: expect.arrayContaining([
      expect.stringMatching(/README.md.*passed over/),
      expect.stringMatching(/broken.tif is named like image\/tiff/),
    ]),
  });
  const book = await objectOf('B-1');
  expect([book.core.title[0].value, pluck(book.files, 'name')]).toEqual([
    'A book',
    ['book/1.tiff', 'book/1.tiff.xml', 'book/2.tiff'],
  ]);
  expect((await vault.anyone.get(`/v1/objects/${book.id}/files/book%2F1.tiff.xml`)).text).toBe(
    files['book/1.tiff.xml'],
  );
  await until(async () => (await unsettledIn(vault)).length === 0);

  await ok(vault.admin.delete(`/v1/objects/${book.id}/files/book%2F2.tiff`));
  expect(await importing(folder, '--institution', 'MNK')).toMatchObject({ unchanged: 3, rejected: 1 });
  expect((await objectOf('B-1')).files).toHaveLength(2);

  expect((await vault.admin.post(`/v1/imports/${run.id}/redo`)).status).toBe(409);
  expect(await vault.importEnded((await ok(vault.admin.post(`/v1/imports/${run.id}/undo`))).id)).toMatchObject({
    withdrawn: 1,
    spared: 1,
  });
  expect(await importing(join(folder, 'loose.jpg'), '--institution', 'MNK')).toMatchObject({ updated: 1 });
  expect(
    await importing(
      join(folder, 'book/1.tiff'),
      join(folder, 'book/1.tiff.xml'),
      '--institution',
      'MNK',
      '--id-column',
      'file',
    ),
  ).toMatchObject({ read: 1, created: 1 });
  expect((await objectOf('1.tiff')).files).toHaveLength(2);
});

it('attaches a file to the object that it names, without describing that anew', async () => {
  await vault.import('id,title\nK-1,From the catalogue', 'institution=MNK');
  const run = await vault.import(
    await zipOf({ 'k.jpg': await pictureOf('k', { xmp: titled('From the file', 'K-1') }) }),
    'institution=MNK',
  );
  expect(await objectOf('K-1')).toMatchObject({
    core: { title: [{ value: 'From the catalogue' }] },
    files: [{ name: 'k.jpg' }],
  });
  await vault.importEnded((await ok(vault.admin.post(`/v1/imports/${run.id}/undo`))).id);
  expect(await objectOf('K-1')).toMatchObject({ files: [], annotations: [{ format: 'table-mnk' }] });
});

it('is not misled by what editors leave beside images, nor by names that recur', async () => {
  const root = await newFolder();
  const [one, other] = [join(root, 'one'), join(root, 'other')];
  for (const folder of [one, other]) {
    await mkdir(folder);
    await writeFile(join(folder, '0001.jpg'), await pictureOf(folder));
  }
  await writeFile(join(one, '0001.jpg.XML'), '<?xml version="1.0"?><own>sidecar</own>');
  const packet = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="http://purl.org/dc/elements/1.1/"><rdf:Description>${titled('A', 'x')}</rdf:Description></rdf:RDF>`;
  await writeFile(join(one, '0001.xmp'), packet);

  const both = await hvault(['import', one, other, '--institution', 'MNK', '--data', vault.dataFolder]);
  expect([both.code, both.stderr]).toEqual([2, expect.stringContaining('would both be known as 0001.jpg')]);
  await importing(one, '--institution', 'MNK');
  expect(pluck((await objectOf('0001.jpg')).files, 'name')).toEqual(['0001.jpg', '0001.jpg.xml']);
  expect((await importing(other, '--institution', 'MNK')).warnings[0]).toContain(
    'next version of a file of the same name',
  );
});
