import type { Vault } from '#libs/streams';
import { entityIriOf, type HeritageObject } from '#libs/vault';
import { fold, wordsOf } from '#libs/words';
import type { FieldReader, PublicValue } from '../fields.js';
import { survivorsOf } from '../hubs.js';

/** A value as it is compared. */
export interface Trait {
  readonly text: string;
  /** Without case, diacritics and punctuation. */
  readonly folded: string;
  /** The IRIs of what it is known to mean, by scheme. One that it came with is under ''. */
  readonly meanings: ReadonlyMap<string, string>;
}

/** An object's public values in each of an aggregation's fields. */
export interface Profile {
  readonly object: HeritageObject;
  readonly traits: readonly (readonly Trait[])[];
}

export interface Viewpoint {
  readonly fields: readonly string[];
  readonly reader: FieldReader;
  readonly baseUrl: string;
}

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

export async function profilesOf(
  vault: Vault,
  objects: readonly HeritageObject[],
  { fields, reader, baseUrl }: Viewpoint,
): Promise<Profile[]> {
  const prefix = entityIriOf(baseUrl, '');
  const entityIn = (iri?: string): string | undefined =>
    iri?.startsWith(prefix) ? UUID.exec(iri.slice(prefix.length))?.[0] : undefined;
  const termsOf = ({ iri, matches }: PublicValue): readonly { scheme: string; entity?: string; iri?: string }[] =>
    iri ? [{ scheme: '', entity: entityIn(iri), iri }, ...matches] : matches;

  const read = objects.map((object) => ({
    object,
    values: reader.valuesOf(object, ({ field }) => fields.includes(field)),
  }));
  const terms = read.flatMap(({ values }) => values.flatMap(termsOf));
  const survivorOf = await survivorsOf(
    vault,
    terms.flatMap(({ entity }) => entity ?? []),
  );
  const traitOf = (value: PublicValue): Trait => ({
    text: value.text,
    folded: wordsOf(value.text).map(fold).join(' '),
    meanings: new Map(
      termsOf(value).map(({ scheme, entity, iri = '' }) => [scheme, entity ? prefix + survivorOf(entity) : iri]),
    ),
  });
  return read.map(({ object, values }) => ({
    object,
    traits: fields.map((name) => values.filter(({ field }) => field === name).map(traitOf)),
  }));
}
