import { describe, expect, it } from 'vitest';
import { corpusFile } from '#test/corpus';
import { publicBodyOf, readEntries, readRecords, readRecordsAt } from '#test/reading';

const aid = (components: string, { id = 'A1', own = '' } = {}) =>
  `<ead><eadheader audience="internal"><eadid>${id}</eadid></eadheader><archdesc level="fonds">
   <did><unitid>1</unitid><unittitle>Papers</unittitle><repository>City Archive<address><addressline>1 High St</addressline></address></repository></did>
   ${own}<dsc>${components}</dsc></archdesc></ead>`;
const c = (title: string, did = '', inner = '', attributes = '') =>
  `<c ${attributes}><did><unittitle>${title}</unittitle>${did}</did>${inner}</c>`;
const code = (text: string) => `<unitid>${text}</unitid>`;
const box = (text: string) => `<container type="box">${text}</container>`;
const idsOf = async (file: string) => (await readRecords(file)).map(({ localId }) => localId);

it('makes a record of each unit, linked to its parent in order', async () => {
  const file = aid(
    `<c01><did>${code('I')}</did><c02><did>${code('1')}</did></c02><c02><did>${code('MS 9')}</did></c02></c01>${c('B', code('II'), c('x', code('1')))}`,
  );
  const records = await readRecords(file);
  expect(records.map(({ localId, parent }) => [localId, parent?.localId, parent?.order])).toEqual([
    ['A1/I/1', 'A1/I', 1],
    ['A1/I/MS 9', 'A1/I', 2],
    ['A1/I', 'A1', 1],
    ['A1/II/1', 'A1/II', 1],
    ['A1/II', 'A1', 2],
    ['A1', undefined, undefined],
  ]);
  expect(records[0].core.title).toBeUndefined();
  expect(await publicBodyOf(records[0])).toEqual({ findingAid: 'Papers', repository: 'City Archive' });
  expect(records[2].record.xml).toBe('<c01><did><unitid>I</unitid></did></c01>');
});

it('describes a unit of EAD 2002', async () => {
  const did = `<unitdate normal="19400301/1943" type="bulk">wartime</unitdate><unitdate normal="0/9999"/>
    <origination><persname role="pht">Lis, Ewa</persname></origination><physdesc><extent>2 albums</extent><dimensions>30 cm</dimensions></physdesc>
    <langmaterial>In <language langcode="pol">Polish</language>.</langmaterial>`;
  const notes = `<descgrp><scopecontent><head>Scope</head><p>One<lb/>two.</p><p>Three.</p></scopecontent></descgrp>
    <controlaccess><controlaccess><geogname>Łódź</geogname><subject>Trams.</subject><genreform>Photographs</genreform></controlaccess></controlaccess>`;
  const [{ core }] = await readRecords(aid(c('Views of <emph>Łódź</emph>', did, notes)));
  expect(core).toEqual({
    title: [{ value: 'Views of Łódź' }],
    creator: [{ value: 'Lis, Ewa', role: 'photographer' }],
    date: [{ value: 'wartime', qualifier: 'bulk', earliest: '1940-03-01', latest: '1943' }],
    description: [{ value: 'One two.\n\nThree.' }],
    format: [{ value: '2 albums 30 cm', qualifier: 'extent' }],
    language: [{ value: 'pol' }],
    place: [{ value: 'Łódź' }],
    subject: [{ value: 'Trams' }],
    type: [{ value: 'Photographs' }],
  });
});

it('describes a unit of EAD3', async () => {
  const [{ localId, core, record }] =
    await readRecords(`<ead xmlns="http://ead3.archivists.org/schema/"><control><recordid>r3</recordid></control>
    <archdesc level="otherlevel" otherlevel="album"><did><unitdate>1901-1905</unitdate>
    <unitdatestructured><dateset><daterange><fromdate standarddate="1901">1901</fromdate><todate standarddate="1905"/></daterange><datesingle standarddate="1920-05">May 1920</datesingle></dateset></unitdatestructured>
    <origination><persname identifier="https://example.org/p"><part>Lis</part><part>Ewa</part></persname></origination>
    <physdescstructured><quantity>3</quantity><unittype>boxes</unittype></physdescstructured><dao href="https://example.org/1.jpg"/></did></archdesc></ead>`);
  expect(localId).toBe('r3');
  expect(core).toEqual({
    creator: [{ value: 'Lis, Ewa', iri: 'https://example.org/p' }],
    date: [
      { value: '1901-1905', earliest: '1901', latest: '1905' },
      { value: 'May 1920', earliest: '1920-05', latest: '1920-05' },
    ],
    format: [{ value: '3 boxes', qualifier: 'extent' }],
  });
  expect(record).toMatchObject({ level: 'album', links: [{ url: 'https://example.org/1.jpg' }] });
});

