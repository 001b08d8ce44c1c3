// The words of a personal name that are neither surname nor forename. All are folded.

const setOf = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** They stand before the forenames. */
export const TITLES =
  setOf(`sir dame lord lady count countess comte comtesse baron baroness prince princess hon rev revd
  reverend dr prof professor mr miss ms captain capt colonel col major general admiral lt lieutenant hr hrabia hrabina
  ks ksiadz ksiaze bp inz mgr gen`);

export const HONOURS = setOf('bt om obe cbe mbe kbe dbe ch ra ara pra frs esq sj');

export const PARTICLES = setOf('de del della der den des di da do dos du la le van von ten ter zu af the');

/** What tells relatives of one name apart. "Mrs John Richmond" is not John Richmond either. */
export const GENERATIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    elder: 'senior sr snr sen elder starszy starszego pere i',
    younger: 'junior jr jnr jun younger mlodszy mlodszego fils ii',
    third: 'iii',
    fourth: 'iv',
  }).flatMap(([generation, words]) => words.split(' ').map((word) => [word, generation])),
);

/** They may follow a name, and say nothing against its being that person's. */
export const OCCUPATIONS = setOf(`artist painter sculptor engraver printmaker photographer architect designer composer
  author writer poet artysta artystka malarz malarka rzezbiarz rzezbiarka grafik rytownik fotograf architekt kompozytor
  autor autorka pisarz pisarka poeta poetka`);

/** With one of these, a text speaks of somebody near the one it names, or is not sure of them. */
export const ATTRIBUTION = new RegExp(
  String.raw`\b(?:(?:and|with|in|by|or|i) )?(?:(?:the|a|his|her|formerly|doubtfully|prints?|copy) )?(?:${[
    'after|attributed|attrib|attr|ascribed|possibly|probably|pseudo|mrs|assistants?|other artists|others',
    'school|circle|followers?|manner|style|studio|workshop|pupils?|imitator|copy',
    'wedlug|wg|szkola|szkoly|krag|kregu|warsztat|warsztatu|pracownia|nasladowca|uczen|kopia|przypisywan[yae]',
  ].join('|')})\b(?: (?:of|to)\b)?`,
  'g',
);
