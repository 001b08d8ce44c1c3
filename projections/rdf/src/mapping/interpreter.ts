import type { Literal, NamedNode } from 'n3';
import {
  canHave,
  detailOf,
  IMPLIED_CLASSES,
  isA,
  type NodeStep,
  type Path,
  PROPERTIES,
  type PropertyClass,
  type Rule,
  type Step,
} from '#libs/crm';
import { node } from '#libs/rdf';
import { entityIriOf, objectIdOf, objectIriOf, whyNoLocalId } from '#libs/vault';
import { EndNodes, isNamedByValue, kindOf } from './end-nodes.js';
import { digestOf, type GraphBuilder, wordOf } from './graph-builder.js';
import { literalOf } from './literals.js';
import type { Subject } from './subject.js';
import { textFor, type Value } from './value.js';

/** Where the paths within an item begin. Its node is made only when it is asked for, and there may be none. */
export interface Place {
  node(): NamedNode | undefined;
  readonly outer?: Place;
}

type Options = Pick<Rule, 'role' | 'refers'> & { readonly node?: unknown };

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** Follows CRM paths for the values of one satellite. */
export class Interpreter {
  readonly top: Place = { node: () => this.graph.root };
  private readonly ends: EndNodes;

  /**
   * @param rootClass that of the graph's root
   * @param subject absent for an entity, whose values name no records
   */
  constructor(
    readonly graph: GraphBuilder,
    private readonly rootClass: string,
    private readonly subject?: Subject,
  ) {
    this.ends = new EndNodes(graph);
  }

  /** Gives the end of the first path, unless that is a literal or another hub, of which no more may be said. */
  follow(paths: readonly Path[], value: Value, place = this.top, options: Options = {}): NamedNode | undefined {
    const passed = new Map<string, NamedNode>();
    return paths.map((path) => this.followOne(path, value, place, options, passed))[0];
  }

  finish(): void {
    this.ends.finish();
  }

  /** @param passed the nodes that this value's other paths have made on their way */
  private followOne(
    { start, steps }: Path,
    value: Value,
    place: Place,
    options: Options,
    passed: Map<string, NamedNode>,
  ): NamedNode | undefined {
    const last = steps.at(-1);
    const record = last?.to && this.recordNamedBy(value, last.to, options);
    if (!last || record === 'hidden') return undefined;

    let from = (start === '*' ? this.top : start === '..' ? (place.outer ?? this.top) : place).node();
    if (!from) return undefined;
    for (const step of steps) {
      if (step === last || !step.to) break;
      const key: string = `${from.value} ${step.property} ${step.to.classes[0]} ${step.to.name}`;
      const to: NamedNode =
        passed.get(key) ?? this.settled(from, step.to, value) ?? this.graph.fresh(step.to.classes[0] ?? '');
      passed.set(key, this.graph.typed(to, ...step.to.classes));
      this.link(from, step, to, value, options);
      from = to;
    }

    const fitsDomain = !from.equals(this.graph.root) || canHave(this.rootClass, last.property);
    const hubs = !fitsDomain ? [] : record ? [record] : this.entitiesAtEnd(value, last);
    for (const hub of hubs) this.link(from, { ...last, to: undefined }, hub, value, options);
    // What an item says of itself may not be said of an entity, and an outside IRI is worth having beside one.
    const keepsOwnNode = !record && (options.node || this.hasOutsideIri(value));
    if (hubs.length > 0 && !keepsOwnNode) return undefined;

    if (!last.to) this.link(from, last, literalOf(value), value, options);
    else {
      // An item has a node of its own, unless the path names one.
      const fixed = options.node && !last.to.name ? undefined : this.settled(from, last.to, value);
      const ends = last.to.classes.length > 0 ? this.ends.make(from, last.to, value, fixed) : [this.graph.root];
      for (const end of ends) this.link(from, last, end, value, options);
      return ends[0];
    }
    return undefined;
  }

