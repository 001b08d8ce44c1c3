import {
  type Fault,
  isActive,
  isJsonObject,
  type Json,
  type JsonObject,
  type KeptFrom,
  type RegisteredFormat,
} from '#libs/vault';
import { type HintedValue, hintedValuesOf } from './hinted-values.js';
import { narrows } from './narrowing.js';
import { Shape } from './shape.js';
import { lenientValidator, strictValidator, type Validator } from './validation.js';

/** A body as its format lets the public see it. */
export interface Reading {
  readonly format: string;
  readonly version: number;
  readonly publicBody: JsonObject;
  readonly shape: Shape;
  /** Whether it is the record that an import kept. */
  readonly isKept: boolean;
  values(): HintedValue[];
}

class CompiledVersion {
  readonly shape: Shape;
  private strict?: Validator;
  private lenient?: Validator;

  constructor(
    readonly schema: JsonObject,
    readonly number: number,
  ) {
    this.shape = new Shape(schema);
  }

  faultsOf(body: unknown, kept?: KeptFrom): Fault[] {
    const { schema } = this;
    const strictly = (): Fault[] => (this.strict ??= strictValidator(schema))(body);
    if (kept !== 'table') return strictly();
    // Either may accept what the other does not, and most rows need the lenient one.
    const faults = (this.lenient ??= lenientValidator(schema))(body);
    return faults.length > 0 && strictly().length > 0 ? faults : [];
  }
}

const MOST_PATHS = 1000;
const compiled = new WeakMap<JsonObject, CompiledVersion>();

/** All the versions registered under one name. */
export class Format {
  /** Rises with each change that may alter how a body is read. */
  readonly edition: number;
  private readonly versions: readonly CompiledVersion[];
  private readonly active: readonly CompiledVersion[];

  constructor(
    readonly name: string,
    private readonly registered: readonly RegisteredFormat[],
  ) {
    this.versions = registered.map(({ schema, version }) => {
      const known = compiled.get(schema);
      const current = known?.number === version ? known : new CompiledVersion(schema, version);
      compiled.set(schema, current);
      return current;
    });
    this.active = this.versions.filter((_, index) => registered[index] && isActive(registered[index]));
    this.edition = registered.reduce((sum, { switchedAt = [] }) => sum + 1 + switchedAt.length, 0);
  }

  get newestVersion(): number {
    return this.versions.length;
  }

  /** That of the newest active version. */
  get activeSchema(): JsonObject | undefined {
    return this.active.at(-1)?.schema;
  }

  /** As it would be if the schema were registered. */
  withVersion(schema: JsonObject): Format {
    const added = { name: this.name, version: this.newestVersion + 1, schema, hashDiff: '', registeredAt: '' };
    return new Format(this.name, [...this.registered, added]);
  }

  /** Nothing if any active version accepts the body, and otherwise what the newest has against it. */
  faultsOf(body: unknown, kept?: KeptFrom): Fault[] {
    return this.versionFor(body, kept) ? [] : this.faultsOfNewest(body, kept);
  }

  faultsOfNewest(body: unknown, kept?: KeptFrom): Fault[] {
    const detail = `cannot be accepted, since ${this.name} ${this.versions.length > 0 ? 'has no active version' : 'is not registered'}`;
    return this.active.at(-1)?.faultsOf(body, kept) ?? [{ pointer: '', detail }];
  }

  /** The paths of the properties that the newest active version declares, and that no version marks private. */
  publicPaths(): string[][] {
    const paths: string[][] = [];
    const visit = (shapes: readonly Shape[], path: readonly string[], above: readonly JsonObject[]): void => {
      const newest = shapes.at(-1);
      if (!newest || shapes.some(isPrivate) || paths.length >= MOST_PATHS) return;
      if (path.length > 0) paths.push([...path]);
      const declaring = newest.schemas.filter(({ properties }) => properties);
      if (declaring.some((schema) => above.includes(schema))) return;
      for (const name of newest.names)
        visit(
          shapes.map((shape) => shape.property(name)),
          [...path, name],
          [...above, ...declaring],
        );
    };
    if (this.active.length > 0)
      visit(
        [...this.versions, ...this.active.slice(-1)].map(({ shape }) => shape),
        [],
        [],
      );
    return paths;
  }

  /** Reads by the newest active version that accepts the body. What any version marks private is left out. */
  read(body: JsonObject, kept?: KeptFrom): Reading | undefined {
    const version = this.versionFor(body, kept);
    if (!version) return undefined;
    const shapes = this.versions.map(({ shape }) => shape);
    const publicBody = shapes.some(isPrivate) ? {} : publicProperties(body, shapes, kept && version.shape);
    return {
      format: this.name,
      version: version.number,
      publicBody,
      shape: version.shape,
      isKept: kept !== undefined,
      values: () => hintedValuesOf(publicBody, version.shape),
    };
  }

  /** Whether registering this version may have hidden something that an earlier one made public. */
  narrowsAt(version: number): boolean {
    const [added, ...earlier] = this.versions.slice(0, version).reverse();
    return !!added && earlier.some(({ shape }) => narrows(shape, added.shape));
  }

  private versionFor(body: unknown, kept?: KeptFrom): CompiledVersion | undefined {
    return this.active.findLast((version) => version.faultsOf(body, kept).length === 0);
  }
}

const isPrivate = (shape: Shape): boolean => shape.hints.private;

/** @param allowing if given, only what it declares is kept */
function publicProperties(object: JsonObject, shapes: readonly Shape[], allowing?: Shape): JsonObject {
  const entries: [string, Json][] = [];
  for (const [name, value] of Object.entries(object)) {
    const allowed = allowing?.property(name);
    if (allowed && !allowed.declared) continue;
    const below = shapes.map((shape) => shape.property(name));
    if (!below.some(isPrivate)) entries.push([name, publicPart(value, below, allowed)]);
  }
  return Object.fromEntries(entries);
}

function publicPart(value: Json, shapes: readonly Shape[], allowing?: Shape): Json {
  if (Array.isArray(value)) return value.map((item) => publicPart(item, shapes, allowing));
  return isJsonObject(value) ? publicProperties(value, shapes, allowing) : value;
}
