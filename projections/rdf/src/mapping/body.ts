import type { NamedNode } from 'n3';
import { type CrmHint, detailOf, type Rule } from '#libs/crm';
import { isCrmHint, isRootHint, type RdfHint, type Reading, type Shape } from '#libs/formats';
import { isJsonObject, type Json, type JsonObject } from '#libs/vault';
import { Choice } from './choice.js';
import type { Interpreter, Place } from './interpreter.js';
import { addPredicate, addTurtle } from './statements.js';
import type { Value } from './value.js';

const NO_DETAILS: JsonObject = {};
const NOWHERE = (): undefined => undefined;

/** Gives a value what its text means, where that stands at this path of the body. */
export type Resolve = (value: Value, path: readonly string[]) => Value;

/** Goes through a public body, and follows the `x-rdf` hints that its format has at each place. */
export class BodyMapper {
  /** @param keys those of the hub's root */
  constructor(
    private readonly interpreter: Interpreter,
    private readonly keys: readonly string[],
    private readonly resolve: Resolve,
  ) {}

  map({ publicBody, shape }: Pick<Reading, 'publicBody' | 'shape'>, place = this.interpreter.top): void {
    this.visit(publicBody, shape, [], NO_DETAILS, place);
  }

  private visit(json: Json, shape: Shape, path: readonly string[], around: JsonObject, place: Place): void {
    const field = path.map((name) => `/${name}`).join('');
    const items = itemsOf(json);
    const { rdf: hints } = shape.hints;
    const values = hints.length > 0 ? items.map((item) => valueOf(item, shape, field, around)) : [];
    const choice = new Choice(values, this.keys);

    items.forEach((item, index) => {
      const value = values[index];
      const within = value && hints.map((hint) => this.apply(hint, value, path, place, choice)).find(Boolean);
      if (!isJsonObject(item)) return;
      for (const [name, child] of Object.entries(item)) {
        const below = shape.property(name);
        if (below.hints.rdf.length > 0 || typeof child === 'object')
          this.visit(child, below, [...path, name], item, within ?? place);
      }
    });
  }

  /** Gives the place where the hints within the value begin, if the hint makes a node of it. */
  private apply(hint: RdfHint, value: Value, path: readonly string[], place: Place, choice: Choice): Place | undefined {
    if (isCrmHint(hint)) return this.applyRule(hint, value, path, place, choice);
    if (isRootHint(hint) || value.text === '') return undefined;

    const { graph } = this.interpreter;
    if (typeof hint !== 'string' && 'turtle' in hint) addTurtle(graph, value.text);
    else {
      const subject = place.node();
      if (subject)
        addPredicate(graph, subject, typeof hint === 'string' ? { predicate: hint } : hint, this.resolve(value, path));
    }
    return undefined;
  }

  private applyRule(
    hint: CrmHint,
    found: Value,
    path: readonly string[],
    place: Place,
    choice: Choice,
  ): Place | undefined {
    const chosen = choice.ruleFor(hint, found);
    if (!chosen) return makesNodes(hint) ? { node: NOWHERE, outer: place } : undefined;

    const { rule, paths } = chosen;
    const value = this.resolve(completed(found, rule), pathOfText(found, rule, path));
    let made: { end?: NamedNode } | undefined;
    const node = (): NamedNode | undefined =>
      (made ??= { end: this.interpreter.follow(paths, value, place, rule) }).end;
    if (value.text !== '') node();
    return 'node' in rule ? { node, outer: place } : undefined;
  }
}

const makesNodes = (hint: CrmHint): boolean => ('cases' in hint ? hint.cases.some(makesNodes) : 'node' in hint);

/** A list and its items are one place. */
function itemsOf(json: Json): Exclude<Json, null | Json[]>[] {
  if (json === null) return [];
  return Array.isArray(json) ? json.flatMap(itemsOf) : [json];
}

function valueOf(item: Exclude<Json, null | Json[]>, shape: Shape, field: string, around: JsonObject): Value {
  if (isJsonObject(item)) {
    const text = field === '' ? '' : (detailOf(item, 'value') ?? '');
    return { text, type: typeof item.value === 'number' ? 'number' : 'string', details: item, context: item, field };
  }
  const type = typeof item === 'boolean' ? 'boolean' : typeof item === 'number' || shape.numeric ? 'number' : 'string';
  return { text: String(item).trim(), type, details: NO_DETAILS, context: around, field };
}

/** A rule may take the text from a property of the item or, for a bare text, from one beside it. */
function pathOfText({ details, context }: Value, { from }: Rule, path: readonly string[]): readonly string[] {
  if (!from?.value) return path;
  return [...(details === context ? path : path.slice(0, -1)), from.value];
}

function completed(value: Value, { from }: Rule): Value {
  if (!from) return value;
  const taken = Object.entries(from).flatMap(([detail, name]) => {
    const text = detailOf(value.context, name);
    return text ? [[detail, text] as const] : [];
  });
  const details = { ...value.details, ...Object.fromEntries(taken) };
  return { ...value, details, text: from.value ? (detailOf(details, 'value') ?? '') : value.text };
}
