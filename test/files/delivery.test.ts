import { randomBytes } from 'node:crypto';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it, vi } from 'vitest';
import { depositOf, fileStepsOf, pictureOf, putFile, sha256Of, storedAt, unsettledIn } from '#test/files';
import { ok, pluck, pointersOf } from '#test/http';
import { sharedVault } from '#test/vault';
import { FolderShelf } from '../../libs/originals/src/folder-shelf.js';

const vault = sharedVault();
const WRONG = sha256Of('something else');
const own = (url: string) => url.replace(/^http:\/\/[^/]+/, '');

describe('a file', () => {
  it('comes back byte for byte, under any name', async () => {
    const [path, bytes, name] = [await vault.put('whole'), randomBytes(300_000), 'skany/żółć "1"?#%.bin'];
    const stored = await putFile(vault.admin, path, name, bytes, {
      query: `sha256=${sha256Of(bytes).toUpperCase()}&size=300000`,
    });
    expect([stored.status, stored.body.file]).toMatchObject([
      201,
      { name, version: 1, size: 300_000, sha256: sha256Of(bytes) },
    ]);

    const got = await vault.anyone.get(own((await ok(vault.anyone.get(path))).files[0].url));
    expect(sha256Of(got.bytes)).toBe(sha256Of(bytes));
    expect(got.headers.get('content-disposition')).toBe(
      `attachment; filename="____ \\"1\\"?#%.bin"; filename*=UTF-8''%C5%BC%C3%B3%C5%82%C4%87%20%221%22%3F%23%25.bin`,
    );
    expect(await unsettledIn(vault)).toEqual([]);
  });

  it('changes nothing when it comes again, and is a new version with new bytes', async () => {
    const path = await vault.put('versions');
    const first = await ok(putFile(vault.admin, path, 'a.txt', 'one'));
    const again = await putFile(vault.admin, path, 'a.txt', 'one');
    expect([again.status, again.body]).toMatchObject([200, { changed: false, revision: first.revision }]);
    for (const text of ['two', 'one']) await ok(putFile(vault.admin, path, 'a.txt', text));

    expect(pluck((await ok(vault.admin.get(`${path}/files?all=true`))).items, 'version')).toEqual([1, 2, 3]);
    expect(pluck((await ok(vault.anyone.get(`${path}/files?all=true`))).items, 'version')).toEqual([3]);
    expect((await vault.admin.get(`${path}/files/a.txt?version=2`)).text).toBe('two');
    expect((await vault.anyone.get(`${path}/files/a.txt?version=2`)).status).toBe(404);
    for (const surface of ['/history', '/premis', '/mets', `?revision=${first.revision + 1}`])
      expect((await vault.anyone.get(path + surface)).text, surface).not.toContain(sha256Of('two'));
  });

  it('is gone for the public once it is removed, and stays for insiders', async () => {
    const path = await vault.put('removed');
    await ok(putFile(vault.admin, path, 'a.txt', 'going'));
    expect((await ok(vault.admin.delete(`${path}/files/a.txt?reason=private`))).changed).toBe(true);
    expect((await ok(vault.admin.delete(`${path}/files/a.txt`))).changed).toBe(false);
    expect((await vault.anyone.get(`${path}/files/a.txt?version=1`)).status).toBe(404);
    expect((await vault.anyone.get(`${path}/history`)).text).not.toMatch(new RegExp(`private|${sha256Of('going')}`));
    expect((await vault.admin.get(`${path}/files/a.txt?version=1`)).text).toBe('going');
  });

  it('takes its sidecar with it when it is removed', async () => {
    const path = await vault.put('with sidecar');
    for (const name of ['a.txt', 'a.txt.xml', 'b.txt'])
      await ok(putFile(vault.admin, path, name, `<?xml version="1.0"?><${name}/>`));
    await ok(vault.admin.delete(`${path}/files/a.txt`));
    expect(pluck((await ok(vault.anyone.get(path))).files, 'name')).toEqual(['b.txt']);
  });

  it('is refused in a form, whose envelope would be stored', async () => {
    const [path, type] = [await vault.put('in a form'), 'multipart/form-data; boundary=x'];
    expect((await putFile(vault.admin, path, 'a.bin', '--x', { type })).status).toBe(415);
    expect((await vault.admin.post('/v1/imports?institution=MNK', '--x', { 'content-type': type })).status).toBe(415);
  });

  it('has each step in its history, which claims no scan', async () => {
    const path = await vault.put('steps');
    await ok(putFile(vault.admin, path, 'a.png', await pictureOf('steps', { format: 'png' }), { query: 'use=data' }));
    expect(await fileStepsOf(vault.anyone, path)).toEqual([
      'quarantine success',
      'message digest calculation success',
      'format identification success',
      'validation success',
      'unquarantine warning',
      'creation success',
      'creation success',
      'replication success',
      'ingestion success',
    ]);
    expect((await vault.anyone.get(`${path}/premis`)).text).toContain(
      'Not scanned for viruses: no scanner is configured',
    );
  });

  it('is refused with all its faults at once, and leaves only its story', async () => {
    const [path, bytes] = [await vault.put('faults'), await pictureOf('faults')];
    const refused = await putFile(vault.admin, path, 'a', bytes, {
      type: 'image/tiff',
      query: `sha256=${WRONG}&size=1`,
    });
    expect([refused.status, refused.body.code, pointersOf(refused)]).toEqual([
      422,
      'file-refused',
      ['/format', '/sha256', '/size'],
    ]);
    expect(refused.body.detail).toContain('was declared as image/tiff, but its content is image/jpeg');
    expect((await ok(vault.admin.get(path))).files).toEqual([]);
    expect(await fileStepsOf(vault.admin, path)).toEqual(
      expect.arrayContaining(['fixity check fail', 'validation fail', 'deletion success']),
    );
    expect(await fileStepsOf(vault.anyone, path)).toEqual([]);
    expect(await unsettledIn(vault)).toEqual([]);
  });

  it.each([
    ['a.txt', '', {}, 422, 'is empty'],
    ['a.pdf', 'plain words', {}, 422, 'is named like application/pdf'],
    [
      'a.txt',
      'x',
      { 'repr-digest': `sha-256=:${Buffer.from(WRONG, 'hex').toString('base64')}:` },
      422,
      `but ${WRONG} was declared`,
    ],
    ['a.txt', 'x', { digest: 'md5=abc' }, 400, 'must hold sha-256'],
    ['a.txt', 'x', { 'if-match': '"99"' }, 412, 'has changed'],
    ['../a.txt', 'x', {}, 400, 'has a part that is empty'],
    ['a\nb.txt', 'x', {}, 400, 'control character'],
  ])('is refused as %j with %j and %j', async (name, bytes, headers, status, words) => {
    const { body } = await putFile(vault.admin, await vault.put('refusals'), name, bytes, { headers });
    expect(body).toMatchObject({ status, detail: expect.stringContaining(words) });
  });

  it('is not recorded if storage fails three times', async () => {
    const [path, place] = [await vault.put('no room'), storedAt(vault, sha256Of('no room'))];
    await mkdir(`${place}/in the way`, { recursive: true });
    const { body } = await putFile(vault.admin, path, 'a.txt', 'no room');
    expect(body).toMatchObject({ status: 503, detail: expect.stringContaining('in 3 attempts') });
    expect(await fileStepsOf(vault.admin, path)).toContain('replication fail');
    await rm(place, { recursive: true });
    expect((await putFile(vault.admin, path, 'a.txt', 'no room')).status).toBe(201);
  });

  it('is copied again if the first copy is not what was sent', async ({ onTestFinished }) => {
    const put = vi.spyOn(FolderShelf.prototype, 'put');
    onTestFinished(() => put.mockRestore());
    put.mockImplementationOnce(async function (this: FolderShelf, localFile, place) {
      await writeFile(localFile, 'a bit flipped');
      return this.put(localFile, place);
    });
    const path = await vault.put('second attempt');
    await ok(putFile(vault.admin, path, 'a.txt', 'a bit flipper'));
    expect((await vault.anyone.get(`${path}/files/a.txt`)).text).toBe('a bit flipper');
    expect(await fileStepsOf(vault.admin, path)).toContain('replication warning');
  });

  it('does not trust a copy that lies in storage already', async () => {
    const [path, place] = [await vault.put('stale copy'), storedAt(vault, sha256Of('sound'))];
    await mkdir(dirname(place), { recursive: true });
    await writeFile(place, 'rotten');
    await ok(putFile(vault.admin, path, 'a.txt', 'sound'));
    expect((await vault.anyone.get(`${path}/files/a.txt`)).text).toBe('sound');
  });

  it('is gone with its previews once it is redacted, and cannot come back', async () => {
    const [path, bytes] = [await vault.put('redacted'), await pictureOf('redacted')];
    await ok(putFile(vault.admin, path, 'a.jpg', bytes));
    await ok(vault.admin.post(`/v1/originals/${sha256Of(bytes)}/redact`, { reason: 'A face' }));
    for (const size of ['original', 'preview', 'thumbnail', '100'])
      expect((await vault.admin.get(`${path}/files/a.jpg?version=1&size=${size}`)).status, size).toBe(410);
    expect((await putFile(vault.admin, path, 'b.jpg', bytes)).body.detail).toContain('redacted');
  });
});

