import type { CoreField } from '#libs/vault';

// Lists of names, separated by commas. Case, diacritics, spaces and punctuation make no difference.

const INVENTORY_NUMBERS = `
  accession number, accession num, accession no, accession nr, acc no, acno, object number, object no, object num,
  inventory number, inventory no, inventory nr, inv no, inv nr, museum number, registration number,
  numer inwentarzowy, numer inwentarza, nr inwentarzowy, nr inwentarza, nr inwent, nr inw, numer inw, nr inw muz,
  numer obiektu, nr obiektu, inventární číslo, inv č, Inventarnummer, Inventar-Nr, Objektnummer, objectnummer,
  numéro d'inventaire, n° d'inventaire, numéro inventaire, reference code, sygnatura, sygn`;

const SHELF_MARKS = `
  reference number, ref no, catalogue number, catalog number, cat no, numer katalogowy, nr katalogowy, nr kat,
  numer ewidencyjny, nr ewidencyjny, nr ewid, shelfmark, call number, Signatur, signatura, cote`;

/** These come after the other titles, wherever their columns stand. */
export const LESSER_TITLES = `
  subtitle, podtytuł, podnázev, Untertitel, sous-titre, alternative title, title alternative, other title,
  foreign title, wariant tytułu, dcterms alternative`;

/** Single words. A heading that has one of them tells of a person. */
export const PERSONAL_DETAILS = `
  donor, donors, donated, lender, depositor, vendor, address, postcode, email, mail, phone, telephone, surname,
  darczyńca, darczyńcy, ofiarodawca, ofiarodawcy, adres, telefon, nazwisko`;

/** Names that a mere count of the rows also goes by. */
export const BARE_NUMBERS = 'number, numer, nr, no, Nummer, číslo, numéro';

/**
 * The best first. An institution's own number outlives the key that its database gives a row. Dublin Core's identifier
 * is optional and repeatable, so it comes after even the name of a file.
 */
export const ID_NAMES: readonly string[] = [
  'local id, local identifier, identyfikator lokalny, legacy id',
  INVENTORY_NUMBERS,
  'id, object id, record id, item id, id obiektu, id rekordu, identifier, identyfikator, identifiant, identifikátor',
  'unique id, uuid, guid, pid, priref, system number, record number, control number, item number, numer rekordu',
  SHELF_MARKS,
  'file name, nazwa pliku, dc identifier, dcterms identifier, Dublin Core identifier, dc identifier uri, handle, doi',
];

/**
 * For each field, its names in groups. Every column of the first group fills the field. A later group counts only if
 * the table has no column of an earlier one.
 *
 * The core is public, so names that may well head something private are left out: location, source, provenance,
 * owner, credit line, notes, value, and dates of acquisition.
 */
