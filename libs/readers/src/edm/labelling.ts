import { languageCodeOf } from '#libs/words';
import { iriOf } from '../core-builder.js';
import { type Statement, statementsOf } from '../dublin-core/statements.js';
import type { XmlNode } from '../xml/node.js';
import { ResourceIndex } from './resource-index.js';
import { keyOf, type Resource } from './resources.js';

/** The lists of the kept record that hold names. The others hold addresses. */
const NAMED_DETAILS = new Set([undefined, 'provider', 'dataProvider', 'hasMet', 'medium', 'audience']);
/** A relative address of another object still says which one is meant. */
const POINTING_FIELDS = new Set(['relation', 'source', 'identifier']);

/** Puts the labels of agents, places, concepts and periods in the place of references to them. */
export class Labelling {
  /** References within the document that lead nowhere. */
  readonly dangling = new Set<string>();
  private readonly entities = new ResourceIndex(({ key, kind }) => (key && kind === 'context' ? [key] : []));

  /** @param language of the record, whose labels are preferred */
  constructor(
    related: readonly Resource[],
    private readonly language = '',
  ) {
    this.entities.add(related);
  }

  statementsOf({ node }: Resource): Statement[] {
    return statementsOf(node).flatMap((statement) => this.labelled(statement, node) ?? []);
  }

  private labelled(statement: Statement, at: XmlNode): Statement | undefined {
    const { reference, value, term } = statement;
    if (!reference || !NAMED_DETAILS.has(term.detail)) return statement;
    const nodes = this.entities.get(keyOf(reference, at)).map(({ node }) => node);
    const [earliest, latest] = ['begin', 'end'].map((name) => nodes.flatMap((node) => node.texts(name))[0]);
    const label =
      this.bestOf(nodes.flatMap((node) => node.all('prefLabel|label|name|value'))) ??
      this.bestOf(nodes.flatMap((node) => node.all('altLabel')));
    const isOwnText = value !== undefined && !nodes.some((node) => node.parent?.parent === at);
    if (label && !isOwnText) return { ...statement, value: label.text, lang: label.lang, earliest, latest };
    const text = value ?? [...new Set([earliest, latest])].filter(Boolean).join('/');
    if (text) return { ...statement, value: text, earliest, latest };
    if (iriOf(reference) || POINTING_FIELDS.has(term.field ?? '')) return statement;
    this.dangling.add(reference);
    return undefined;
  }

  private bestOf(candidates: readonly XmlNode[]): XmlNode | undefined {
    const labels = candidates.filter(({ text }) => text);
    const inLanguage = (wanted: string): XmlNode | undefined =>
      labels.find(({ lang = '' }) => languageCodeOf(lang) === languageCodeOf(wanted));
    return labels.length > 1
      ? (inLanguage(this.language) ?? inLanguage('') ?? inLanguage('en') ?? labels[0])
      : labels[0];
  }
}
