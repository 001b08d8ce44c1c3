import { cut } from '#libs/words';
import { firstBytes, gistOf } from '../content.js';
import { type Entry, type Reader, type Source, UnreadableFile } from '../reader.js';
import { Concepts } from './concepts.js';
import { Graph, idsOf, RDF, SKOS } from './graph.js';
import { DESCRIPTIONS, TITLES } from './properties.js';
import { beginsAsTurtle, isTurtle } from './recognition.js';
import { Wording } from './wording.js';

const LONGEST = { title: 200, description: 2000 };

/** SKOS in RDF/XML cannot be told from a file's head: see `isSkos`. */
export const skosReader: Reader = {
  names: ['skos'],
  recognises: beginsAsTurtle,
  open: (source, { encoding }) =>
    Promise.resolve({ options: { format: 'skos', encoding }, entries: () => entriesOf(source, encoding) }),
};

async function* entriesOf(source: Source, encoding: string | undefined): AsyncGenerator<Entry> {
  const isXml = /^<(\?|!|[\w.:-]+\s)/.test(gistOf(await firstBytes(source))) && !(await isTurtle(source));
  // Few imports need these parsers, and every start of the server would pay for them.
  const read = isXml ? (await import('./rdf-xml.js')).readRdfXml : (await import('./turtle.js')).readTurtle;
  const graph = new Graph();
  const warning = await read(source, graph, encoding);
  const wording = new Wording(graph);
  const concepts = new Concepts(graph, wording);
  if (concepts.count === 0)
    throw new UnreadableFile(`this RDF describes no concept: nothing in it is a <${SKOS}Concept>.`);

  yield { choice: `read as SKOS in ${isXml ? 'RDF/XML' : 'Turtle'}.` };
  if (warning) yield { warning };
  yield { vocabulary: vocabularyOf(graph, new Wording(graph)) };
  yield* concepts.entries();
}

/** Of several schemes, the first speaks for the file. English is taken before other languages. */
function vocabularyOf({ resources }: Graph, wording: Wording): Entry['vocabulary'] {
  const scheme = [...resources.values()].find((each) => idsOf(each, `${RDF}type`).includes(`${SKOS}ConceptScheme`));
  const textOf = (properties: readonly string[], longest: number): string | undefined => {
    const texts = properties.flatMap((property) => wording.textsOf(scheme, [property]));
    const chosen = texts.find(({ lang }) => lang?.split('-')[0] === 'en') ?? texts[0];
    return chosen && cut(chosen.value.replace(/\s+/g, ' '), longest);
  };
  return { title: textOf(TITLES, LONGEST.title), description: textOf(DESCRIPTIONS, LONGEST.description) };
}
