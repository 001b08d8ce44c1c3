import { describe, expect, it } from 'vitest';
import { readEntities, readEntityEntries } from '#test/authority';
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

  it('makes an entity of a person, whose ways to be reached are private', async () => {
    const [person] = await readEntities(
      profile(`<Person id="7"><PersonName><FamilyNames>Curie</FamilyNames><FirstNames>Marie</FirstNames></PersonName>
        <ORCID>https://orcid.org/0000-0002-1825-0097</ORCID><Identifier type="login">m@x.test</Identifier>
        <ElectronicAddress>tel:+48123</ElectronicAddress><ElectronicAddress>https://x.test/m</ElectronicAddress>
        <Affiliation startDate="1906"><OrgUnit id="7"><Name>Sorbonne</Name></OrgUnit></Affiliation></Person>`),
    );
    expect(person).toEqual({
      localId: 'Persons/7',
      description: {
        class: 'person',
        subclass: 'real person',
        names: [{ main: 'Curie', secondary: 'Marie', rules: 'RDA', preferred: true }],
        identifiers: [
          { scheme: 'orcid', value: '0000-0002-1825-0097' },
          { scheme: 'url', value: 'https://x.test/m' },
        ],
        privateNotes: [
          { type: 'contact', value: 'tel:+48123' },
          { type: 'contact', value: 'm@x.test' },
        ],
      },
      relations: [
        { type: 'memberOf', localId: 'OrgUnits/7', name: 'Sorbonne', period: { value: '1906–', earliest: '1906' } },
      ],
    });
  });

  it('prefers the first name of an organisation, and knows one without an ID by its content', async () => {
    const file = profile(`<OrgUnit><Acronym>UJ</Acronym><Name xml:lang="pl">Uniwersytet</Name>
      <Name xml:lang="en">University</Name><PartOf><OrgUnit id="OrgUnits/1"/></PartOf></OrgUnit><Person id="2"/>`);
    expect(await readEntityEntries(file)).toMatchObject([
      {
        entity: {
          localId: expect.stringMatching(/^sha256:/),
          description: {
            names: [{ main: 'Uniwersytet', lang: 'pl', preferred: true }, { main: 'University' }, { main: 'UJ' }],
          },
          relations: [{ type: 'partOf', localId: 'OrgUnits/1' }],
        },
        warning: expect.stringContaining('becomes another entity'),
      },
      { rejectedId: 'Persons/2', rejection: 'the record "Persons/2" gives no name.' },
    ]);
  });

  it('names the full model, which it does not read', async () => {
    const entries = await readEntries('<CERIF xmlns="urn:xmlns:org:eurocris:cerif-1.6-2"><cfResPubl/></CERIF>');
    expect(entries).toMatchObject([{ rejection: expect.stringContaining('CERIF 1.5 or 1.6') }]);
  });
});
