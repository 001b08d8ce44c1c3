import { describe, expect, it } from 'vitest';
import { publicBodyOf, readEntries, readRecords } from '../../../../test/support/reading.js';

const profile = (body: string) => `<all xmlns="https://www.openaire.eu/cerif-profile/1.2/">${body}</all>`;
const PERSON = `<Person id="Persons/1"><PersonName><FamilyNames>B</FamilyNames><FirstNames>A.</FirstNames></PersonName>
  <ElectronicAddress>mailto:a@x.test</ElectronicAddress></Person>`;

describe('OpenAIRE CERIF', () => {
  it('makes a record of the outermost entity only', async () => {
    const records = await readRecords(
      profile(`<Publication id="Publications/1"><Type>http://purl.org/coar/resource_type/c_6501</Type><Title>Article</Title>
        <PublishedIn><Publication id="Publications/2"><Title>Journal</Title></Publication></PublishedIn>
        <DOI>10.5072/1</DOI><Authors><Author>${PERSON}</Author></Authors>
        <OriginatesFrom><Funding><Name>Grant</Name><Amount currency="EUR">5000</Amount>
          <Funder><OrgUnit><Name>Fund</Name></OrgUnit></Funder></Funding></OriginatesFrom></Publication>`),
    );
    expect(records.map(({ core }) => core)).toEqual([
      {
        title: [{ value: 'Article' }],
        creator: [{ value: 'B, A.' }],
        identifier: [
          { value: '10.5072/1', iri: 'https://doi.org/10.5072/1', qualifier: 'DOI' },
          { value: 'Publications/1' },
        ],
        type: [{ value: 'journal article', iri: 'http://purl.org/coar/resource_type/c_6501' }],
        relation: [
          { value: 'Journal', qualifier: 'PublishedIn' },
          { value: 'Grant', qualifier: 'OriginatesFrom' },
        ],
      },
    ]);
    expect(await publicBodyOf(records[0])).toEqual({
      entity: 'Publication',
      publishedIn: 'Journal',
      funders: ['Fund'],
      funding: [{ funder: 'Fund', title: 'Grant' }],
    });
  });

  it('keeps apart entities of different kinds that share a number', async () => {
    const records = await readRecords(
      profile(`<Patent id="7"><Title>Loom</Title><Inventors><Inventor>${PERSON}</Inventor></Inventors></Patent>
        <Event id="7"><Name>Fair</Name><Place>Łódź</Place><StartDate>2020-05-01</StartDate><EndDate>2020-05-03</EndDate></Event>`),
    );
    expect(records).toMatchObject([
      { localId: 'Patents/7', core: { creator: [{ value: 'B, A.', role: 'Inventor' }], type: [{ value: 'patent' }] } },
      { localId: 'Events/7', core: { date: [{ value: '2020-05-01/2020-05-03' }], place: [{ value: 'Łódź' }] } },
    ]);
  });

  it('rejects people and organisations', async () => {
    expect(await readEntries(profile(`${PERSON}<OrgUnit><Name>Fund</Name></OrgUnit>`))).toMatchObject([
      { rejection: 'the record "Persons/1" describes a person, and not an object.' },
      { rejection: 'the record describes an organisation, and not an object.' },
    ]);
  });

  it('names the full model, which it does not read', async () => {
    const entries = await readEntries('<CERIF xmlns="urn:xmlns:org:eurocris:cerif-1.6-2"><cfResPubl/></CERIF>');
    expect(entries).toMatchObject([{ rejection: expect.stringContaining('CERIF 1.5 or 1.6') }]);
  });
});
