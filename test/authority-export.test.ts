import { readFileSync } from 'node:fs';
import { XmlDocument, XsdValidator } from 'libxml2-wasm';
import { expect, it } from 'vitest';
import { entityIdOf } from '#libs/vault';
import { readEntities } from '#test/authority';
import { corpusFile } from '#test/corpus';
import { ok } from '#test/http';
import { sharedVault } from '#test/vault';

const TERMS = 130;
const rows = Array.from({ length: TERMS }, (_, n) => `t${n},term ${n},${n > 0 ? `t${n - 1}` : ''},secret ${n}`);
const vault = sharedVault((opened) => opened.import(['id,term,broader,shelf', ...rows].join('\n'), 'scheme=terms'));
const pathOf = (scheme: string, localId: string) => `/v1/entities/${entityIdOf(scheme, localId)}`;

it('streams every entity of a vocabulary once, with its links and without private notes', async () => {
  expect(JSON.stringify(await ok(vault.admin.get(pathOf('terms', 't1'))))).toContain('secret 1');
  const { text, headers } = await vault.admin.get('/v1/vocabularies/TERMS/marc');
  expect(headers.get('content-type')).toContain('application/marcxml+xml');
  expect(text).not.toContain('secret');
  const found = (await readEntities(text)).map(({ localId, relations = [] }) =>
    [localId, ...relations.map(({ type, localId: target }) => `${type} ${target}`)].join(),
  );
  const expected = rows.map((_, n) =>
    [`t${n}`, n > 0 && `broader t${n - 1}`, n < TERMS - 1 && `narrower t${n + 1}`].filter(Boolean).join(),
  );
  expect(found.sort()).toEqual(expected.sort());
});

it('leads a link to the survivor of a merger, and marks the record that gave way', async () => {
  await vault.import('id,term,broader\na,oak,b\nb,timber,\nc,wood,', 'scheme=woods');
  await ok(vault.admin.post(`${pathOf('woods', 'b')}/merge`, { into: entityIdOf('woods', 'c') }));
  const marcOf = async (localId: string) => (await vault.anyone.get(`${pathOf('woods', localId)}/marc`)).text;
  expect((await readEntities(await marcOf('a')))[0].relations).toEqual([
    { type: 'broader', localId: 'c', name: 'wood' },
  ]);
  expect((await readEntities(await marcOf('c')))[0].relations).toEqual([
    { type: 'narrower', localId: 'a', name: 'oak' },
  ]);
  expect((await readEntities(await marcOf('c')))[0].description.names.map(({ main }) => main)).toEqual([
    'wood',
    'timber',
  ]);
  expect(await marcOf('b')).toMatch(/<leader>00000xz[^]*tag="682"[^]*\(woods\)c/);
});

it('refuses what is not there, and a form that it does not have', async () => {
  const answers = await Promise.all([
    vault.anyone.get('/v1/vocabularies/none/marc'),
    vault.anyone.get(`${pathOf('terms', 'none')}/marc`),
    vault.anyone.get(`${pathOf('terms', 't1')}/marc`, { accept: 'text/turtle' }),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([404, 404, 406]);
});

it('exports the authority files of the corpus as valid MARCXML, which imports to the same entities', async (context) => {
  const schema = XmlDocument.fromBuffer(readFileSync(corpusFile(context, 'schemas/MARC21slim.xsd')));
  const files = [
    'marc-authority/pl-national-library-authorities.mrc',
    'marc-authority/cz-national-authorities-oai.xml',
    'marc-authority/be-kbr.xml',
    'eac-cpf/ehri-person.xml',
    'eac-cpf/einstein.xml',
    'cerif/openaire-orgunits.xml',
    'cerif/openaire-persons.xml',
  ];
  for (const file of files) {
    const run = await vault.import(readFileSync(corpusFile(context, `records/${file}`)), 'scheme=first');
    expect([run.state, run.rejected], file).toEqual(['finished', 0]);
  }
  const exportOf = async (scheme: string) => (await vault.anyone.get(`/v1/vocabularies/${scheme}/marc`)).text;
  const xml = await exportOf('first');
  XsdValidator.fromDoc(schema).validate(XmlDocument.fromString(xml));
  expect(await vault.import(xml, 'scheme=second')).toMatchObject({ created: 150, rejected: 0 });

  const entities = await readEntities(xml);
  const storedIn = (scheme: string) =>
    Promise.all(
      entities.map(async ({ localId }) => {
        const { names, identifiers, associations } = (await ok(vault.anyone.get(pathOf(scheme, localId)))).description;
        return { localId, names, identifiers, associations };
      }),
    );
  expect(await storedIn('second')).toEqual(await storedIn('first'));

  // Either end may hold a symmetric link.
  const linksIn = async (text: string) =>
    (await readEntities(text))
      .flatMap(({ localId, relations = [] }) =>
        relations.map(
          ({ type, localId: target }) =>
            `${type} ${String(type === 'related' ? [localId, String(target)].sort() : [localId, target])}`,
        ),
      )
      .sort();
  const links = await linksIn(xml);
  expect(links).toContain('memberOf Persons/2123451,OrgUnits/312347');
  expect(links).toContain('hasMember OrgUnits/312347,Persons/2123451');
  expect(await linksIn(await exportOf('second'))).toEqual(links);
});