  /** Those of the value's entities that can stand where the path ends, by the classes that they have of their own. */
  private entitiesAtEnd({ entities = [] }: Value, { property, to }: Step): NamedNode[] {
    const [wanted, range] = [to?.classes[0], PROPERTIES.get(property)?.[1]];
    if (!to || to.name || !wanted || !range || !isNamedByValue(kindOf(to))) return [];
    return entities
      .filter(({ classes }) => [wanted, range].every((wider) => classes.some((className) => isA(className, wider))))
      .map(({ id }) => node(entityIriOf(this.graph.baseUrl, id)));
  }

  private hasOutsideIri({ details }: Value): boolean {
    return detailOf(details, 'iri')?.startsWith(`${this.graph.baseUrl}/id/`) === false;
  }

  /** The node of a step that is the same whatever the value. Each graph dates an event for itself. */
  private settled(from: NamedNode, step: NodeStep, { field }: Value): NamedNode | undefined {
    const [className] = step.classes;
    if (!className) return this.graph.root;
    const { holds, onePerField } = kindOf(step);
    if (step.name)
      return holds === 'bounds' ? this.graph.namedHere(from, step.name) : this.graph.named(from, step.name);
    return onePerField ? this.graph.namedHere(from, `${wordOf(className)}-${digestOf(field)}`) : undefined;
  }

  /** A text that is no public record's local ID may be anything, but the IRI of a record names nothing else. */
  private recordNamedBy(
    { text, details, meanings }: Value,
    step: NodeStep,
    { refers }: Options,
  ): NamedNode | 'hidden' | undefined {
    if (!this.subject || step.name || !isNamedByValue(kindOf(step))) return undefined;
    const { object, standings } = this.subject;
    const prefix = objectIriOf(this.graph.baseUrl, '');
    const iri = detailOf(details, 'iri') ?? text;
    const byIri = iri.startsWith(prefix) ? iri.slice(prefix.length).toLowerCase() : '';
    const hasOwnIri = !!details.iri && !meanings?.includes(iri);
    const isLocal = refers && !hasOwnIri && text !== '' && !whyNoLocalId(text);
    const id = UUID.test(byIri) ? byIri : isLocal && objectIdOf(object.institution, text);
    if (!id || id === object.id) return undefined;

    const root = standings(id);
    if (!root) return id === byIri ? 'hidden' : undefined;
    return step.classes.every((className) => isA(root.className, className)) ? node(prefix + id) : undefined;
  }

  private link(from: NamedNode, step: Step, to: NamedNode | Literal, value: Value, { role }: Options): void {
    const { property, propertyClass } = step;
    this.graph.add(from, property, to);
    this.addImpliedClass(from, property);

    const type = step.to && textFor(step.to.type, value);
    if (type && to.termType === 'NamedNode') this.graph.add(to, 'P2_has_type', this.ends.term('E55_Type', type));

    const written = textFor(step.kind, value);
    const kind = property === 'P14_carried_out_by' ? (detailOf(value.details, 'role') ?? written ?? role) : written;
    if (kind && propertyClass) this.addKind(propertyClass, from, to, kind);
  }

  private addImpliedClass(instance: NamedNode, property: string): void {
    const implied = IMPLIED_CLASSES.get(property);
    if (!implied) return;
    const className = instance.equals(this.graph.root) ? this.rootClass : this.graph.classOf(instance);
    if (className && isA(className, implied.on) && !isA(className, implied.adds))
      this.graph.typed(instance, implied.adds);
  }

  private addKind(stands: PropertyClass, from: NamedNode, to: NamedNode | Literal, kind: string): void {
    const { className, kindProperty, isInverse } = stands;
    const [domain, range] = isInverse && to.termType === 'NamedNode' ? [to, from] : [from, to];
    const type = this.ends.term('E55_Type', kind);
    const link = this.graph.own(`link-${digestOf([className, domain.id, range.id, type.id].join(' '))}`);
    this.graph.add(domain, 'P01i_is_domain_of', this.graph.typed(link, className));
    this.graph.add(link, range.termType === 'Literal' ? 'P03_has_range_literal' : 'P02_has_range', range);
    this.graph.add(link, kindProperty, type);
  }
}
