// Europeana wants one statement from its list. It is never more open than anything that the description says.
import { CC0, PUBLIC_DOMAIN, rightOf, standardRightOf, statementIriOf } from '#libs/rights';
import { about, type Statement } from './statements.js';
import { COPY_RIGHTS } from './terms.js';

const IN_COPYRIGHT = statementIriOf('InC');
const NOT_EVALUATED = statementIriOf('CNE');
/** Those of RightsStatements.org that Europeana takes. */
const LISTED = ['InC', 'InC-EDU', 'InC-OW-EU', 'NoC-NC', 'NoC-OKLR', 'CNE'].map(statementIriOf);

const RESERVED = /all rights reserved|wszelkie prawa zastrzeżone|europeana\.eu\/rights\/rr-/i;
const OF_DESCRIPTION = /metada(ta|n)|\brecord/i;
const CLAIMS_COPYRIGHT = /©|^\(c\)|^copyright:? (?!not |undetermined|unknown|status|free|expired)/i;

export function edmRightsOf(statements: readonly Statement[]): string {
  const ofObject = statements.filter(({ qualifier = '' }) => !OF_DESCRIPTION.test(qualifier));
  const said = about(ofObject, 'edm:rights', 'dc:rights', COPY_RIGHTS).map((each) => ({
    ...each,
    right: rightOf(each),
    standard: [each.iri, each.value].flatMap((text) => standardOf(text ?? '') ?? []),
  }));
  const standards = new Set(said.flatMap(({ standard }) => standard));
  if (standards.has(IN_COPYRIGHT)) return IN_COPYRIGHT;

  // Terms that cannot be named may be stricter than any that can.
  const isUnclear = said.some(
    ({ property, right: { kind }, standard }) =>
      standard.length === 0 && (property === 'edm:rights' || kind === 'licence' || kind === 'restriction'),
  );
  const conditions = [...standards].filter((each) => each !== CC0.iri && each !== PUBLIC_DOMAIN.iri);
  const [condition] = conditions;
  if (condition) return conditions.length === 1 && !isUnclear ? condition : NOT_EVALUATED;

  // Only the holder of a copyright can waive it, so CC0 and a claim to one agree.
  if (standards.has(CC0.iri)) return isUnclear ? NOT_EVALUATED : CC0.iri;
  if (said.some(({ value }) => CLAIMS_COPYRIGHT.test(value.trim()))) return IN_COPYRIGHT;
  return standards.has(PUBLIC_DOMAIN.iri) && !isUnclear ? PUBLIC_DOMAIN.iri : NOT_EVALUATED;
}

/** A licence without a version cannot be named. */
function standardOf(written: string): string | undefined {
  if (RESERVED.test(written)) return IN_COPYRIGHT;
  const { iri, copyright } = standardRightOf(written) ?? {};
  if (!iri?.includes('rightsstatements.org') || LISTED.includes(iri)) return iri;
  return copyright === 'copyrighted' ? IN_COPYRIGHT : NOT_EVALUATED;
}
