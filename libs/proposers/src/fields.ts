import { closest, distance } from 'fastest-levenshtein';
import { type PublicObject, publicObjectOf } from '#libs/access';
import {
  type Catalogue,
  catalogueOf,
  CORE_FORMAT,
  ENTITY_FORMAT,
  fieldNameOf,
  type FieldValue,
  fieldValuesOf,
} from '#libs/formats';
import { CORE_FIELDS, type Fault, type HeritageObject, isCoreField, type Match, type Registry } from '#libs/vault';

export interface PublicValue extends FieldValue {
  /** Absent for the core. */
  readonly annotation?: string;
  readonly lang?: string;
  readonly iri?: string;
  /** Those that have been accepted for it. */
  readonly matches: readonly Match[];
}

const formatOf = (field: string): string => field.split('.', 1)[0] ?? '';

/** The formats of the annotations that hold these fields. */
export const formatsOf = (fields: readonly string[]): string[] => [
  ...new Set(fields.filter((field) => !isCoreField(field)).map(formatOf)),
];

/** Reads the public values of the core and of some formats, as the registry had those. */
export class FieldReader {
  private readonly catalogue: Catalogue;

  constructor(
    registry: Registry,
    readonly formats: readonly string[],
  ) {
    this.catalogue = catalogueOf(registry);
  }

  /** These change whenever it may read an object otherwise. */
  get editions(): number[] {
    return [CORE_FORMAT, ...this.formats].map((name) => this.catalogue.get(name)?.edition ?? 0);
  }

  valuesOf(object: HeritageObject, isWanted: (value: FieldValue) => boolean): PublicValue[] {
    const annotations = object.annotations.filter(({ format }) => this.formats.includes(format));
    const shown = publicObjectOf({ ...object, annotations }, this.catalogue);
    return shown ? valuesIn(shown, isWanted) : [];
  }
}

function valuesIn(shown: PublicObject, isWanted: (value: FieldValue) => boolean): PublicValue[] {
  const keyOf = ({ field, text }: FieldValue): string => `${field}\0${text}`;
  const textOr = (detail: unknown): string | undefined => (typeof detail === 'string' ? detail : undefined);
  const matches = new Map<string, Match[]>();
  for (const match of shown.matches) matches.set(keyOf(match), [...(matches.get(keyOf(match)) ?? []), match]);

  return [{ id: undefined, reading: shown.coreReading }, ...shown.annotations].flatMap(({ id, reading }) =>
    fieldValuesOf(reading)
      .filter(isWanted)
      .map((value) => ({
        ...value,
        annotation: id,
        lang: textOr(value.described?.lang),
        iri: textOr(value.described?.iri),
        matches: matches.get(keyOf(value)) ?? [],
      })),
  );
}

/** One for each name, by its place in the list, that is not a public field of the core or of a format. */
export function faultsOfFields(registry: Registry, fields: readonly string[]): Fault[] {
  const catalogue = catalogueOf(registry);
  return fields.flatMap((field, index) => {
    const format = formatOf(field) === ENTITY_FORMAT ? undefined : catalogue.get(formatOf(field));
    const known = format?.publicPaths().map((path) => fieldNameOf(format.name, { path })) ?? [];
    if (isCoreField(field) || known.includes(field)) return [];

    const nearest = closest(field, [...CORE_FIELDS, ...known]);
    const advice =
      distance(field, nearest) <= 2
        ? `"${nearest}" may be meant`
        : `the core has ${CORE_FIELDS.join(', ')}, and a public property of a registered format is written format.property`;
    return [{ pointer: `/${index}`, detail: `names "${field}", which is no public field; ${advice}` }];
  });
}
