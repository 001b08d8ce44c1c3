import { expect, it } from 'vitest';
import { publicBodyOf, readEntries, readRecords } from '#test/reading';

const mods = (inner: string) => `<mods xmlns="http://www.loc.gov/mods/v3">${inner}</mods>`;

it('describes a record', async () => {
  const [record] = await readRecords(
    mods(`
    <titleInfo type="translated" lang="eng"><title>The river</title></titleInfo>
    <titleInfo><nonSort>La</nonSort><title>rivière</title><subTitle>vues</subTitle></titleInfo>
    <name type="personal" valueURI="https://example.org/p"><namePart type="given">Ewa</namePart><namePart type="family">Lis</namePart><role><roleTerm type="code">pht</roleTerm></role></name>
    <name type="personal"><namePart>Roux, Jean,</namePart><namePart type="date">1861-1930</namePart><role><roleTerm>editor</roleTerm></role></name>
    <name><namePart>secret</namePart><role><roleTerm>Donor</roleTerm></role></name>
    <typeOfResource>still image</typeOfResource>
    <originInfo><place><placeTerm type="code">fr</placeTerm><placeTerm type="text">Lyon :</placeTerm></place><publisher>Rey,</publisher>
      <dateIssued encoding="marc" point="start">190u</dateIssued><dateIssued encoding="marc" point="end">1912</dateIssued><dateCaptured>2011</dateCaptured></originInfo>
    <originInfo eventType="digitization"><dateIssued>2012</dateIssued></originInfo>
    <language><languageTerm type="text">French</languageTerm><languageTerm type="code">fre</languageTerm></language>
    <subject valueURI="https://example.org/whole"><topic>Rivers</topic><geographic>Rhône</geographic></subject>
    <note>Signed.</note><note type="acquisition">secret</note><location><shelfLocator>secret</shelfLocator></location>
    <relatedItem type="host"><titleInfo><title>Albums</title></titleInfo><identifier>host-1</identifier></relatedItem>
    <identifier invalid="yes">old</identifier><recordInfo><recordIdentifier>m1</recordIdentifier></recordInfo>`),
  );
  expect(record.localId).toBe('m1');
  expect(record.core).toEqual({
    title: [
      { value: 'La rivière' },
      { value: 'The river', lang: 'eng', qualifier: 'translated' },
      { value: 'vues', qualifier: 'subtitle' },
    ],
    creator: [{ value: 'Lis, Ewa', role: 'photographer', iri: 'https://example.org/p' }],
    contributor: [{ value: 'Roux, Jean, 1861-1930', role: 'editor' }],
    publisher: [{ value: 'Rey' }],
    place: [{ value: 'Lyon', qualifier: 'origin' }, { value: 'Rhône' }],
    date: [{ value: '190u-1912', earliest: '1900', latest: '1912', qualifier: 'issued' }],
    type: [{ value: 'still image' }],
    language: [{ value: 'fre' }],
    subject: [{ value: 'Rivers' }],
    relation: [{ value: 'Albums', qualifier: 'isPartOf' }],
    identifier: [{ value: 'm1' }],
  });
  expect(await publicBodyOf(record)).toEqual({ notes: [{ text: 'Signed.' }], subjectHeadings: ['Rivers -- Rhône'] });
  expect(record.record.xml.match(/secret/g)).toHaveLength(3);
});

it.each([
  [
    '<dateIssued point="start" encoding="marc">1991</dateIssued><dateIssued point="end" encoding="marc">9999</dateIssued>',
    { value: '1991-', earliest: '1991' },
  ],
  [
    '<dateIssued encoding="iso8601">19330529</dateIssued>',
    { value: '19330529', earliest: '1933-05-29', latest: '1933-05-29' },
  ],
  ['<dateIssued>ca. 1900</dateIssued>', { value: 'ca. 1900' }],
])('reads the date %s', async (dates, date) => {
  const [{ core }] = await readRecords(mods(`<originInfo>${dates}</originInfo>`));
  expect(core.date).toEqual([{ ...date, qualifier: 'issued' }]);
});

it('reads a collection without a namespace, and names no volume by what it shares with the others', async () => {
  const volume = (
    n: number,
  ) => `<mods><identifier type="issn">1210-0668</identifier><identifier type="doi">10.1/set</identifier>
    <identifier type="uri">https://example.org/${n}</identifier><titleInfo><title>Set</title></titleInfo></mods>`;
  expect(await readRecords(`<modsCollection>${volume(1)}${volume(2)}</modsCollection>`)).toMatchObject([
    { localId: 'https://example.org/1' },
    { localId: 'https://example.org/2' },
  ]);
});

it('rejects an authority record and an empty one, and leaves other <mods> alone', async () => {
  expect(
    await readEntries(`<all><mads xmlns="http://www.loc.gov/mads/v2"><authority/></mads>${mods('')}</all>`),
  ).toMatchObject([
    { rejection: expect.stringContaining('a person, a body or a concept') },
    { rejection: 'the MODS record is empty.' },
  ]);
  await expect(readEntries('<car><mods><name>Spoiler</name></mods></car>')).rejects.toThrow(/no record/);
});
