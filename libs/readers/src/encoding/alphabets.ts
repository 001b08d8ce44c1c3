/** The letters beyond ASCII of each language, the most frequent first. Those after the space are rare. */
export const ALPHABETS: Readonly<Record<string, string>> = {
  Polish: 'łęóążśćń ź',
  Czech: 'íáěéýřžčšůú ňťóď',
  Slovak: 'áíýčéžšúľťô óňäďĺŕ',
  Hungarian: 'áéöóőíüú ű',
  'Croatian and Slovene': 'čšžćđ',
  Romanian: 'ăţşîâ',
  German: 'üäöß é',
  French: 'éèàêçôâî ûùïœëü',
  Spanish: 'óíáéñú ü',
  Catalan: 'óàéíèçòú ïü',
  Portuguese: 'ãçáéíóêõú àâô',
  Italian: 'àèòùéì',
  Dutch: 'ëéï öèüó',
  'Danish and Norwegian': 'åøæ é',
  'Swedish and Finnish': 'äöå é',
  Icelandic: 'ðáíóæö þúéý',
  Estonian: 'äõüö šž',
  Lithuanian: 'ėšųžįąūčę',
  Latvian: 'āīēšūņļžķ čģ',
  Turkish: 'ıüşçğö âî',
  Russian: 'оеаинтсрвлкмдпуяыьгзбчйхжшюц щэфъё',
  Ukrainian: 'оанивітерскдлумпязьбгчхцйюжшї єщфґ',
  Belarusian: 'аніырсклеувтдмяопзўцьгбйчхэшжю ёф',
  Bulgarian: 'аеоинтрсвлкдпмзъягубчцйжщхш фюь',
  Serbian: 'аиоенрстјвудкмплзгбшчцћњж хљфђџѓќ',
  Greek: 'αοτιενρσκπμςυηλίόάέγδήωχύθφώβ ξζψϊΐϋ',
  Hebrew: 'יוהלארתבמשנעםדקחפסכןגטצז ךףץ',
  Arabic: 'اليمونرتبةعدفهسقكأحجشطصىخإثضزذغ ئءظآؤ',
};

/**
 * Where a letter hardly ever stands in a word, in lower case. Most are what is left when two code pages have a letter
 * each at one byte, such as ń and ñ, č and è, or ř and ø.
 */
export const UNLIKELY_SPELLINGS: readonly RegExp[] = [
  /^[ąęńěůňðğ]/u,
  /ń[aeiouáéíó]|[^aeiouyóąę]ń/u,
  /[šžľť].*(w|[csr]z)|(w|[csr]z).*[šžľť]|[^aeiouyáéíěůlrv]š[cdgrz]|^[bcdfghklmnrsz]š[^aeiouáéí]/u,
  /[^aeiouyáéíěůúý]ř[^aeiouáéíěů]|ičr|č(me|re|ne|te|ce|se|ve)s?$/u,
  /ñ(?![aeiouáéíóúü])/u,
  /[bdfgmpstvzh]č[^aeiouyáéíěůúý]|[cfghklrsz]ě|[cdhnlz]ř[^aeiouáéí]/u,
  /[aeiouáéíó]ŕ|ŕ(?![bcčdhkmnpsštvzž])|[aeiouáéíó]ĺ|ĺ(?![bcčdhkmnpsštvzž])/u,
  /ø[aeiouáéíù]|[aeiouáíé]ø|[aeiouóąę]æ$/u,
  /ì\p{L}|\p{L}{2}ù\p{L}|è[aeiouáíý]|[aeouáí]è|ò[aeouá]/u,
  /[aeo]ê|ê$|ê[dkz]|ę[fhmnqrv]|[uv]ę[st]|ăo|çő|çă/u,
  /^ý|ã(?![oeism]|$)|õ$|þ$|[aeiouă]þ/u,
  /œ(?![uidb])|ç$|ç[bdfgnprstv]/u,
  /ľ[aeiou]?[wó]|ą[aeiouy]|[^aeiouąęóy]ď\p{L}/u,
  /[ςםןךףץة]\p{L}|^[ьыъй][^оеа]|[аеиоуыэюя][ыь]/u,
];

/** Marks that text often holds, and where in a word. Any other is taken for the sign of a wrong code page. */
export const USUAL_MARKS = {
  anywhere: '\u00A0–—’…·×',
  atAnEdge: '„“”‘‚«»°§©®™•€£№½¼¾±¡¿´ºªµ،؛؟',
  afterUnit: '²³',
} as const;
