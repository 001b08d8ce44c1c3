import { compact } from '../compact.js';
import { CoreBuilder } from '../core-builder.js';
import { describeStatements } from '../dublin-core/description.js';
import { dublinCoreFindingOf } from '../dublin-core/dublin-core.js';
import { typesOf } from '../dublin-core/rdf-types.js';
import type { Statement } from '../dublin-core/statements.js';
import { select, type Shape, shaped } from '../rules/index.js';
import { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import type { Finding } from '../xml/standard.js';
import { Labelling } from './labelling.js';
import type { Group } from './neighbourhood.js';
import { idOf, type Resource } from './resources.js';

const WEB_RESOURCE: Shape = {
  link: '@about',
  format: ['hasMimeType', 'format'],
  description: 'description',
  creator: 'creator',
  rights: ['rights/@resource', 'rights'],
  width: 'width',
  height: 'height',
};

const FACETS = new Set<string | undefined>(['creator', 'type', 'subject', 'place']);

const isEuropeanas = ({ node }: Resource): boolean =>
  node.textAt('europeanaProxy') === 'true' || typesOf(node).includes('EuropeanaAggregation');

/** @param root the element that the group's resources stand in */
export function findingOfObject(group: Group, root: XmlNode): Finding {
  const { own, related, nodes } = group;
  const document = new XmlNode(root.qualifiedName, root.attributes, root.line, root.parent);
  document.content = [...nodes];
  const xml = xmlOf(document);

  const labelling = new Labelling(related, languageOf([...own, ...related.filter(({ kind }) => kind === 'proxy')]));
  const isEdm = [...own, ...related].some(({ kind }) => kind === 'cho' || kind === 'aggregation' || kind === 'proxy');
  const finding = isEdm
    ? edmFindingOf(group, labelling, xml)
    : dublinCoreFindingOf(
        own.map(({ node }) => node),
        xml,
        own.flatMap((resource) => labelling.statementsOf(resource)),
      );
  const dangling = [...labelling.dangling].slice(0, 5).map((reference) => `"${reference}"`);
  const warning = `the record refers to ${dangling.join(', ')}, for which no label was found near it in the file.`;
  return { line: own[0]?.node.line, ...finding, ...(finding.record && dangling.length > 0 && { warning }) };
}

function languageOf(resources: readonly Resource[]): string | undefined {
  const nodes = resources.map(({ node }) => node);
  const ofTitle = nodes.flatMap((node) => node.all('title')).find(({ lang }) => lang)?.lang;
  return ofTitle ?? nodes.flatMap((node) => node.texts('language'))[0];
}

function fieldsWithText(statements: readonly Statement[]): Set<string | undefined> {
  return new Set(statements.filter(({ value }) => value).map(({ term }) => term.field));
}

/** A bare address is of no use in a facet that has terms. */
function unlabelledAmong(statements: readonly Statement[]): Set<Statement> {
  const filled = fieldsWithText(statements);
  return new Set(statements.filter(({ value, term }) => !value && FACETS.has(term.field) && filled.has(term.field)));
}

function edmFindingOf({ own, related }: Group, labelling: Labelling, xml: string): Finding {
  const ofKind = (wanted: Resource['kind']): Resource[] => related.filter(({ kind }) => kind === wanted);
  const said = (resources: readonly Resource[]): Statement[] =>
    resources.flatMap((each) => labelling.statementsOf(each));
  const [proxies, aggregations] = [ofKind('proxy'), ofKind('aggregation')];
  const localId = own.flatMap(({ node }) => idOf(node) ?? [])[0];

  const provided = said([...own, ...proxies.filter((proxy) => !isEuropeanas(proxy))]);
  const enriched = said(proxies.filter(isEuropeanas)).filter(({ term }) => term.field && term.field !== 'identifier');
  const filled = fieldsWithText(provided);
  const fillsGap = ({ term }: Statement): boolean => !filled.has(term.field);
  const ofCopies = [
    ...said(aggregations.filter((each) => !isEuropeanas(each))).filter(
      ({ term }) => !term.field || term.field === 'rights',
    ),
    ...said(aggregations.filter(isEuropeanas)).filter(({ term }) => term.detail === 'preview'),
  ];
  if (provided.length + enriched.length === 0)
    return {
      rejection: `nothing describes the object${localId ? ` "${localId}"` : ''}: it has no properties, and no proxy was found near it.`,
    };

  const builder = new CoreBuilder();
  const statements = [...provided, ...enriched.filter(fillsGap), ...ofCopies];
  const unlabelled = unlabelledAmong(statements);
  const { core, identifier, details } = describeStatements(
    statements.filter((each) => !unlabelled.has(each)),
    builder,
  );
  if (!core.identifier?.some(({ value }) => value === localId)) builder.add('identifier', localId);
  const inCore = new Set(Object.values(core).flatMap((values) => values.map(({ value }) => value)));
  const more = compact({
    country: aggregations.flatMap(({ node }) => select(node, 'country') ?? [])[0],
    references: [...new Set([...unlabelled].map(({ reference }) => reference))],
    enrichments: [...new Set(enriched.flatMap(({ value }) => (value && !inCore.has(value) ? value : [])))],
    webResources: [...ofKind('webResource'), ...ofKind('described')].map(({ node }) => shaped(node, WEB_RESOURCE)),
  });
  return { record: { localId: localId ?? identifier, core, format: 'hv-edm', record: { ...details, ...more, xml } } };
}
