import { expect, it } from 'vitest';
import { readEntities, readEntityEntries } from '#test/authority';

const cpf = (identity: string, rest = '', control = '') =>
  `<eac-cpf xmlns:xlink="http://www.w3.org/1999/xlink"><control><recordId>r1</recordId>${control}</control>
    <cpfDescription><identity>${identity}</identity>${rest}</cpfDescription></eac-cpf>`;
const BODY = '<entityType>corporateBody</entityType><nameEntry><part>Zachęta</part></nameEntry>';
const year = (value: string) => ({ value, earliest: value, latest: value });

it('reads the version of 2010', async () => {
  const file = cpf(
    `<entityType>person</entityType>
    <nameEntry><part localType="surname">Curie</part><part localType="forename">Marie</part>
      <authorizedForm>AFNOR</authorizedForm><alternativeForm>RDA</alternativeForm></nameEntry>
    <nameEntryParallel><nameEntry xml:lang="pl"><part>Skłodowska, Maria</part></nameEntry>
      <useDates><dateRange><toDate>1895</toDate></dateRange></useDates></nameEntryParallel>`,
    `<description>
      <existDates><dateRange><fromDate>1867</fromDate><toDate standardDate="1934-07-04">4/7/1934</toDate></dateRange></existDates>
      <places><place><placeRole>Birth</placeRole><placeEntry>Warszawa</placeEntry></place>
        <place><placeRole>Home</placeRole><placeEntry>Paris</placeEntry><address><addressLine>Quai 36</addressLine></address></place></places>
      <occupations><occupation><term>physicist</term></occupation></occupations>
      <biogHist><p>One <span>and</span> two.</p><p>Three.</p><citation>PSB</citation>
        <chronList><chronItem><date>1903</date><event>Nobel Prize</event></chronItem></chronList></biogHist>
    </description>`,
    '<otherRecordId localType="WCI:VIAF">123</otherRecordId>',
  );
  const died = { value: '4/7/1934', earliest: '1934-07-04', latest: '1934-07-04' };
  expect((await readEntities(file))[0].description).toEqual({
    class: 'person',
    subclass: 'real person',
    names: [
      { main: 'Curie', secondary: 'Marie', rules: 'AFNOR', preferred: true },
      { main: 'Curie', secondary: 'Marie', rules: 'RDA' },
      { main: 'Skłodowska', secondary: 'Maria', rules: 'RDA', lang: 'pl', period: { value: '–1895', latest: '1895' } },
    ],
    identifiers: [{ scheme: 'viaf', value: '123' }],
    dating: { value: '1867–4/7/1934', earliest: '1867', latest: '1934-07-04' },
    events: [
      { marks: 'beginning', dating: year('1867'), parties: [{ role: 'place', name: 'Warszawa' }] },
      { marks: 'end', dating: died },
      { marks: 'change', dating: year('1903'), note: 'Nobel Prize' },
    ],
    history: 'One and two.\n\nThree.',
    classification: ['physicist'],
    notes: [{ type: 'Home', value: 'Paris' }],
    privateNotes: [{ type: 'address', value: 'Quai 36' }],
    sources: ['PSB'],
  });
});

it('relates to records by ID or by name, and keeps what is outside as an association', async () => {
  const [{ relations, description }] = await readEntities(
    cpf(
      BODY,
      `<relations>
        <cpfRelation cpfRelationType="hierarchical-parent" xlink:href="r2.xml"><relationEntry>Ministry</relationEntry></cpfRelation>
        <cpfRelation cpfRelationType="temporal-earlier"><relationEntry>CBWA</relationEntry><date>1994</date></cpfRelation>
        <cpfRelation cpfRelationType="family"><relationEntry>Kin</relationEntry></cpfRelation>
        <cpfRelation cpfRelationType="identity" xlink:href="https://x.test/same"/>
        <resourceRelation resourceRelationType="creatorOf" xlink:href="https://x.test/a b"/></relations>`,
    ),
  );
  expect(relations).toEqual([
    { type: 'partOf', localId: 'r2', name: 'Ministry' },
    { type: 'successorOf', name: 'CBWA', period: year('1994') },
    { type: 'related', name: 'Kin', note: 'family' },
  ]);
  expect(description.alignments).toEqual([{ type: 'exact', iri: 'https://x.test/same' }]);
  expect(description.associations).toEqual([{ role: 'creatorOf', iri: 'https://x.test/a%20b' }]);
});

it('reads 2.0, and keeps private what is for an internal audience', async () => {
  const [entity] = await readEntities(`<eac xmlns="https://archivists.org/ns/eac/v2">
    <control maintenanceStatus="deletedReplaced"><recordId>r1</recordId>
      <conventionDeclaration id="c1"><reference>Cataloging Cultural Objects</reference><shortCode>CCO</shortCode></conventionDeclaration></control>
    <cpfDescription><identity><entityType value="family"/>
      <nameEntrySet><nameEntry languageOfElement="en"><part>Potocki family</part></nameEntry>
        <nameEntry status="authorized" conventionDeclarationReference="c1"><part>Potoccy</part></nameEntry></nameEntrySet>
      <identityId localType="wikidata">Q42</identityId></identity>
      <description><biogHist><p>Open.</p><p audience="internal">Closed.</p></biogHist></description>
      <relations><relation><targetEntity targetType="person"><part>Potocki</part><part>Jan</part></targetEntity>
        <targetRole>member</targetRole></relation></relations></cpfDescription></eac>`);
  expect(entity).toEqual({
    localId: 'r1',
    isDeprecated: true,
    description: {
      class: 'family',
      subclass: 'family',
      names: [
        { main: 'Potocki family', lang: 'en', rules: 'RDA' },
        { main: 'Potoccy', rules: 'CCO', preferred: true },
      ],
      identifiers: [{ scheme: 'wikidata', value: 'Q42' }],
      history: 'Open.',
      privateNotes: [{ type: 'p', value: 'Closed.' }],
    },
    relations: [{ type: 'hasMember', name: 'Potocki, Jan' }],
  });
});

it('makes one entity of several identities', async () => {
  const identity = (name: string) =>
    `<cpfDescription><identity><entityType>person</entityType><nameEntry><part>${name}</part></nameEntry></identity>
      <description><biogHist><p>As ${name}.</p></biogHist></description></cpfDescription>`;
  const file = `<eac-cpf><control><recordId>1</recordId></control>
    <multipleIdentities>${identity('Prus')}${identity('Głowacki')}</multipleIdentities></eac-cpf>`;
  expect(await readEntities(file)).toMatchObject([
    { description: { names: [{ main: 'Prus' }, { main: 'Głowacki' }], history: 'As Prus.\n\nAs Głowacki.' } },
  ]);
});

it.each([
  [cpf('<nameEntry><part>A</part></nameEntry>'), 'has no entityType'],
  [cpf('<entityType>ship</entityType>'), 'has the entityType "ship"'],
  [cpf('<entityType>person</entityType>'), 'gives no name'],
  [cpf(BODY).replace('<eac-cpf', '<eac-cpf audience="internal"'), 'internal audience'],
])('rejects a record and says why (%#)', async (file, cause) => {
  expect(await readEntityEntries(file)).toEqual([
    { line: 1, rejectedId: 'r1', rejection: expect.stringContaining(cause) },
  ]);
});
