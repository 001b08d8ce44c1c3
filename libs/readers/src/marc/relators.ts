/** The commoner of the Library of Congress's relator codes. MODS and EAD use them too. */
const RELATORS = new Map(
  `abr abridger, act actor, adp adapter, aft author of afterword, anm animator, ann annotator, ant bibliographic antecedent,
  aqt author in quotations, arc architect, arr arranger, art artist, asn associated name, att attributed name,
  aui author of introduction, aus screenwriter, aut author, bjd bookjacket designer, bkd book designer, bnd binder,
  bsl bookseller, ccp conceptor, chr choreographer, cll calligrapher, clr colorist, cmm commentator, cmp composer,
  cnd conductor, cng cinematographer, col collector, com compiler, cov cover designer, cph copyright holder, cre creator,
  crp correspondent, ctb contributor, ctg cartographer, cur curator, cwt commentator for written text,
  dgg degree granting institution, dgs degree supervisor, dis dissertant, dnc dancer, dnr donor, dpc depicted,
  dpt depositor, drm draftsman, drt director, dsr designer, dst distributor, dte dedicatee, dto dedicator,
  dub dubious author, edc editor of compilation, edt editor, egr engraver, etr etcher, fmk filmmaker, fmo former owner,
  fnd funder, his host institution, hnr honoree, ill illustrator, ilu illuminator, inv inventor, isb issuing body,
  itr instrumentalist, ive interviewee, ivr interviewer, lbt librettist, ltg lithographer, lyr lyricist, mfr manufacturer,
  mus musician, nrt narrator, opn opponent, org originator, orm organizer, oth other, own owner, pat patron, pbl publisher,
  pht photographer, prf performer, prm printmaker, prn production company, pro producer, prt printer, rcp addressee,
  red redaktor, res researcher, rev reviewer, rps repository, sad scientific advisor, scl sculptor, scr scribe, sng singer,
  spk speaker, spn sponsor, srv surveyor, ths thesis advisor, trc transcriber, trl translator, tyg typographer,
  wac writer of added commentary, wam writer of accompanying material, wde wood engraver, win writer of introduction,
  wpr writer of preface, wst writer of supplementary textual content`
    .split(/,\s+/)
    .map((entry) => [entry.slice(0, 3), entry.slice(4)]),
);

const CREATING =
  /^(creator|author|joint author|artist|composer|photographer|cartographer|architect|sculptor|autor|verfasser(in)?|aut)\.?$/i;
const GIVING = /^(donor|depositor|darczyńca|ofiarodawca|dárce)\.?$/i;

/** The label for a code or its IRI. Any other text is given back as it is. */
export function relatorOf(written: string): string {
  const code = written.replace(/^https?:\/\/id\.loc\.gov\/vocabulary\/relators\//, '');
  return RELATORS.get(code.toLowerCase()) ?? written;
}

/** Where a name belongs, by its roles. A donor is not published. */
export function fieldOfAgent(roles: readonly string[], isMain: boolean): 'creator' | 'contributor' | undefined {
  if (roles.length > 0 && roles.every((role) => GIVING.test(role))) return undefined;
  return isMain || roles.some((role) => CREATING.test(role)) ? 'creator' : 'contributor';
}

/** The roles as one text, without that of a donor. */
export function roleOf(roles: readonly string[]): string {
  return [...new Set(roles)].filter((role) => !GIVING.test(role)).join(', ');
}
