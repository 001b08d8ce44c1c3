import { expect, it } from 'vitest';
import { fieldNamedBy, fieldsAmong, idColumnAmong, languageNamedBy } from './column-names.js';

it.each([
  ['title', ['TYTUŁ', 'tytul', 'Nazwa', 'dc.title', 'dc.title[en_US]', 'Dublin Core:Title', 'Titel', 'title_pl_2']],
  ['creator', ['Twórca', 'tworca', 'autor_12', 'Artist', 'dc.contributor.author', 'Maker 2']],
  ['date', ['dcterms:created', 'dateText', 'DATE_TEXT', 'Czas powstania', 'dc.date.issued']],
  ['creator', ['eventActors']],
  ['place', ['placeAccessPoints']],
  ['type', ['OBJNAME']],
  ['description', ['DESCRIP']],
  ['date', ['production.date.start']],
  ['format', ['extentAndMedium', 'Wymiary [cm]', 'Dimensions (in)', 'wymiary_mm']],
  ['subject', ['subjectAccessPoints', 'Subject 2', 'Słowa kluczowe', 'keywords_en']],
  ['identifier', ['Nr inw.', 'ObjectNumber', 'numer_inwentarzowy', 'Sygnatura']],
])('knows the names of %s', (field, names) => {
  expect(names.map(fieldNamedBy)).toEqual(names.map(() => field));
});

it('gives no field to what may be private, or only resembles a name', () => {
  const names = ['Price', 'Donor name', 'Location', 'Miejsce przechowywania', 'Source', 'Data nabycia', 'Credit line'];
  const lookalikes = ['dc.description.provenance', 'dc.date.accessioned', 'artistId', 'NameTitle', 'column 4', ''];
  expect([...names, ...lookalikes].filter(fieldNamedBy)).toEqual([]);
});

it('takes a vaguer name only for want of a plain one, and puts the main title first', () => {
  const columns = (names: string[]) => fieldsAmong(names).map(({ field, column }) => `${field}=${column}`);
  expect(columns(['Name', 'Subtitle', 'Title', 'Year', 'Date'])).toEqual([
    'title=Title',
    'title=Subtitle',
    'date=Date',
  ]);
  expect(columns(['Name', 'Year'])).toEqual(['title=Name', 'date=Year']);
});

it('reads a language off a name', () => {
  const names = ['Opis (ang.)', 'nazev_cz', 'dc.title[en_US]', 'title', 'made_it'];
  expect(names.map(languageNamedBy)).toEqual(['en', 'cs', 'en', undefined, undefined]);
});

it.each([
  [['id', 'accession_number'], 'accession_number'],
  [['ObjectID', 'ObjectNumber'], 'ObjectNumber'],
  [['Lp.', 'Tytuł', 'NR INW'], 'NR INW'],
  [['Sygnatura', 'localId'], 'localId'],
  [['dc.identifier', 'filename'], 'filename'],
  [['filename', 'identifier'], 'identifier'],
  [['photo_id', 'title'], 'photo_id'],
  [['title', 'artist_id'], undefined],
  [['Lp.', 'Tytuł'], undefined],
])('finds among %j the ID column %s', (names, id) => {
  expect(idColumnAmong(names)).toBe(id);
});
