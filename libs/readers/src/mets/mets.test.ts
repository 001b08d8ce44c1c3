import { expect, it } from 'vitest';
import { corpusFile } from '#test/corpus';
import { publicBodyOf, readEntries, readRecords, readRecordsAt } from '#test/reading';
import { LARGEST_RECORD } from '../limits.js';

const mets = (inner: string, attributes = 'OBJID="p1"') => `<mets ${attributes}>${inner}</mets>`;
const section = (name: string, id: string, data: string) =>
  `<${name} ID="${id}"><mdWrap MDTYPE="OTHER"><xmlData>${data}</xmlData></mdWrap></${name}>`;
const dmd = (id: string, data: string) => section('dmdSec', id, data);
const mods = (title: string, more = '') => `<mods><titleInfo><title>${title}</title></titleInfo>${more}</mods>`;
const map = (divisions: string) => `<structMap TYPE="LOGICAL">${divisions}</structMap>`;
const event = (
  id: string,
) => `<event><eventIdentifier><eventIdentifierValue>${id}</eventIdentifierValue></eventIdentifier>
  <eventType>virus check</eventType><eventDateTime>2020-01-02T03:04:05</eventDateTime></event>`;
const file = (n: number) =>
  `<file ADMID="amd${n}" MIMETYPE="image/tiff" SIZE="12"><FLocat xlink:href="objects/${n}.tif"/></file>`;
const amd = (n: number, eventId: string, technical = '') =>
  `<amdSec ID="amd${n}">${section('techMD', `t${n}`, technical)}${section('digiprovMD', `e${n}`, event(eventId))}</amdSec>`;

it.each([
  ['MODS', mods('Atlas')],
  ['Dublin Core', '<dc:title>Atlas</dc:title>'],
  ['MARC', '<record><datafield tag="245"><subfield code="a">Atlas</subfield></datafield></record>'],
])('is described by the %s that its structure names first', async (_, data) => {
  const records = await readRecords(
    mets(dmd('a', mods('Plate')) + dmd('b', data) + map('<div DMDID="b"><div DMDID="a"/></div>')),
  );
  expect(records.map(({ localId, core }) => [localId, core])).toEqual([
    ['p1', { identifier: [{ value: 'p1' }], title: [{ value: 'Atlas' }] }],
  ]);
});

it('is titled by its label, lists its files, and is kept whole', async () => {
  const inner = `<amdSec ID="amd1">${section('techMD', 't', '<fits><div>a</div> <file>b</file></fits>')}</amdSec><fileSec><fileGrp USE="master">${file(1)}</fileGrp></fileSec>`;
  const [record] = await readRecords(mets(inner, 'LABEL="Box 4" OBJID="p1"'));
  expect(record.core.title).toEqual([{ value: 'Box 4' }]);
  expect(await publicBodyOf(record)).toEqual({
    label: 'Box 4',
    fileCount: 1,
    fileFormats: ['image/tiff'],
    files: [{ name: 'objects/1.tif', use: 'master', format: 'image/tiff', size: 12 }],
  });
  expect(record.record.xml).toBe(mets(inner, 'LABEL="Box 4" OBJID="p1"'));
});

it('names and dates an issue by its own description, and not by that of its serial', async () => {
  const about = (id: string, date: string) =>
    `<identifier type="uuid">${id}</identifier><originInfo><dateIssued>${date}</dateIssued></originInfo>`;
  const sections =
    dmd('t', mods('Gazette', about('serial', '1861-1916'))) + dmd('i', mods('No. 1', about('issue', '1889')));
  const [{ localId, core }] = await readRecords(
    mets(sections + map('<div DMDID="t"><div TYPE="volume"><div TYPE="issue" DMDID="i"/></div></div>'), ''),
  );
  expect([localId, core.title, core.date?.[0].value]).toEqual(['issue', [{ value: 'Gazette' }], '1889']);
});

it('gives its events as acts that name their files, and one act for an event that is repeated', async () => {
  const [{ acts }] = await readRecords(
    mets(`${amd(1, 'x')}${amd(2, 'x')}${amd(3, 'y')}<fileSec>${[1, 2, 3].map(file).join('')}</fileSec>`),
  );
  const common = {
    type: 'vir',
    dateTime: '2020-01-02T03:04:05.000Z',
    writtenAs: '2020-01-02T03:04:05',
    outcome: 'success',
  };
  expect(acts).toEqual([
    { ...common, identifier: 'x', detail: 'File: objects/1.tif, objects/2.tif' },
    { ...common, identifier: 'y', detail: 'File: objects/3.tif' },
  ]);
});

it('reads a document that is longer than a record may be, and says what it leaves to the original', async () => {
  const numbers = Array.from({ length: 6000 }, (_, n) => n);
  const sections = numbers.map((n) => amd(n, `e${n}`, `<fits>${'x'.repeat(3000)}</fits>`));
  const large = mets(
    `${dmd('a', mods('Atlas'))}${sections.join('')}<fileSec><fileGrp>${numbers.map(file).join('')}</fileGrp></fileSec>`,
  );
  expect(large.length).toBeGreaterThan(LARGEST_RECORD);
  const [{ record, warning }, ...others] = await readEntries(large);
  expect(others).toEqual([]);
  expect(warning).toMatch(/first 5000 files.*original file has the rest/);
  expect(record?.record).toMatchObject({
    fileCount: 6000,
    files: { length: 5000 },
    xml: mets(dmd('a', mods('Atlas'))),
  });
  expect(record?.acts).toHaveLength(6000);
  expect(record?.acts?.at(-1)?.detail).toBe('File: objects/5999.tif');
});

it.for([
  ['archivematica-premis2-aip', 33, 7, 'Landing zone'],
  ['archivematica-premis3-transfer', 42, 5, undefined],
  ['cz-ndk-amd', 7, 4, 'Hlasy ze Siona, 1861-1916'],
  ['cz-ndk-main', 0, 50, 'Hlasy ze Siona: časopis pro lid evanjelický'],
] as const)('reads %s', async ([name, events, files, title], context) => {
  const [{ acts, core, record }] = await readRecordsAt(corpusFile(context, `records/mets/${name}.xml`));
  expect([acts?.length, record.fileCount, core.title?.[0].value]).toEqual([events, files, title]);
});
