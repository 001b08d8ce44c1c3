import { BUILT_IN_PREFIX, Format } from '#libs/formats';
import { node, textOf } from '#libs/rdf';
import { isActive, type JsonObject, type RegisteredFormat, type Registry, schemeIriOf } from '#libs/vault';
import { DUMP_OF_VOCABULARIES, dumpIriOf, vocabulariesIriOf } from '../iris.js';
import { schemeQuads } from '../schemes.js';
import { about, type Description, english, instant, named, OWN_PREFIXES } from '../statements.js';
import { wordingOf } from './elements.js';
import { FormatTerms, type Terms } from './format-terms.js';
import { linkTermsOf } from './link-terms.js';
import { formatNamedIn, LINKS_VOCABULARY, TermNames } from './names.js';
import { Vocabulary } from './vocabulary.js';

type Source = Pick<Registry, 'baseUrl' | 'formats' | 'schemes'>;

const built = new WeakMap<readonly RegisteredFormat[], Vocabulary>();

/** Those of the formats, and that of the types of link. Each is made when it is first needed. */
export function* vocabulariesIn(registry: Source): Generator<Vocabulary> {
  for (const name of [LINKS_VOCABULARY, ...registry.formats.keys()]) {
    const vocabulary = vocabularyOf(name, registry);
    if (vocabulary) yield vocabulary;
  }
}

/** Nothing, unless the IRI is that of a term, a vocabulary or the list of them. */
export function describeVocabulary(iri: string, registry: Source): Description | undefined {
  const { baseUrl } = registry;
  if (iri !== vocabulariesIriOf(baseUrl))
    return vocabularyOf(formatNamedIn(iri, baseUrl) ?? '', registry)?.describe(iri);

  const all = [...vocabulariesIn(registry)];
  const schemes = [...registry.schemes.values()];
  const list = about(iri, {
    'rdf:type': named('dcmitype:Collection'),
    'rdfs:label': english('Vocabularies'),
    'dcterms:hasPart': [...all.map((each) => each.iri), ...schemes.map(({ name }) => schemeIriOf(baseUrl, name))].map(
      node,
    ),
    'rdfs:seeAlso': node(dumpIriOf(baseUrl, DUMP_OF_VOCABULARIES)),
  });
  const heads = [...all.flatMap(({ head }) => head), ...schemes.flatMap((scheme) => schemeQuads(baseUrl, scheme))];
  return { iri, quads: [...list, ...heads], prefixes: OWN_PREFIXES };
}

function vocabularyOf(name: string, { baseUrl, formats }: Source): Vocabulary | undefined {
  const names = new TermNames(baseUrl, name);
  if (name === LINKS_VOCABULARY)
    return new Vocabulary(
      names,
      { 'rdfs:label': english('Links between objects, and between entities') },
      linkTermsOf(names),
    );

  const versions = formats.get(name);
  if (!versions) return undefined;
  const known = built.get(versions);
  const vocabulary = known?.iri === names.vocabulary ? known : vocabularyOfFormat(names, versions);
  built.set(versions, vocabulary);
  return vocabulary;
}

function vocabularyOfFormat(names: TermNames, versions: readonly RegisteredFormat[]): Vocabulary {
  const { format } = names;
  // Each version counts as it was when it was the newest, so that no term that was once published is lost.
  const allActive = versions.map((version) => ({ ...version, switchedAt: [] }));
  const earlier = versions.flatMap((_, index) => [...termsOf(names, allActive.slice(0, index + 1))]);

  const { schema = {}, version } = versions.findLast(isActive) ?? versions.at(-1) ?? {};
  const { title = format, description } = wordingOf([schema]);
  const language = languageOf(format, schema);
  const times = versions.flatMap(({ registeredAt, switchedAt = [] }) => [registeredAt, ...switchedAt]).sort();
  const heading = {
    'rdfs:label': textOf(title, language),
    'dcterms:description': description ? textOf(description, language) : undefined,
    'dcterms:source': node(names.schema),
    'dcterms:issued': instant(times[0]),
    'dcterms:modified': instant(times.at(-1)),
    'owl:versionInfo': textOf(String(version)),
  };
  return new Vocabulary(names, heading, termsOf(names, versions), new Map(earlier));
}

/** Those of the newest active version, without what any version marks private. */
function termsOf(names: TermNames, versions: readonly RegisteredFormat[]): Terms {
  const format = new Format(names.format, versions);
  const schema = format.activeSchema;
  return schema
    ? new FormatTerms(names, languageOf(names.format, schema), schema, format.publicPaths()).terms
    : new Map();
}

/** "und" is the tag for a language that is not known. */
function languageOf(format: string, schema: JsonObject): string {
  return textOf('', schema['x-language']).language || (format.startsWith(BUILT_IN_PREFIX) ? 'en' : 'und');
}
