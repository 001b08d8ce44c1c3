import { expect, it } from 'vitest';
import { labelOf } from '#libs/vault';
import { readEntities, readEntityEntries } from '#test/authority';
import { iso, xml } from '#test/marc';

const authority = (fields: string[], status = 'n') => iso(['001 a1', ...fields], { leader: `${status}z  a` });
const read = async (...fields: string[]) => (await readEntities(authority(fields)))[0];

const PAINTER = [
  '003 PL',
  '024 7 $ahttp://viaf.org/viaf/123$2uri',
  '035   $a(DE-588)118731661',
  '040   $aPL$bpol$erda',
  '046   $f18380624$g1893',
  '100 1 $aMatejko, Jan,$cmalarz,$d1838-1893.',
  '370   $aKraków$bKraków',
  '371   $aFloriańska 41$mjan@x.test',
  '374   $aMalarze',
  '400 1 $wnnna$aMateyko, J.',
  '500 1 $wr$iSpouse:$aMatejkowa, Teodora$0(PL)a2',
  '510 2 $wr$iDirector of:$aSzkoła Sztuk Pięknych (Kraków)$0(DE-588)1',
  '667   $aSprawdzić datę.',
  '670   $aPSB$bt. 20',
  '678   $aMalarz historyczny.',
  '680   $iNie mylić z ojcem.',
  '700 17$aMatejko, Jan Alojzy$2gnd$0https://d-nb.info/gnd/118731661',
];

it('reads a person', async () => {
  const kraków = [{ role: 'place', name: 'Kraków' }];
  expect(await read(...PAINTER)).toEqual({
    localId: 'a1',
    description: {
      class: 'person',
      subclass: 'real person',
      names: [
        {
          main: 'Matejko',
          secondary: 'Jan',
          qualifiers: { topical: 'malarz', chronological: '1838-1893' },
          rules: 'RDA',
          preferred: true,
        },
        { main: 'Mateyko', secondary: 'J.', rules: 'RDA', hidden: true },
        { main: 'Matejko', secondary: 'Jan Alojzy', rules: 'gnd', preferred: true },
      ],
      identifiers: [
        { scheme: 'viaf', value: '123' },
        { scheme: 'gnd', value: '118731661' },
      ],
      alignments: [{ type: 'exact', iri: 'https://d-nb.info/gnd/118731661' }],
      language: 'pol',
      dating: { value: '1838-1893', earliest: '1838-06-24', latest: '1893' },
      events: [
        {
          marks: 'beginning',
          dating: { value: '1838-06-24', earliest: '1838-06-24', latest: '1838-06-24' },
          parties: kraków,
        },
        { marks: 'end', dating: { value: '1893', earliest: '1893', latest: '1893' }, parties: kraków },
      ],
      classification: ['Malarze'],
      history: 'Malarz historyczny.',
      notes: [{ value: 'Nie mylić z ojcem.' }],
      privateNotes: [{ value: 'Sprawdzić datę.' }, { type: 'MARC 371', value: '$a Floriańska 41 $m jan@x.test' }],
      sources: ['PSB t. 20'],
    },
    relations: [
      { type: 'spouseOf', localId: 'a2', name: 'Matejkowa, Teodora' },
      { type: 'related', name: 'Szkoła Sztuk Pięknych (Kraków)', note: 'Director of' },
    ],
  });
});

it('reads XML as ISO 2709, and keeps its own ID within OAI-PMH', async () => {
  const record = xml(['001 a1', ...PAINTER], '00000nz  a2200000n  4500');
  const expected = await read(...PAINTER);
  expect(await readEntities(record)).toEqual([expected]);
  const [{ localId, description }] = await readEntities(
    `<record><header><identifier>oai:x:9</identifier></header><metadata>${record}</metadata></record>`,
  );
  expect([localId, description.identifiers?.at(-1)]).toEqual(['a1', { scheme: 'oai', value: 'oai:x:9' }]);
});

