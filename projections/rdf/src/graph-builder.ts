import { hash } from 'node:crypto';
import { DataFactory, type Literal, type NamedNode, type Quad } from 'n3';
import { boundsOf, firstMomentOf, lastMomentOf } from '#libs/dates';
import type { Family, HintedValue, RdfHint } from '#libs/formats';
import { crm, iriOf, node, RDF_TYPE, RDFS_LABEL, textOf, type Triple, triplesIn, xsd } from '#libs/rdf';
import { languageCodeOf } from '#libs/words';
import { IMPLIED_CLASSES, NODE_KINDS } from './crm-tables.js';
import { literalOf } from './literals.js';

export interface Subject {
  readonly root: NamedNode;
  readonly family: Family;
  readonly baseUrl: string;
}

type Value = Pick<HintedValue, 'path' | 'text' | 'type' | 'described'>;

/** Turns `x-rdf` hints into the quads of one satellite. Every node has an IRI that a replay will give it again. */
export class GraphBuilder {
  private readonly quadsByKey = new Map<string, Quad>();
  private readonly counts = new Map<string, number>();

  /** @param scope sets this satellite's own nodes apart from those of the object's others */
  constructor(
    readonly graph: NamedNode,
    private readonly subject: Subject,
    private readonly scope: string,
  ) {}

  get quads(): Quad[] {
    return [...this.quadsByKey.values()];
  }

  add(subject: NamedNode, predicate: NamedNode, object: NamedNode | Literal): void {
    this.quadsByKey.set(
      `${subject.id} ${predicate.id} ${object.id}`,
      DataFactory.quad(subject, predicate, object, this.graph),
    );
  }

  addValue(value: Value, hint: RdfHint): void {
    const { root, family } = this.subject;
    if (typeof hint === 'string') return this.addValue(value, { predicate: hint });
    if ('turtle' in hint) return this.addTurtle(value.text);
    if ('path' in hint) {
      const path = typeof hint.path === 'string' ? hint.path : hint.path[family];
      if (path)
        this.follow(
          root,
          path.split('>').map((step) => step.trim()),
          value,
          hint.role,
        );
      return;
    }
    const predicate = iriOf(hint.predicate);
    const isClass = predicate?.equals(RDF_TYPE);
    const link = hint.iri || isClass ? iriOf(value.described?.iri ?? value.text) : undefined;
    if (predicate && (link || !isClass)) this.add(root, predicate, link ?? literalOf(value, iriOf(hint.datatype)));
  }

  /** It may speak of the object and of things outside the vault, but not of the vault's other hubs. */
  private addTurtle(turtle: string): void {
    const { root, baseUrl } = this.subject;
    let triples: Triple[];
    try {
      triples = triplesIn(turtle, root.value, `${root.value}#${this.scope}${digestOf(turtle).slice(0, 8)}-`);
    } catch {
      // A schema cannot tell Turtle from other text, and other text says nothing in RDF.
      return;
    }
    const mayBeSubject = ({ value }: NamedNode): boolean =>
      value.split('#')[0] === root.value || !value.startsWith(`${baseUrl}/id/`);
    for (const triple of triples) if (mayBeSubject(triple[0])) this.add(...triple);
  }

  /** Steps alternate between property and class. A path that ends on a property ends in a literal. */
  private follow(from: NamedNode, steps: readonly string[], value: Value, usualRole?: string): void {
    const [property = '', className, ...rest] = steps;
    const implied = IMPLIED_CLASSES[property];
    if (implied) this.add(from, RDF_TYPE, crm(implied));
    if (!className) return this.add(from, crm(property), literalOf(value));

    const to = rest.length > 0 ? this.ownNode(className, value) : this.endNode(className, value);
    this.add(from, crm(property), to);
    if (rest.length > 0) return this.follow(to, rest, value, usualRole);

    const role = value.described?.role ?? usualRole;
    if (property === 'P14_carried_out_by' && typeof role === 'string') this.addRole(from, to, role, value);
  }

  /** RDF has no properties of properties, so a role hangs from a node that stands for the link. */
  private addRole(activity: NamedNode, actor: NamedNode, role: string, { path }: Value): void {
    const link = this.typed(
      node(`${activity.value}-role-${digestOf(`${actor.value} ${role}`)}`),
      'PC14_carried_out_by',
    );
    this.add(activity, crm('P01i_is_domain_of'), link);
    this.add(link, crm('P02_has_range'), actor);
    this.follow(link, ['P14.1_in_the_role_of', 'E55_Type'], { path, text: role, type: 'string' });
  }

  private endNode(className: string, value: Value): NamedNode {
    const { sharedAs, holds } = NODE_KINDS[className] ?? {};
    const label = textOf(value.text, value.described?.lang);
    const minted = sharedAs ? this.sharedNode(sharedAs, label.value) : undefined;
    const given = holds === 'content' || holds === 'bounds' ? undefined : iriOf(value.described?.iri);
    const end = this.typed(given ?? minted ?? this.ownNode(className, value), className);

    this.add(end, RDFS_LABEL, label);
    if (holds === 'content') this.add(end, crm('P190_has_symbolic_content'), label);
    if (holds === 'name') {
      const name = this.typed(this.sharedNode('name', label.value), 'E41_Appellation');
      this.add(end, crm('P1_is_identified_by'), name);
      this.add(name, crm('P190_has_symbolic_content'), label);
    }
    if (holds === 'bounds') this.bound(end, value);
    return end;
  }

  private bound(span: NamedNode, { described, text }: Value): void {
    const { earliest, latest } = boundsOf({ ...described, value: text }) ?? {};
    const moment = (time: string): Literal => DataFactory.literal(time, xsd('dateTime'));
    if (earliest) this.add(span, crm('P82a_begin_of_the_begin'), moment(firstMomentOf(earliest)));
    if (latest) this.add(span, crm('P82b_end_of_the_end'), moment(lastMomentOf(latest)));
  }

  private sharedNode(kind: string, text: string): NamedNode {
    const name = kind === 'language' ? languageCodeOf(text) : text;
    const normalised = name.normalize('NFC').toLowerCase().replace(/\s+/g, ' ').trim();
    return node(`${this.subject.baseUrl}/id/${kind}/${digestOf(normalised)}`);
  }

  private ownNode(className: string, { path }: Value): NamedNode {
    const word = className.replace(/^E\d+_/, '').toLowerCase();
    const { onePer } = NODE_KINDS[className] ?? {};
    if (onePer === 'object') return this.typed(node(`${this.subject.root.value}#${word}`), className);

    if (!onePer) this.counts.set(word, (this.counts.get(word) ?? 0) + 1);
    const mark = onePer ? digestOf(path.join('/')) : this.counts.get(word);
    return this.typed(node(`${this.subject.root.value}#${this.scope}${word}-${mark}`), className);
  }

  private typed(instance: NamedNode, className: string): NamedNode {
    this.add(instance, RDF_TYPE, crm(className));
    return instance;
  }
}

function digestOf(text: string): string {
  return hash('sha256', text).slice(0, 20);
}