describe('local IDs', () => {
  const letters = (year: string) => c('Letters', `<unitdate>${year}</unitdate>`);
  const units = [
    c('Home', '', c('Letters') + c('Bills')),
    c('Work', '', c('Letters')),
    letters('1901'),
    letters('1902'),
    '<c><odd><p>Loose</p></odd></c>',
  ];
  const idsByXml = async (file: string) =>
    (await readRecords(file)).map(({ localId, parent, core }) => JSON.stringify([localId, parent?.localId, core]));

  it('stay when siblings are inserted, removed or reordered, and when id attributes change', async () => {
    const before = await idsByXml(aid(units.join('')));
    const changed = [c('Abroad', '', c('Letters')), letters('1900'), ...units.toReversed()].join('');
    expect(await idsByXml(aid(changed.replaceAll('<c >', (_, at) => `<c id="ref${at}">`)))).toEqual(
      expect.arrayContaining(before),
    );
    expect(before).toEqual(expect.arrayContaining(await idsByXml(aid(units.slice(1).join('')))));
    expect(JSON.parse(before[0])[0]).toMatch(/^A1\/letters~[\da-f]{12}$/);
  });

  it.each([
    ['it has a code', (title: string) => c(title, code('S1'), c('Letters'))],
    ['the child has a code', (title: string) => c(title, '', c('Letters', code('4')))],
    ['the child has a box', (title: string) => c(title, '', c('Letters', box('4')))],
  ])("stay when a parent's title is corrected, if %s", async (_, series) => {
    expect((await idsOf(aid(series('Home'))))[0]).toBe((await idsOf(aid(series('Hoem'))))[0]);
  });

  it('stay when a note is edited', async () => {
    expect(await idsOf(aid(c('Letters', '', '<scopecontent><p>New</p></scopecontent>')))).toEqual(
      await idsOf(aid(c('Letters'))),
    );
  });

  it('pass over codes that number the units of one export', async () => {
    expect(await idsOf(aid(c('x', '<unitid label="internal_id">5</unitid><unitid type="irn">K-77</unitid>')))).toEqual([
      'A1/K-77',
      'A1',
    ]);
  });

  it('are unique among twins and between finding aids', async () => {
    const twins = (c('Same') + c('Same', code('1')) + c('Group', '', c('Same', code('1')))).repeat(4);
    const ids = await idsOf(`<export>${aid(twins)}${aid(twins, { id: 'A2' })}</export>`);
    expect(new Set(ids).size).toBe(34);
  });

  it('are short however deep a unit lies', async () => {
    const deep = Array.from({ length: 150 }).reduce<string>((inner) => c('x', code('Folder 1234'), inner), '');
    const ids = await idsOf(aid(deep));
    expect(new Set(ids).size).toBe(151);
    expect(Math.max(...ids.map(({ length }) => length))).toBeLessThan(1000);
  });

  it('fall back on the code of the whole, and follow an OAI-PMH header', async () => {
    const record = `<record><header><identifier>oai:x:7</identifier></header><metadata>${aid(c('x', code('2')))}</metadata></record>`;
    expect(await idsOf(aid(c('x', code('2')), { id: '' }))).toEqual(['1/2', '1']);
    expect(await idsOf(record)).toEqual(['oai:x:7/2', 'oai:x:7']);
  });
});