it.each([
  ['100 3 $aRadziwiłłowie', 'family', 'Radziwiłłowie'],
  ['100 0 $aBoris$bIII,$cCzar of Bulgaria', 'person', 'Boris III (Czar of Bulgaria)'],
  ['100 1 $aShakespeare, William,$d1564-1616.$tHamlet', 'work', 'Hamlet (Shakespeare, William)'],
  ['110 1 $aPolska.$bSejm', 'body', 'Polska, Sejm'],
  ['110 2 $aPZPR.$bZjazd$n(3 :$d1959 :$cWarszawa)', 'event', 'PZPR, Zjazd (3; Warszawa; 1959)'],
  ['110 2 $aWawel (Kraków ; zamek)', 'work', 'Wawel (Kraków ; zamek)'],
  ['110 2 $aAbba (Group)', 'body', 'Abba (Group)'],
  ['111 2 $aSobór Trydencki$d(1545-1563)', 'event', 'Sobór Trydencki (1545-1563)'],
  ['130  0$aBiblia.$pPsalmy', 'work', 'Biblia, Psalmy'],
  ['150   $aBitwa pod Grunwaldem (1410)', 'event', 'Bitwa pod Grunwaldem (1410)'],
  ['150   $aWojna', 'concept', 'Wojna'],
  ['150   $aZorro (Fictitious character)', 'person', 'Zorro (Fictitious character)'],
  ['151   $aMarengo (Włochy)', 'place', 'Marengo (Włochy)'],
  ['151   $aPolska$xhistoria', 'concept', 'Polska, historia'],
  ['180   $xhistoria', 'concept', 'historia'],
])('takes %s for a %s', async (heading, kind, label) => {
  const { description } = await read(heading);
  expect([description.class, labelOf(description)]).toEqual([kind, label]);
});

it('relates by label alone, in the direction that $w gives', async () => {
  const { relations } = await read(
    '150   $aA',
    '550   $wg$aB (b)',
    '550   $wh$aC',
    '510 2 $wa$aD',
    '500 1 $aE, F$d(1815-1864)',
  );
  expect(relations).toEqual([
    { type: 'broader', name: 'B (b)' },
    { type: 'narrower', name: 'C' },
    { type: 'successorOf', name: 'D' },
    { type: 'related', name: 'E, F (1815-1864)' },
  ]);
});

it('takes the rule set from the 008, and the fuller form of a name as a variant', async () => {
  const { description } = await read('008 800101n| acannaabn', '100 1 $aEliot, T. S.$q(Thomas Stearns),');
  expect(description.names).toEqual([
    { main: 'Eliot', secondary: 'T. S.', rules: 'AACR2', preferred: true },
    { main: 'Eliot', secondary: 'Thomas Stearns', rules: 'AACR2' },
  ]);
});

it('makes no birth of years of activity', async () => {
  const { description } = await read('046   $s1790$t1800', '100 0 $aMistrz');
  expect(description.dating).toEqual({ value: 'active 1790–1800', earliest: '1790', latest: '1800' });
  expect(description.events).toBeUndefined();
});

it('reads coordinates', async () => {
  const { description } = await read('034   $dE0203000$eE0203000$fN0504800$gN0504800', '151   $aGóry');
  expect(description.coordinates).toEqual({ latitude: 50.8, longitude: 20.5 });
});

it('mends a heading that has lost its subfield code, and says so', async () => {
  expect(await readEntityEntries(authority(['150   $Łowiectwo']))).toMatchObject([
    { entity: { description: { names: [{ main: 'Łowiectwo' }] } }, warning: expect.stringContaining('lost the code') },
  ]);
});

it('deprecates what is deleted, and never withdraws an object of the same ID', async () => {
  expect(await readEntities(authority(['150   $aA'], 'x'))).toMatchObject([{ isDeprecated: true }]);
  expect(await readEntityEntries(authority(['670   $aB'], 'd'))).toEqual([
    { recordNumber: 1, rejectedId: 'a1', rejection: expect.stringContaining('has no heading') },
  ]);
});
