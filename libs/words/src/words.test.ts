import { describe, expect, it } from 'vitest';
import { compareKeys, fold, languageCodeOf, loadInflector, sortKeyOf, tokensOf, wordsOf } from './index.js';

describe('inflection', async () => {
  const inflect = await loadInflector();
  const areForms = (a: string, b: string) => inflect(fold(a)).polish.has(fold(b)) || inflect(a).isEnglishForm(b);

  it.each(
    `książka/książek Kraków/Krakowie Warszawa/Warszawie Łódź/Łodzi Matejko/Matejki miasto/mieście kościół/kościele
    obraz/obrazów stół/stole ręka/ręce zamek/zamku polski/polskiej Wyspiański/Wyspiańskiego Mickiewicz/Mickiewicza
    malować/malował muzeum/muzeów Poznań/Poznaniu Gdańsk/Gdańsku Wisła/Wiśle rzeźba/rzeźbie koń/konie las/lesie
    Zakopane/Zakopanem list/listów Włochy/Włoch pies/psa wieś/wsi dzień/dnia człowiek/ludzie rok/lata dziecko/dzieci
    ship/ships painting/painted study/studies church/churches woman/women child/children`
      .split(/\s+/)
      .map((pair) => pair.split('/') as [string, string]),
  )('leads from %s to %s, and back', (a, b) => {
    expect([areForms(a, b), areForms(b, a)]).toEqual([true, true]);
  });

  it.each([
    ['książka', 'książę'],
    ['port', 'portret'],
    ['polski', 'niepolski'],
    ['turner', 'turn'],
    ['1850', '1850s'],
  ])('keeps %s apart from %s', (a, b) => {
    expect([areForms(a, b), areForms(b, a)]).toEqual([false, false]);
  });
});

it.each([
  ['Turner’s house, l’eau', ['turner', 'house', 'l', 'eau']],
  ['Du\u0308rer ﬁgure foto\u00ADgrafia', ['dürer', 'figure', 'fotografia']],
  ['abc茶碗 हिन्दी Київ', ['abc', '茶', '碗', 'हिन्दी', 'київ']],
  ['วัดไทย', ['วั', 'ด', 'ไ', 'ท', 'ย']],
])('splits %s into words', (text, words) => {
  expect(wordsOf(text)).toEqual(words);
});

it('says where a word stands', () => {
  expect(tokensOf('😀 Łódź')).toEqual([{ word: 'łódź', start: 3, end: 7 }]);
});

it.each([
  ['ŁÓDŹ', 'lodz'],
  ['Straße', 'strasse'],
  ['Ἀθῆναις', 'αθηναισ'],
  ['İstanbul', 'istanbul'],
  ['שָׁלוֹם', 'שלום'],
  ['كِتَاب', 'كتاب'],
  ['हिन्दी', 'हिन्दी'],
])('folds %s to %s', (text, folded) => {
  expect(fold(text)).toBe(folded);
});

it('sorts as the Polish collation of ICU does', () => {
  const titles = `Żaba,Źrebię,Zyta,Łódź,Lwów,Luty,Mapa,Ćma,Cyrk,Ósemka,Owoc,Śnieg,Szkic,Émile,Ezop,ząb,zbroja,zazdrość,
    Tom 10,Tom 9,Tom 9a,Tomasz,1920,Ωμέγα,Яблоко`.split(/,\s*/);
  expect(titles.toSorted((a, b) => compareKeys(sortKeyOf(a), sortKeyOf(b)))).toEqual(
    titles.toSorted(new Intl.Collator('pl', { numeric: true }).compare),
  );
  expect(sortKeyOf('[„Widok”]')).toBe(sortKeyOf('widok'));
});

it.each([
  [['pl', 'pol', 'Pol', 'PL', 'pl-PL', 'pl_PL', 'Polish', 'polski'], 'pl'],
  [['ger', 'deu', 'niemiecki'], 'de'],
  [['grc'], 'grc'],
  [['Old Church Slavonic (in part)'], 'Old Church Slavonic (in part)'],
])('takes %j for the language %s', (texts, code) => {
  expect(new Set(texts.map(languageCodeOf))).toEqual(new Set([code]));
});