describe('a download', () => {
  it.each([
    ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
    ['bytes=7-', 206, '789', 'bytes 7-9/10'],
    ['bytes=-2', 206, '89', 'bytes 8-9/10'],
    ['bytes=-99', 206, '0123456789', 'bytes 0-9/10'],
    ['bytes=8-99', 206, '89', 'bytes 8-9/10'],
    ['bytes=0-1,5-6', 200, '0123456789', null],
    ['pages=1-2', 200, '0123456789', null],
    ['bytes=10-', 416, expect.stringContaining('has 10 bytes'), 'bytes */10'],
  ])('answers the range %s with %i', async (range, ...expected) => {
    const path = await vault.put('ranges');
    await ok(putFile(vault.admin, path, 'a.txt', '0123456789'));
    const { status, text, headers } = await vault.anyone.get(`${path}/files/a.txt`, { range });
    expect([status, text, headers.get('content-range')]).toEqual(expected);
  });

  it('honours its ETag, and HEAD', async () => {
    const path = await vault.put('conditions');
    await ok(putFile(vault.admin, path, 'a.txt', '0123456789'));
    const { headers } = await vault.anyone.send('HEAD', `${path}/files/a.txt`);
    expect([headers.get('content-length'), headers.get('etag')]).toEqual(['10', `"${sha256Of('0123456789')}"`]);
    expect((await vault.anyone.get(`${path}/files/a.txt`, { 'if-none-match': headers.get('etag') ?? '' })).status).toBe(
      304,
    );
    expect((await vault.anyone.get(`${path}/files/a.txt`, { range: 'bytes=1-2', 'if-range': '"older"' })).status).toBe(
      200,
    );
  });

  it.each([
    ['a.html', '<script>alert(1)</script>', 'application/octet-stream'],
    [
      'a.svg',
      '<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>',
      'application/octet-stream',
    ],
    ['a.js', 'alert(1)', 'application/octet-stream'],
    ['a.css', 'body {}', 'application/octet-stream'],
    ['a.xml', '<?xml version="1.0"?><script xmlns="http://www.w3.org/1999/xhtml">alert(1)</script>', 'application/xml'],
    ['a.pdf', '%PDF-1.4\n', 'application/pdf'],
  ])('gives %s no way to run', async (name, text, type) => {
    const path = await vault.put('script');
    await ok(putFile(vault.admin, path, name, text));
    expect(Object.fromEntries((await vault.anyone.get(`${path}/files/${name}`)).headers)).toMatchObject({
      'content-type': type,
      'content-disposition': expect.stringMatching(/^attachment/),
      'content-security-policy': expect.stringMatching(/^sandbox; default-src 'none'/),
      'x-content-type-options': 'nosniff',
    });
  });

  it('gives an image in the size and the format asked for, and never enlarges it', async () => {
    const path = await vault.put('sizes', { title: 'Pictured' });
    const { file } = await ok(
      putFile(vault.admin, path, 'a.tif', await pictureOf('sizes', { format: 'tiff', width: 2000, height: 1000 })),
    );
    expect(file).toMatchObject({ width: 2000, height: 1000, format: { mediaType: 'image/tiff', pronom: 'fmt/353' } });
    const seen = async (query: string) => {
      const { format, width } = await sharp((await vault.anyone.get(`${path}/files/a.tif?${query}`)).bytes).metadata();
      return `${format} ${width}`;
    };
    const queries = [
      '',
      'format=tif',
      'size=preview',
      'size=thumbnail',
      'size=700&format=png',
      'size=9000',
      'format=jpg',
    ];
    expect(await Promise.all(queries.map(seen))).toEqual([
      'tiff 2000',
      'tiff 2000',
      'jpeg 1600',
      'jpeg 400',
      'png 700',
      'jpeg 1600',
      'jpeg 1600',
    ]);
    expect((await vault.anyone.get(`${path}/files/a.tif?format=pdf`)).status).toBe(406);
    expect((await vault.search('q=pictured')).items[0].thumbnail).toContain(`${path}/files/a.tif?size=thumbnail`);
  });

  it('keeps an image that cannot be decoded, and warns', async () => {
    const bytes = (await pictureOf('cut', { format: 'png', width: 900 })).subarray(0, 80);
    const { file, warnings } = await ok(putFile(vault.admin, await vault.put('cut'), 'a.png', bytes));
    expect([file.preview, warnings]).toEqual([undefined, [expect.stringContaining('No preview could be made')]]);
  });
});

