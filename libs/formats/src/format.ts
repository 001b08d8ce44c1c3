import {
  type Fault,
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
  values(): HintedValue[];
}

class CompiledVersion {
  readonly shape: Shape;
  private strict?: Validator;
  private lenient?: Validator;

  constructor(readonly registered: RegisteredFormat) {
    this.shape = new Shape(registered.schema);
  }

  faultsOf(body: unknown, kept?: KeptFrom): Fault[] {
    const { schema } = this.registered;
    const faults = (this.strict ??= strictValidator(schema))(body);
    return faults.length > 0 && kept === 'table' ? (this.lenient ??= lenientValidator(schema))(body) : faults;
  }
}

const compiled = new WeakMap<RegisteredFormat, CompiledVersion>();

/** All the versions registered under one name. */
export class Format {
  private readonly versions: readonly CompiledVersion[];

  constructor(
    readonly name: string,
    registered: readonly RegisteredFormat[],
  ) {
    this.versions = registered.map((version) => {
      const known = compiled.get(version) ?? new CompiledVersion(version);
      compiled.set(version, known);
      return known;
    });
  }

  get newestVersion(): number {
    return this.versions.length;
  }

  /** Nothing if any version accepts the body, and otherwise what the newest has against it. */
  faultsOf(body: unknown, kept?: KeptFrom): Fault[] {
    return this.versionFor(body, kept) ? [] : (this.versions.at(-1)?.faultsOf(body, kept) ?? []);
  }

  /** Reads by the newest version that accepts the body. What any version marks private is left out. */
  read(body: JsonObject, kept?: KeptFrom): Reading | undefined {
    const version = this.versionFor(body, kept);
    if (!version) return undefined;
    const shapes = this.versions.map(({ shape }) => shape);
    const publicBody = shapes.some(isPrivate) ? {} : publicProperties(body, shapes, kept && version.shape);
    return {
      format: this.name,
      version: version.registered.version,
      publicBody,
      values: () => hintedValuesOf(publicBody, version.shape),
    };
  }

  /** Whether registering this version may have hidden something that an earlier one made public. */
  narrowsAt(version: number): boolean {
    const [added, ...earlier] = this.versions.slice(0, version).reverse();
    return !!added && earlier.some(({ shape }) => narrows(shape, added.shape));
  }

  private versionFor(body: unknown, kept?: KeptFrom): CompiledVersion | undefined {
    return this.versions.findLast((version) => version.faultsOf(body, kept).length === 0);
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
