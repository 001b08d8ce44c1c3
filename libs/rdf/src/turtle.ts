import { DataFactory, type Literal, type NamedNode, Parser, type Term } from 'n3';
import { whyUnstorable } from '#libs/vault';
import { splitAtName } from '#libs/xml';
import { iriOf, node, PREFIXES, textOf } from './terms.js';

export type Triple = readonly [NamedNode, NamedNode, NamedNode | Literal];

/** Of the names in the namespaces of RDF and XML themselves, RDF/XML allows few as predicates. */
const RESERVED =
  /^(rdf:|http:\/\/www\.w3\.org\/1999\/02\/22-rdf-syntax-ns#)(?!(type|value|first|rest)$)|^http:\/\/www\.w3\.org\/2000\/xmlns\//;

/** RDF/XML writes a predicate as an element, so it must end in a name. */
export const canBePredicate = (iri: string): boolean => !RESERVED.test(iri) && !!splitAtName(iri);

const MOST = { characters: 2 ** 20, triples: 10_000, bases: 20, inIri: 2000, inAllIris: 8 * 2 ** 20 };

/** A long prefix or base makes a short text stand for gigabytes, so the IRIs are counted as the parser makes them. */
function parserFor(turtle: string, baseIRI: string): Parser {
  if (turtle.length > MOST.characters) throw new Error('it is longer than 1 MiB');
  if ((turtle.match(/base\s*[<#]/gi)?.length ?? 0) > MOST.bases)
    throw new Error(`it sets more than ${MOST.bases} bases`);
  let characters = 0;
  const namedNode = (iri: string): NamedNode => {
    if (iri.length > MOST.inIri) throw new Error(`an IRI is longer than ${MOST.inIri} characters`);
    if ((characters += iri.length) > MOST.inAllIris) throw new Error('its IRIs come to more than 8 MiB');
    return node(iri);
  };
  return new Parser({ format: 'text/turtle', baseIRI, factory: { ...DataFactory, namedNode } as typeof DataFactory });
}

/**
 * The triples of someone's Turtle. Throws unless every syntax that the vault writes can carry them all.
 *
 * @param blankPrefix begins the IRIs that blank nodes get, which are the same each time
 */
export function triplesIn(turtle: string, baseIri: string, blankPrefix: string): Triple[] {
  const blanks = new Map<string, NamedNode>();
  const named = ({ termType, value }: Term): NamedNode => {
    if (termType === 'BlankNode' && !blanks.has(value)) blanks.set(value, node(`${blankPrefix}${blanks.size + 1}`));
    const found =
      termType === 'BlankNode' ? blanks.get(value) : termType === 'NamedNode' && !whyUnstorable(value) && iriOf(value);
    if (!found) throw new Error(`<${value}> cannot stand as an IRI`);
    return found;
  };
  const literal = ({ value, language, datatype }: Literal): Literal => {
    const whyNot = whyUnstorable(value);
    if (whyNot) throw new Error(`a literal ${whyNot}`);
    const isPlain = language !== '' || datatype.value.startsWith(PREFIXES.rdf);
    return isPlain ? textOf(value, language) : DataFactory.literal(value, named(datatype));
  };

  const quads = parserFor(turtle, baseIri).parse(turtle);
  if (quads.length > MOST.triples) throw new Error(`it has more than ${MOST.triples} triples`);
  return quads.map(({ subject, predicate, object }) => {
    if (!canBePredicate(predicate.value)) throw new Error(`RDF/XML cannot write <${predicate.value}> as a predicate`);
    return [named(subject), named(predicate), object.termType === 'Literal' ? literal(object) : named(object)];
  });
}