export const FIELD_NAMES: Readonly<Record<CoreField, readonly string[]>> = {
  title: [
    `title, titles, main title, object title, display title, primary title, original title, unit title, tytuł,
     tytuł obiektu, tytuł pracy, tytuł dzieła, tytuł oryginalny, tytuł jednostki, nazwa/tytuł, tytuł/nazwa,
     název original, název, Titel, titre, título, titolo, ${LESSER_TITLES}`,
    'name, display name, item name, nazwa, nazwa obiektu, nazwa przedmiotu, nazwa zabytku, Bezeichnung, désignation',
    'object name, objname, label, caption, object, obiekt, przedmiot',
  ],
  creator: [
    `creator, creators, artist, artists, artist name, artist display name, artist/maker, maker, makers, primary maker,
     author, authors, contributor author, photographer, painter, sculptor, designer, manufacturer, composer, autor,
     autorzy, autorka, twórca, twórcy, artysta, wytwórca, wytwórnia, autor/wytwórnia, autor/wytwórca, twórca/wytwórnia,
     fotograf, tvůrce, Künstler, Urheber, Verfasser, Hersteller, auteur, artiste, créateur, event actors`,
  ],
  contributor: [
    `contributor, contributors, editor, translator, illustrator, engraver, printer, współtwórca, współautor, redaktor,
     tłumacz, ilustrator, drukarz, přispěvatel, Mitwirkende, Herausgeber, contributeur`,
  ],
  publisher: ['publisher, publishers, wydawca, wydawnictwo, vydavatel, nakladatel, Verlag, éditeur'],
  date: [
    `date, date text, display date, dated, dating, object date, date created, created, creation date, date made,
     production date, date of creation, date of production, date issued, issued, publication date,
     date of publication, unit date, event dates, data, datowanie, data powstania, czas powstania, data wykonania,
     data wydania, data publikacji, daty skrajne, datace, datum, Datierung, datation, date de création`,
    `year, year made, year created, publication year, year of publication, rok, rok powstania, rok wykonania,
     rok wydania, rok vydání, Jahr, Erscheinungsjahr, année`,
    'dates, daty, start year, date begin, begin date, start date, earliest date, production date start, data od, rok od',
  ],
  place: [
    `place, places, place made, place of origin, place of creation, place of production, production place,
     place of publication, publication place, spatial, coverage spatial, miejsce, miejsce powstania, miejsce wykonania,
     miejsce wydania, místo vzniku, místo vydání, Entstehungsort, Herstellungsort, Erscheinungsort, lieu de création,
     place access points`,
  ],
  description: [
    `description, descriptions, brief description, short description, physical description, description abstract,
     abstract, summary, scope and content, opis, opis obiektu, opis przedmiotu, streszczenie, abstrakt, popis, anotace,
     Beschreibung, résumé, descrip`,
  ],
  identifier: [
    `${INVENTORY_NUMBERS}, identifier, identifiers, identifier uri, identyfikator, identyfikator zasobu, isbn, issn, doi`,
  ],
  type: [
    `type, object type, resource type, item type, work type, classification, object name, objname, kind, genre, typ, typ obiektu,
     typ zasobu, rodzaj, rodzaj obiektu, klasyfikacja, gatunek, typ publikace, žánr, Objekttyp, Objektart, Gattung`,
    'category, kategoria, kategorie, catégorie',
  ],
  subject: [
    `subject, subjects, subject headings, keyword, keywords, topic, topics, tags, temat, tematy, tematyka, tagi,
     słowa kluczowe, słowo kluczowe, temat i słowa kluczowe, hasła przedmiotowe, hasło przedmiotowe, klíčová slova,
     Schlagwort, Schlagwörter, Schlagworte, sujet, mots-clés, subject access points`,
  ],
  language: ['language, languages, language iso, lang, język, języki, jazyk, jazyky, Sprache, langue'],
  rights: [
    `rights, rights statement, copyright, licence, license, access rights, prawa, prawa autorskie, licencja, práva,
     Rechte, Lizenz, droits`,
  ],
  format: [
    `format, medium, media, material, materials, technique, techniques, materiał, materiały, tworzywo, technika,
     materiał/technika, technika/materiał, materiał i technika, Technik, matériaux, dimensions, measurements, extent,
     format extent, format medium, extent and medium, wymiary, rozměry, Maße`,
  ],
  source: ['dc source, dcterms source, Dublin Core source'],
  relation: ['relation, is part of, relation is part of, powiązania, relacja'],
  coverage: ['coverage, temporal, coverage temporal, zakres'],
};

/** How headings name a language, as in `title_en` and `Opis (ang.)`, and its tag. */
export const LANGUAGE_SUFFIXES: Readonly<Record<string, string>> = {
  en: 'en, eng, ang, english, en us, en gb',
  pl: 'pl, pol, polish, pl pl',
  cs: 'cs, cz, cze, ces',
  de: 'de, ger, deu, niem',
  fr: 'fr, fre, fra',
  es: 'es, spa',
  it: 'it, ita',
  nl: 'nl',
  ru: 'ru, rus',
  sk: 'sk',
};
