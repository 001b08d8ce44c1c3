/** From this score up, a match is taken to be right. At most one finding for a text reaches it. */
export const CONFIDENT = 0.9;

export interface Finding {
  readonly id: string;
  /** From 0 to 1. */
  readonly score: number;
  /** In words for a curator. */
  readonly reason: string;
  /** Whether the text is one of the term's keys or names as it stands. */
  readonly isLiteral: boolean;
  /** Whether it is literal and confident. */
  readonly isExact: boolean;
}

/** How well a term fits, if it were the only one. */
export interface Fit extends Omit<Finding, 'isExact'> {
  /** Whether being literal settles it. It does not for a person, whose namesake may only be written otherwise. */
  readonly isDecisive: boolean;
}

/** A rival within this of the best fits as well as it does. */
const MARGIN = 0.035;
const UNSURE = 0.89;
const TIED = 0.8;

/** The best first. */
export function ranked(fits: readonly Fit[]): Finding[] {
  const sorted = fits.toSorted(
    (a, b) => b.score - a.score || Number(b.isDecisive) - Number(a.isDecisive) || (a.id < b.id ? -1 : 1),
  );
  const [best] = sorted;
  if (!best) return [];
  const isRival = (fit: Fit): boolean =>
    best.isDecisive ? fit.isDecisive || fit.isLiteral : best.score - fit.score < MARGIN;
  const rivals = best.score >= CONFIDENT ? sorted.filter((fit) => fit !== best && isRival(fit)).length : 0;

  return sorted.map((fit) => {
    const { id, isLiteral } = fit;
    const isTied = rivals > 0 && (fit === best || isRival(fit));
    const isOutdone = !isTied && fit !== best && fit.score >= CONFIDENT;
    const ceiling = rivals > 0 ? TIED : fit === best ? 1 : UNSURE;
    const score = Math.floor(Math.min(fit.score, ceiling) * 100 + 1e-6) / 100;
    const others = rivals === 1 ? 'Another term fits' : `${rivals} other terms fit`;
    const caveat = isTied ? ` ${others} as well.` : isOutdone ? ' Another term fits better.' : '';
    return { id, score, reason: fit.reason + caveat, isLiteral, isExact: isLiteral && score >= CONFIDENT };
  });
}
