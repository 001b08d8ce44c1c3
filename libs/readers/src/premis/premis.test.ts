import { expect, it } from 'vitest';
import { publicBodyOf, readEntries, readRecords } from '#test/reading';
import { instantOf, outcomeOf, typeOf } from './terms.js';

const V3 = 'xmlns="http://www.loc.gov/premis/v3"';
const id = (name: string, value: string) =>
  `<${name}><${name}Type>local</${name}Type><${name}Value>${value}</${name}Value></${name}>`;
const object = (value: string, inner = '') => `<object>${id('objectIdentifier', value)}${inner}</object>`;
const event = (value: string, inner = '', { type = 'fixity check', time = '2024-03-31T01:30:00+02:00' } = {}) =>
  `<event>${id('eventIdentifier', value)}<eventType>${type}</eventType><eventDateTime>${time}</eventDateTime>${inner}</event>`;
const agent = (value: string, name: string, type: string) =>
  `<agent>${id('agentIdentifier', value)}<agentName>${name}</agentName><agentType>${type}</agentType></agent>`;
const on = (value: string) => id('linkingObjectIdentifier', value);
const by = (value: string) => id('linkingAgentIdentifier', value);
const premis = (...entities: string[]) => `<premis ${V3}>${entities.join('')}</premis>`;
const actIdsOf = async (file: string) =>
  (await readRecords(file)).map(({ localId, acts }) => [localId, acts?.map(({ identifier }) => identifier)]);

it('links events in either direction, and to objects that are not in the file', async () => {
  const file = premis(
    object('a', id('linkingEventIdentifier', '1')),
    object('b', id('objectIdentifier', 'b2')),
    event('1', on('a')),
    event('2', on('b2') + on('c')),
  );
  expect(await actIdsOf(file)).toEqual([
    ['a', ['1']],
    ['b', ['2']],
    ['c', ['2']],
  ]);
  expect((await readRecords(file)).map(({ core }) => core)).toEqual([{}, {}, {}]);
});

it.each([
  ['a lone event', event('1', on('a')).replace('<event>', `<event ${V3}>`)],
  ['a lone event without a namespace', event('1', on('a'))],
  [
    'an event of PREMIS 2 in a wrapper',
    `<log>${event('1', on('a')).replace('<event>', '<event xmlns="info:lc/xmlns/premis-v2">')}</log>`,
  ],
  ['an event with no link beside a single object', premis(object('a'), event('1'))],
])('reads %s', async (_, file) => {
  expect(await actIdsOf(file)).toEqual([['a', ['1']]]);
});

it('names the file and the software, and no person', async () => {
  const details = `<eventDetailInformation><eventDetail>a&lt;b &amp; c, run by Ewa Lis (ewa@example.org)</eventDetail></eventDetailInformation>
    <eventOutcomeInformation><eventOutcome>Failed</eventOutcome><eventOutcomeDetail><eventOutcomeDetailNote>Told elis</eventOutcomeDetailNote></eventOutcomeDetail></eventOutcomeInformation>`;
  const [record] = await readRecords(
    premis(
      object(
        'a',
        '<originalName>/home/elis/map.tif</originalName><storage><storageMedium>Tape 9</storageMedium></storage>',
      ),
      event('1', details + by('s') + by('elis') + by('Jan Nowak'), { type: 'name cleanup' }),
      agent('s', 'Renamer 2', 'software'),
      agent('elis', 'Lis, Ewa', 'person'),
    ),
  );
  expect(record.acts).toEqual([
    {
      type: 'fil',
      dateTime: '2024-03-30T23:30:00.000Z',
      writtenAs: '2024-03-31T01:30:00+02:00',
      outcome: 'fail',
      identifier: '1',
      detail: 'Event type: name cleanup\nFile: map.tif\nSoftware: Renamer 2\na<b & c, run by [name] ([e-mail address])',
      outcomeDetail: 'Failed\nTold [name]',
    },
  ]);
  expect(await publicBodyOf(record)).toEqual({ name: 'map.tif', identifiers: [{ kind: 'local', value: 'a' }] });
  expect(record.record.xml).toMatch(/Tape 9.*Lis, Ewa/s);
});

it('keeps different events apart that share an identifier and a time, and cuts long details', async () => {
  const [{ acts = [] }] = await readRecords(
    premis(object('a'), event('1'), event('1'), event('1', `<eventDetail>${'😀'.repeat(15_000)}</eventDetail>`)),
  );
  expect(acts.map(({ identifier }) => identifier)).toEqual(['1', expect.stringMatching(/^1~/)]);
  expect(acts[1].detail).toBe(`${'😀'.repeat(9999)}…`);
});

it('tells of events that have no usable time or no object', async () => {
  expect(await readEntries(premis(event('1', on('a'), { time: '01/02/2024' }), event('2')))).toMatchObject([
    { record: { localId: 'a', acts: [] }, warning: expect.stringContaining('"01/02/2024"') },
    { rejection: expect.stringContaining('"2" is linked to no object') },
  ]);
  expect(await readEntries(premis(agent('x', 'X', 'person')))).toMatchObject([
    { rejection: expect.stringContaining('agents') },
  ]);
});

it('leaves other XML with objects and events alone', async () => {
  await expect(readEntries(`<museum>${object('a')}<event>Fair</event></museum>`)).rejects.toThrow(/no record/);
});

it.each([
  ['2014-07-23T21:48:03', '2014-07-23T21:48:03.000Z'],
  ['2019-03-28 18:34:42.759213+00:00', '2019-03-28T18:34:42.759Z'],
  ['20050704T071530-0500', '2005-07-04T12:15:30.000Z'],
  ['2020-01-02/2020-01-05', '2020-01-02T00:00:00.000Z'],
  ['2020-02-30', undefined],
  ['2020-13-01', undefined],
  ['2020', undefined],
])('reads the time %s', (written, instant) => expect(instantOf(written)).toBe(instant));

it.each([
  ['Virus Check', 'vir'],
  ['placement in backlog', 'tra'],
  ['derivation', 'cre'],
  ['file removing', 'del'],
  ['blessing', 'exe'],
])('files %s under %s', (written, code) => expect(typeOf(written).code).toBe(code));

it.each([
  ['Pass', 'success'],
  ['no errors', 'success'],
  ['unsuccessful', 'fail'],
  ['Well-Formed, but not valid', 'fail'],
  ['completed with warnings', 'warning'],
  ['07', 'warning'],
])('takes the outcome %s for %s', (written, outcome) => expect(outcomeOf([written])).toBe(outcome));
