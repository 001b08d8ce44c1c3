import { isJsonObject, type Json, type JsonObject } from '#libs/vault';
import { type Hints, hintsOf } from './hints.js';
import { patternOf } from './patterns.js';
import { IN_PLACE, OF_ITEMS, ONLY_TESTING, reachedFrom } from './subschemas.js';

const DESCRIBING = [...IN_PLACE.filter((keyword) => !ONLY_TESTING.includes(keyword)), ...OF_ITEMS];

/**
 * All that a format says about one place in a body. Lists are transparent: a list and its items are one place. Every
 * branch of a choice counts, whichever the value took, so that a hint can never be dodged.
 */
export class Shape {
  readonly hints: Hints;
  /** Whether a value here can only be a number, even if a table spelt it as text. */
  readonly numeric: boolean;
  readonly schemas: readonly JsonObject[];
  /** The properties that it declares by name. */
  readonly names: ReadonlySet<string>;
  private readonly named = new Map<string, Shape>();
  private unnamed?: Shape;

  /** @param declared whether the format names this place, rather than merely allowing it */
  constructor(
    readonly root: JsonObject,
    entries: readonly JsonObject[] = [root],
    readonly declared = true,
  ) {
    this.schemas = [...reachedFrom(entries, DESCRIBING, root)];
    this.hints = hintsOf(this.schemas);
    this.names = new Set(
      this.schemas.flatMap(({ properties }) => (isJsonObject(properties) ? Object.keys(properties) : [])),
    );

    const types = this.schemas.flatMap((schema) => schema.type ?? []);
    this.numeric = !types.includes('string') && (types.includes('number') || types.includes('integer'));
  }

  property(name: string): Shape {
    const known = this.names.has(name) ? this.named.get(name) : this.unnamed;
    if (known) return known;

    const declaring = this.schemas.map((schema) => declarationsOf(name, schema));
    const declared = declaring.some(({ length }) => length > 0);
    const applying = this.schemas.flatMap((schema, index) =>
      declaring[index]?.length ? declaring[index] : [schema.additionalProperties],
    );

    const shape = new Shape(this.root, applying.filter(isJsonObject), declared);
    // Names that only a body supplies are without number. They share one shape, unless a pattern tells them apart.
    if (this.names.has(name)) this.named.set(name, shape);
    else if (!this.schemas.some(({ patternProperties }) => patternProperties)) this.unnamed = shape;
    return shape;
  }
}

function declarationsOf(name: string, { properties, patternProperties }: JsonObject): Json[] {
  const byName = isJsonObject(properties) && Object.hasOwn(properties, name) ? [properties[name] ?? true] : [];
  const byPattern = Object.entries(isJsonObject(patternProperties) ? patternProperties : {});
  return [...byName, ...byPattern.filter(([pattern]) => patternOf(pattern).test(name)).map(([, schema]) => schema)];
}
