import type { NamedNode } from 'n3';
import { detailOf, measureOf, measuresIn, NODE_KINDS, type NodeKind, type NodeStep } from '#libs/crm';
import { type Bounds, boundsOf } from '#libs/dates';
import { iriOf, node, PREFIXES, RDFS_LABEL, textOf, xsd } from '#libs/rdf';
import { languageCodeOf } from '#libs/words';
import { digestOf, type GraphBuilder } from './graph-builder.js';
import { literalOf } from './literals.js';
import { addBounds, merged } from './time-spans.js';
import { plainValue, type Value } from './value.js';

const NOTATION = node(`${PREFIXES.skos}notation`);
const LANGUAGE_CODE = /^[a-z]{2,3}$/;
const LANGUAGE_ADDRESS = /^https?:\/\/(id\.loc\.gov|lexvo\.org|publications\.europa\.eu)\/\S*\//;

export const kindOf = ({ classes }: NodeStep): NodeKind => NODE_KINDS.get(classes[0] ?? '') ?? {};

/** Whether such a node is a thing that the value names, rather than one that it spells out. */
export const isNamedByValue = ({ holds }: NodeKind): boolean => holds === undefined || holds === 'name';

/** Makes the nodes that stand for values, at the ends of paths. */
export class EndNodes {
  private readonly byText = new Map<string, NamedNode>();
  /** Two paths of one value may end in one node, and a date is costly to read. */
  private readonly lastValues = new Map<string, Value>();
  private readonly spans = new Map<string, Bounds>();

  constructor(private readonly graph: GraphBuilder) {}

  /**
   * A text of several measures gives several.
   *
   * @param fixed the node to use, where the path has settled it
   */
  make(from: NamedNode, step: NodeStep, value: Value, fixed?: NamedNode): NamedNode[] {
    const kind = kindOf(step);
    const dimensions = kind.holds === 'measure' ? this.dimensions(from, step, value, fixed) : [];
    if (dimensions.length > 0) return dimensions;

    const end = this.graph.typed(fixed ?? this.identify(from, step, value), ...step.classes);
    if (value.text && this.lastValues.get(end.value) !== value) this.describe(end, kind, value);
    if (fixed) this.lastValues.set(end.value, value);
    return [end];
  }

  /** A shared node of the class, such as a type or a unit. */
  term(className: string, text: string, details = {}): NamedNode {
    const [term = this.graph.root] = this.make(
      this.graph.root,
      { classes: [className], type: [] },
      plainValue(text, details),
    );
    return term;
  }

  /** An event has one time-span, so its bounds are known only when all its dates have been met. */
  finish(): void {
    for (const [span, bounds] of this.spans) addBounds(this.graph, node(span), bounds);
  }

  private identify(from: NamedNode, step: NodeStep, { text, details }: Value): NamedNode {
    const [kind, className = ''] = [kindOf(step), step.classes[0]];
    const code = kind.holds === 'code' ? languageIn(text) : undefined;
    if (code) return this.graph.shared('language', code);

    const given = isNamedByValue(kind) || kind.holds === 'code' ? this.givenIri(details.iri, kind) : undefined;
    if (given) return given;
    if (!text) return this.graph.fresh(className);
    if (kind.sharedAs) {
      const marks = ['scheme', 'key'].flatMap((name) => detailOf(details, name) ?? []);
      return this.graph.shared(kind.sharedAs, [text, ...marks].join('\0'));
    }
    if (kind.holds !== 'content' || className === 'E34_Inscription') return this.graph.fresh(className);

    const key = [from.value, className, detailOf(details, 'lang'), detailOf(details, 'key'), text].join(' ');
    const known = this.byText.get(key) ?? this.graph.fresh(className);
    this.byText.set(key, known);
    return known;
  }

  /** A value may not give a class or a label to what else the vault has named. */
  private givenIri(written: unknown, { sharedAs }: NodeKind): NamedNode | undefined {
    const iri = iriOf(written);
    const minted = `${this.graph.baseUrl}/id/`;
    return iri?.value.startsWith(minted) && !iri.value.startsWith(`${minted}${sharedAs}/`) ? undefined : iri;
  }

  private describe(end: NamedNode, { holds, sharedAs, narrowed }: NodeKind, { text, details }: Value): void {
    const { graph } = this;
    const unit = holds === 'measure' ? detailOf(details, 'unit') : undefined;
    const label = textOf(unit ? `${text} ${unit}` : text, details.lang);
    graph.add(end, RDFS_LABEL, label);

    const scheme = sharedAs && detailOf(details, 'scheme');
    if (scheme) graph.add(end, 'P71i_is_listed_in', this.term('E32_Authority_Document', scheme));
    for (const [qualifier, className] of Object.entries(narrowed ?? {}))
      if (details.qualifier === qualifier) graph.typed(end, className);

    if (holds === 'content') graph.add(end, 'P190_has_symbolic_content', label);
    if (holds === 'name') {
      const name = graph.typed(graph.shared('name', text), 'E41_Appellation');
      graph.add(end, 'P1_is_identified_by', name);
      graph.add(name, 'P190_has_symbolic_content', label);
    }
    if (holds === 'code') {
      const code = languageIn(text);
      if (code) graph.add(end, NOTATION, textOf(code));
    }
    if (holds === 'statement') {
      const statement = this.givenIri(details.iri ?? (/^https?:\S+$/.test(text) && text), {});
      if (statement) graph.add(end, 'P2_has_type', graph.typed(statement, 'E55_Type'));
    }
    if (holds === 'bounds') {
      const [bounds, known] = [boundsOf({ ...details, value: text }), this.spans.get(end.value)];
      if (bounds) this.spans.set(end.value, known ? merged(known, bounds) : bounds);
    }
  }

  /** The core and a kept record often give the same measure, and then they give the same node. */
  private dimensions(from: NamedNode, step: NodeStep, { text, details }: Value, fixed?: NamedNode): NamedNode[] {
    const { graph } = this;
    const statedType = detailOf(details, 'type');
    const stated = measureOf(text, detailOf(details, 'unit'), statedType);
    const measures = stated ? [stated] : measuresIn(text);
    if (fixed && measures.length > 1) return [];

    return measures.map(({ label, number, unit, type: readType }) => {
      const type = statedType ?? readType;
      const key = [from.value, type?.toLowerCase(), number, unit, detailOf(details, 'key')].join(' ');
      const dimension = graph.typed(fixed ?? graph.own(`dimension-${digestOf(key)}`), ...step.classes);
      graph.add(dimension, RDFS_LABEL, textOf(label, details.lang));
      graph.add(dimension, 'P90_has_value', literalOf(plainValue(number), xsd('decimal')));
      if (unit) graph.add(dimension, 'P91_has_unit', this.term('E58_Measurement_Unit', unit));
      if (type) graph.add(dimension, 'P2_has_type', this.term('E55_Type', type));
      return dimension;
    });
  }
}

function languageIn(text: string): string | undefined {
  const code = languageCodeOf(text.replace(LANGUAGE_ADDRESS, ''));
  return LANGUAGE_CODE.test(code) ? code : undefined;
}