describe('a deposit', () => {
  it('stores nothing if one file is wrong, and tells of every fault', async () => {
    const path = await vault.put('none');
    const deposit = await depositOf(vault.admin, 'none', [
      { name: 'good.txt', bytes: 'good one' },
      { name: 'short.txt', bytes: 'short', size: 9, sha256: WRONG },
      { name: 'posing', bytes: 'text', format: 'tiff' },
    ]);
    expect(pointersOf(await vault.admin.post(`${deposit}/submit`))).toEqual([
      '/files/1/sha256',
      '/files/1/size',
      '/files/2/format',
    ]);
    expect([(await ok(vault.admin.get(path))).files, await unsettledIn(vault)]).toEqual([[], []]);
    expect((await vault.admin.get(`/v1/originals/${sha256Of('good one')}`)).status).toBe(404);
    expect((await ok(vault.admin.get(deposit))).state).toBe('refused');
  });

  it('makes its object from its record, which only insiders get, and outlasts a restart', async () => {
    const deposit = await depositOf(vault.admin, undefined, [
      { name: 'page10.txt', bytes: 'ten' },
      { name: 'page2.txt', bytes: 'two' },
      { name: 'record.csv', bytes: 'id,title,donor\nD-1,Deposited,Secret', use: 'metadata' },
    ]);
    await vault.restart();
    const { object, state } = await ok(vault.admin.post(`${deposit}/submit`));
    const seen = await ok(vault.anyone.get(`/v1/objects/${object}`));
    expect([state, seen.localId, seen.core.title, pluck(seen.files, 'name')]).toEqual([
      'stored',
      'D-1',
      [{ value: 'Deposited' }],
      ['page2.txt', 'page10.txt'],
    ]);
    expect((await vault.anyone.get(`/v1/objects/${object}/files/record.csv`)).status).toBe(404);
    expect((await vault.admin.get(`/v1/objects/${object}/files/record.csv`)).status).toBe(200);
    expect((await ok(vault.admin.post(`${deposit}/submit`))).changed).toBe(false);
  });

  it('waits for all its parts, and can be cancelled', async () => {
    const { id } = await ok(
      vault.admin.post('/v1/deposits', { institution: 'MNK', files: [{ name: 'a' }, { name: 'b' }] }),
    );
    await ok(vault.admin.put(`/v1/deposits/${id}/parts/1`, 'a'));
    for (const part of ['0', '3', '1.5', 'x'])
      expect((await vault.admin.put(`/v1/deposits/${id}/parts/${part}`, 'a')).status).toBe(404);
    expect((await vault.admin.post(`/v1/deposits/${id}/submit`)).body.detail).toBe(
      'The deposit still lacks part 2 (b).',
    );
    expect(pluck((await ok(vault.admin.get('/v1/deposits'))).items, 'id')).toEqual([id]);
    await ok(vault.admin.delete(`/v1/deposits/${id}`));
    expect([(await ok(vault.admin.get('/v1/deposits'))).total, await unsettledIn(vault)]).toEqual([0, []]);
  });

  it('points at all that is wrong with its declaration', async () => {
    const files = [
      { name: 'a', sha256: 'short', size: -1 },
      { name: 'a', format: 'nonsense' },
      7,
      { name: '..', colour: 'red' },
    ];
    expect(pointersOf(await vault.admin.post('/v1/deposits', { institution: 'MNK', localId: '..', files }))).toEqual([
      '/files/0/sha256',
      '/files/0/size',
      '/files/1/format',
      '/files/1/name',
      '/files/2',
      '/files/3/colour',
      '/files/3/name',
      '/localId',
    ]);
  });
});
