type Case = 'genitive' | 'dative' | 'accusative' | 'instrumental' | 'locative';

/** How a name ends, how a form of it ends, and the cases that this form can be. All are folded, so ą is a and ę is e. */
const ENDINGS: readonly (readonly [name: RegExp, form: RegExp, cases: readonly Case[]])[] = [
  [/[^aeiouy]$/, /a$/, ['genitive', 'accusative']],
  [/[^aeiouy]$/, /owi$/, ['dative']],
  [/[^aeiouy]$/, /em$/, ['instrumental']],
  [/[^aeiouy]$/, /(?:ie|le|ze|u)$/, ['locative']],
  [/a$/, /(?:[iy]|ej)$/, ['genitive', 'dative', 'locative']],
  [/o$/, /[iy]$/, ['genitive']],
  [/[ao]$/, /e$/, ['dative', 'accusative', 'locative']],
  [/o$/, /a$/, ['instrumental']],
  [/[eiy]$/, /ego$/, ['genitive', 'accusative']],
  [/[eiy]$/, /emu$/, ['dative']],
  [/[eiy]$/, /[eiy]m$/, ['instrumental', 'locative']],
];

/** Whether all the words of a text stand in one case. "Jana Matejki" does; "Maria Rossi" is no case of Mario Rosso. */
export function shareCase(pairs: readonly { readonly ours: string; readonly theirs: string }[]): boolean {
  const [first = [], ...others] = pairs.map(({ ours, theirs }) =>
    ENDINGS.flatMap(([name, form, cases]) => (name.test(theirs) && form.test(ours) ? cases : [])),
  );
  return first.some((each) => others.every((cases) => cases.includes(each)));
}
