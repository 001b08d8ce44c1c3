// Lists of names, separated by commas. Case, diacritics, spaces and punctuation make no difference.

/** What `--map` can fill in an entity, and the usual names of its columns, the best first. */
export const USUAL_COLUMNS = {
  name: `preferred name, authorized name, authorised name, authorized form of name, pref label, preferred label,
    preferred term, heading, nazwa preferowana, hasło, name, display name, full name, nazwa, imię i nazwisko,
    nazwisko i imię, term, termin, concept, pojęcie, label, etykieta, place name, toponym, organisation name,
    organization name, nazwa instytucji, nazwa miejscowości`,
  surname: 'surname, last name, family name, nazwisko',
  forename: 'forename, forenames, first name, first names, given name, given names, imię, imiona',
  variant: `variant, variants, variant name, variant names, alt label, alt labels, alternative name, alternative names,
    alternate name, alternate names, other name, other names, alias, aliases, aka, also known as, synonym, synonyms,
    use for, pseudonym, pseudonyms, acronym, sort name, alpha sort, wariant, warianty, warianty nazwy, nazwa wariantowa,
    nazwy wariantowe, inne nazwy, synonim, synonimy, pseudonim, pseudonimy, termin odrzucony, skrót`,
  rules: 'rules, rule set, zasady',
  class: 'class, entity type, constituent type, agent type, type, kind, klasa, typ, rodzaj',
  subclass: 'subclass, subtype, podklasa, podtyp',
  dates: `dates, life dates, lifespan, display date, dates of existence, daty, daty życia, lata życia, period, okres`,
  born: `date of birth, birth date, born, dob, data urodzenia, year of birth, birth year, rok urodzenia, birth, urodzony,
    data ur, rok ur, founded, established, data założenia, rok założenia, begin date, start date`,
  died: `date of death, death date, died, data śmierci, data zgonu, year of death, death year, rok śmierci, rok zgonu,
    death, zmarły, data zm, rok zm, dissolved, data likwidacji, rok likwidacji, end date`,
  birthPlace: 'place of birth, birth place, born in, miejsce urodzenia, miejsce ur, place of foundation',
  deathPlace: 'place of death, death place, died in, miejsce śmierci, miejsce zgonu, miejsce zm',
  gender: 'gender, sex, płeć',
  url: 'url, website, web site, web page, homepage, link, www, strona www, adres url, wikipedia',
  uri: 'uri, iri, same as',
  viaf: 'viaf, viaf id, viaf uri, viaf url',
  isni: 'isni, isni id, isni uri, isni url',
  orcid: 'orcid, orcid id, orcid uri, orcid url',
  geonames: 'geonames, geonames id, geoname id, geonames uri, geonames url',
  wikidata: 'wikidata, wikidata id, wikidata qid, wiki qid, qid, wikidata uri, wikidata url',
  ulan: 'ulan, ulan id',
  gnd: 'gnd, gnd id',
  latitude: 'latitude, lat, szerokość geograficzna, szer geogr',
  longitude: 'longitude, lon, long, lng, długość geograficzna, dł geogr',
  broader: `broader, broader term, broader id, broader concept, bt, parent, parent id, parent term, termin nadrzędny,
    termin szerszy, nadrzędny, id nadrzędnego`,
  related: 'related, related term, related terms, related id, see also, rt, termin skojarzony, zobacz też',
  classification: 'occupation, occupations, profession, nationality, category, zawód, narodowość, kategoria',
  characterisation: 'characterisation, characterization, short description, charakterystyka',
  history: 'biography, bio, history, description, biografia, biogram, życiorys, historia, opis',
  note: 'note, notes, public note, public notes, scope note, definition, nota, nota zakresowa, notatka, definicja',
  privateNote: 'private note, private notes, internal note, internal notes, uwagi wewnętrzne',
  source: 'source, sources, bibliography, źródło, źródła, bibliografia',
  picture: 'picture, image url, portrait url, zdjęcie',
} as const;

export type EntityField = keyof typeof USUAL_COLUMNS;

export const ENTITY_FIELDS = Object.keys(USUAL_COLUMNS) as EntityField[];

/** Each is named after its scheme. */
export const IDENTIFIER_FIELDS = [
  'uri',
  'viaf',
  'isni',
  'orcid',
  'geonames',
  'wikidata',
  'ulan',
  'gnd',
  'url',
] as const;

/** Those whose cells `--split` parts. */
export const LIST_FIELDS: readonly EntityField[] = [
  'variant',
  'broader',
  'related',
  'classification',
  'source',
  ...IDENTIFIER_FIELDS,
];

/** Those that take one column. */
export const SINGLE_FIELDS: readonly EntityField[] = [
  'surname',
  'forename',
  'rules',
  'class',
  'subclass',
  'dates',
  'birthPlace',
  'deathPlace',
  'latitude',
  'longitude',
  'characterisation',
  'picture',
];