describe('what is internal', () => {
  it('is kept and not shown', async () => {
    const did = `<unitid audience="internal">secret-1</unitid><physloc>secret safe</physloc><origination label="source"><persname>secret giver</persname></origination>`;
    const notes = `<acqinfo><p>secret price</p></acqinfo><odd audience="internal"><p>secret</p></odd><userestrict><p>Ask secret@example.org.</p></userestrict>
      <scopecontent><p>Open <persname audience="Internal">secret</persname></p></scopecontent>`;
    const [record] = await readRecords(aid(c('Letters', did, notes)));
    expect(record.core.description).toEqual([{ value: 'Open' }]);
    expect(JSON.stringify([record.localId, record.core, await publicBodyOf(record)])).not.toContain('secret');
    expect(record.record.xml.match(/secret/g)).toHaveLength(7);
  });

  it('withdraws a component and its descendants, under the IDs that they had', async () => {
    const file = (attributes: string) => aid(c('Series', '', c('File'), attributes) + c('Open'));
    const [child, series, open] = await idsOf(file(''));
    expect(await readEntries(file('audience="internal"'))).toMatchObject([
      { deleted: child, warning: expect.stringContaining('internal') },
      { deleted: series, deletedHub: 'object' },
      { record: { localId: open } },
      { record: { localId: 'A1' } },
    ]);
  });

  it('withdraws a whole finding aid', async () => {
    expect(await readEntries(aid(c('x', code('2'))).replace('<ead>', '<ead audience="internal">'))).toMatchObject([
      { deleted: 'A1/2' },
      { deleted: 'A1' },
    ]);
  });
});

it('loses only the component that is malformed', async () => {
  expect(await readEntries(aid(c('Bad <emph>', code('2')) + c('Good', code('3'))))).toMatchObject([
    { rejection: expect.stringContaining('never closed') },
    { record: { localId: 'A1/3', parent: { order: 2 } } },
    { record: { localId: 'A1' } },
  ]);
});

it.for([
  ['ead2002/de-its-gestapo', 487],
  ['ead3/us-ncsu-mc00003', 1325],
  ['ead3/us-princeton-C1571', 13],
] as const)('gives each unit of %s an ID, and a parent that exists', async ([name, count], context) => {
  const records = await readRecordsAt(corpusFile(context, `records/${name}.xml`));
  const ids = new Set(records.map(({ localId }) => localId));
  expect([records.length, ids.size]).toEqual([count, count]);
  expect(records.filter(({ parent }) => parent && ids.has(parent.localId))).toHaveLength(count - 1);
});

it('publishes no donor, and no note whose type is internal', async () => {
  const did = `<origination label="Donor:"><persname>secret</persname></origination><origination label="Depositor">secret</origination>
    <origination><persname relator="source">secret</persname><persname role="Donor (dnr)">secret</persname><persname>Lis</persname></origination>`;
  const notes = `<odd type="internal"><p>secret</p></odd><odd localtype="Staff note"><p>secret</p></odd><odd type="general"><p>Open</p></odd>
    <controlaccess><persname role="source">secret</persname></controlaccess>`;
  const [record] = await readRecords(aid(c('Letters', did, notes)));
  expect(record.core).toEqual({ title: [{ value: 'Letters' }], creator: [{ value: 'Lis' }] });
  expect(await publicBodyOf(record)).toEqual({
    findingAid: 'Papers',
    repository: 'City Archive',
    notes: [{ kind: 'odd', text: 'Open' }],
  });
});

it.each([
  ['<title>Poem</title><persname>Doe</persname>', 'Poem; Doe'],
  ['<title>\n<part>Poem</part>\n</title>\n<persname><part>Jo</part><part>Doe</part></persname>', 'Poem; Jo Doe'],
  ['<title>Poem,</title><persname>Doe</persname>', 'Poem, Doe'],
  ['<geogname>Łódź</geogname> <genreform>maps</genreform>', 'Łódź maps'],
  ['<persname>Doe</persname>’s <emph>H</emph><emph>2</emph>O', 'Doe’s H2O'],
])('keeps the access points of %j apart', async (title, value) => {
  expect((await readRecords(aid(c(title))))[0].core.title).toEqual([{ value }]);
});

it("does not tie a component's history to the internal creator of the unit around it", async () => {
  const creator = '<origination audience="internal"><persname>Unnamed</persname></origination>';
  const file = aid('<c><bioghist><p>A history</p></bioghist></c>').replace('</did>', `${creator}</did>`);
  const [component] = await readRecords(file);
  expect(component?.record.notes).toEqual([{ kind: 'bioghist', text: 'A history' }]);
});
