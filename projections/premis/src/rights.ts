import { iriOf } from '#libs/rdf';
import { type Right, rightOf } from '#libs/rights';
import { type CoreValue, hashDiffOf, type HeritageObject, hubIdOf } from '#libs/vault';
import type { PremisRights } from './entities.js';

type Statement = Omit<PremisRights, 'id' | 'object'>;

const BASES: Readonly<Record<Right['kind'], PremisRights['basis']>> = {
  licence: 'license',
  statement: 'other',
  holder: 'other',
  restriction: 'institutional policy',
};

const WITHDRAWN: Statement = { basis: 'institutional policy', text: 'Withdrawn from public view', forbids: true };
const RESTRICTED: Statement = { ...WITHDRAWN, text: 'Restricted to its institution' };

/** Those in force today. A statement's ID comes from its object and its words, so it lasts as long as they do. */
export function rightsOf({ id: object, core, withdrawn, restriction }: HeritageObject): PremisRights[] {
  const statements = [
    ...(core.rights ?? []).map(statementOf),
    ...(withdrawn ? [WITHDRAWN] : []),
    ...(restriction ? [RESTRICTED] : []),
  ];
  const byId = new Map(statements.map((statement) => [hubIdOf('rights', object, hashDiffOf(statement)), statement]));
  return [...byId].map(([id, statement]) => ({ id, object, ...statement }));
}

function statementOf(value: CoreValue): Statement {
  const { kind, iri, copyright } = rightOf(value);
  return {
    basis: copyright ? 'copyright' : BASES[kind],
    text: kind === 'holder' ? `Rights holder: ${value.value}` : value.value,
    iri: iriOf(iri)?.value,
    copyrightStatus: copyright,
  };
}
