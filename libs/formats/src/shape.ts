import { isJsonObject, type Json, type JsonObject, pointerTo } from '#libs/vault';
import { type Hints, hintsOf } from './hints.js';
import { IN_PLACE, OF_ITEMS, resolveRef, subschemasOf } from './subschemas.js';

const DESCRIBING = [...IN_PLACE.filter((keyword) => keyword !== 'not' && keyword !== 'if'), ...OF_ITEMS];

/**
 * All that a format says about one place in a body. Lists are transparent: a list and its items are one place. Every
 * branch of a choice counts, whichever the value took, so that a hint can never be dodged.
 */
export class Shape {
  readonly hints: Hints;
  /** Whether a value here can only be a number, even if a table spelt it as text. */
  readonly numeric: boolean;
  private readonly schemas: readonly JsonObject[];
  private readonly named = new Map<string, Shape>();

  /** @param declared whether the format names this place, rather than merely allowing it */
  constructor(
    private readonly root: JsonObject,
    entries: readonly JsonObject[] = [root],
    readonly declared = true,
  ) {
    const schemas = new Set(entries);
    for (const schema of schemas) {
      for (const child of subschemasOf(schema, DESCRIBING)) schemas.add(child.schema);
      schemas.add(resolveRef(root, schema.$ref) ?? schema);
    }
    this.schemas = [...schemas];
    this.hints = hintsOf(this.schemas);

    const types = this.schemas.flatMap((schema) => schema.type ?? []);
    this.numeric = !types.includes('string') && (types.includes('number') || types.includes('integer'));
  }

  property(name: string): Shape {
    const known = this.named.get(name);
    if (known) return known;

    const byName = this.schemas.flatMap((schema) => entriesOf(schema.properties, (key) => key === name));
    const matches = (pattern: string): boolean => new RegExp(pattern, 'u').test(name);
    const declaring = [...byName, ...this.schemas.flatMap((schema) => entriesOf(schema.patternProperties, matches))];
    const applying = declaring.length > 0 ? declaring : this.schemasOfOtherProperties();

    const shape = new Shape(this.root, applying.filter(isJsonObject), declaring.length > 0);
    // Names that only a body supplies are without number, so they are not kept.
    if (byName.length > 0) this.named.set(name, shape);
    return shape;
  }

  /** Lists the declared and the private places. Each schema is entered once, so a recursive one ends. */
  outline(path = '', entered = new Set<JsonObject>()): { declared: string[]; private: string[] } {
    const outline = { declared: this.declared ? [path] : [], private: this.hints.private ? [path] : [] };
    for (const schema of this.schemas) {
      if (entered.has(schema)) continue;
      entered.add(schema);
      for (const keyword of ['properties', 'patternProperties', 'additionalProperties', 'unevaluatedProperties']) {
        const declares = keyword === 'properties' || keyword === 'patternProperties';
        const children = declares
          ? Object.entries(isJsonObject(schema[keyword]) ? schema[keyword] : {})
          : [['', schema[keyword]] as const];
        for (const [name, child] of children) {
          const shape = new Shape(this.root, isJsonObject(child) ? [child] : [], declares);
          const below = shape.outline(path + pointerTo(keyword, name), entered);
          outline.declared.push(...below.declared);
          outline.private.push(...below.private);
        }
      }
    }
    return outline;
  }

  private schemasOfOtherProperties(): Json[] {
    return this.schemas.flatMap((schema) => [
      schema.additionalProperties ?? true,
      schema.unevaluatedProperties ?? true,
    ]);
  }
}

function entriesOf(map: Json | undefined, wanted: (key: string) => boolean): Json[] {
  return isJsonObject(map) ? Object.entries(map).flatMap(([key, schema]) => (wanted(key) ? [schema] : [])) : [];
}
