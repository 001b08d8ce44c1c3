import { describe, expect, it } from 'vitest';
import { publicBodyOf, readEntries, readRecords } from '../../../../test/support/reading.js';

const resource = (body: string, namespace = 'http://datacite.org/schema/kernel-4') =>
  `<resource xmlns="${namespace}"><identifier identifierType="DOI">10.5072/a#1</identifier>${body}</resource>`;

describe('DataCite', () => {
  it('reads a dataset', async () => {
    const [record] = await readRecords(
      resource(`<creators><creator><givenName>A.</givenName><familyName>B</familyName><affiliation>Institute</affiliation>
        <nameIdentifier nameIdentifierScheme="ORCID">0000-0000-0000-0001</nameIdentifier></creator></creators>
      <titles><title titleType="Subtitle">Second season</title><title xml:lang="en">Pollen counts</title></titles>
      <publisher>(:unav)</publisher><publicationYear>2020</publicationYear>
      <resourceType resourceTypeGeneral="PhysicalObject">physical object</resourceType>
      <contributors><contributor contributorType="Funder"><contributorName>Fund</contributorName></contributor></contributors>
      <dates><date dateType="Collected">2018/2019</date><date dateType="Updated">2024</date></dates>
      <descriptions><description descriptionType="Abstract">One.<br/>Two.</description></descriptions>
      <geoLocations><geoLocation><geoLocationPoint>52.1 17.2</geoLocationPoint></geoLocation></geoLocations>`),
    );
    expect(record.localId).toBe('10.5072/a#1');
    expect(record.core).toEqual({
      title: [
        { value: 'Pollen counts', lang: 'en' },
        { value: 'Second season', qualifier: 'Subtitle' },
      ],
      creator: [{ value: 'B, A.', iri: 'https://orcid.org/0000-0000-0000-0001' }],
      date: [
        { value: '2020', qualifier: 'Issued' },
        { value: '2018/2019', qualifier: 'Collected' },
      ],
      description: [{ value: 'One.\nTwo.', qualifier: 'Abstract' }],
      identifier: [{ value: '10.5072/a#1', iri: 'https://doi.org/10.5072/a%231', qualifier: 'DOI' }],
      type: [{ value: 'PhysicalObject' }],
    });
    expect(await publicBodyOf(record)).toEqual({
      affiliations: ['Institute'],
      funders: ['Fund'],
      funding: [{ funder: 'Fund' }],
      recordDates: [{ type: 'Updated', date: '2024' }],
      points: ['52.1 17.2'],
    });
  });

  it.each(['', 'http://datacite.org/schema/kernel-2.1'])(
    'is found in a wrapper, in the namespace "%s"',
    async (namespace) => {
      const xml = `<oai_datacite><payload>${resource('<rights>CC0</rights>', namespace)}</payload></oai_datacite>`;
      expect(await readRecords(xml)).toMatchObject([{ format: 'hv-datacite', core: { rights: [{ value: 'CC0' }] } }]);
    },
  );

  it("reads OpenAIRE's literature profile", async () => {
    const [{ core, record }] = await readRecords(`<oaire:resource><dc:description>About</dc:description>
      <datacite:identifier identifierType="HANDLE">1/2</datacite:identifier>
      <oaire:resourceType resourceTypeGeneral="literature" uri="http://purl.org/coar/resource_type/c_2f33">book</oaire:resourceType>
      <oaire:file>https://x.test/open.pdf</oaire:file>
      <oaire:file accessRightsURI="http://purl.org/coar/access_right/c_16ec">https://x.test/closed.pdf</oaire:file></oaire:resource>`);
    expect(core).toEqual({
      description: [{ value: 'About' }],
      identifier: [{ value: '1/2', iri: 'https://hdl.handle.net/1/2', qualifier: 'HANDLE' }],
      type: [{ value: 'book', iri: 'http://purl.org/coar/resource_type/c_2f33' }],
    });
    expect(record.files).toEqual(['https://x.test/open.pdf']);
  });

  it('leaves any other <resource> alone', async () => {
    await expect(readEntries('<resource><identifier>1</identifier></resource>')).rejects.toThrow(
      /no record in a known/,
    );
  });
});
