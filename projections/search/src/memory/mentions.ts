import { fullFormOf, type Name, plainFormOf } from '#libs/vault';
import type { Entry, Mention } from '../document.js';
import { iriKeyOf } from '../entities/keys.js';
import type { StandingEntity } from '../entities/standing.js';
import { Lists } from './columns.js';
import type { Facets } from './facets.js';
import { Texts } from './texts.js';

/** An entity that a mention leads to. */
export interface Referent {
  readonly entity: StandingEntity;
  /** Its number in the facet `entity`. */
  readonly value: number;
  /** Two lists of `Mentions.names`: without qualifiers, and with them. */
  readonly plainNames: number;
  readonly fullNames: number;
}

/** What all mentions of one target in one field share. */
export interface Reference {
  readonly field: string;
  referents: readonly Referent[];
}

/** An entity's ID, or the key of an IRI. */
const targetOf = ({ entity, iri = '' }: Mention): string => entity ?? iriKeyOf(iri);

/**
 * What the objects' values point to. Which entities that is, and what they are called, is kept apart from the objects,
 * so that a merger or a new name changes a few references however many objects hold them.
 */
export class Mentions {
  /** The numbers of each object's references. */
  readonly ofObject = new Lists();
  readonly references: Reference[] = [];
  readonly names = new Texts();
  /** The targets whose entities are yet to be looked up, or to be looked up again. */
  readonly unresolved = new Set<string>();
  /** By its own ID, and by those of the entities merged into it. */
  private readonly entities = new Map<string, StandingEntity>();
  private readonly numbersByTarget = new Map<string, Map<string, number>>();
  private readonly targetsOfEntity = new Map<string, Set<string>>();

  constructor(private readonly facets: Facets) {}

  get leadToEntities(): boolean {
    return this.entities.size > 0;
  }

  entityOf(id: string): StandingEntity | undefined {
    return this.entities.get(id);
  }

  referenceOf(mention: Mention): number | undefined {
    return this.numbersByTarget.get(targetOf(mention))?.get(mention.field);
  }

  add({ mentions = [] }: Entry): void {
    this.ofObject.push([...new Set(mentions.map((mention) => this.referenceOf(mention) ?? this.begin(mention)))]);
  }

  /** Marks those of the targets that some object has, or all. */
  doubt(targets: Iterable<string> = this.numbersByTarget.keys()): void {
    for (const target of targets) if (this.numbersByTarget.has(target)) this.unresolved.add(target);
  }

  doubtEntity(id: string): void {
    this.doubt(this.targetsOfEntity.get(id) ?? []);
  }

  /** @param entities all that the target leads to */
  resolve(target: string, entities: readonly StandingEntity[]): void {
    for (const [field, number] of this.numbersByTarget.get(target) ?? []) {
      const reference = this.references[number];
      if (!reference) continue;
      for (const referent of reference.referents) this.forget(referent);
      reference.referents = entities.map((entity) => this.referentOf(entity, field));
    }
    for (const entity of entities) this.remember(entity, target);
    this.unresolved.delete(target);
  }

  private begin(mention: Mention): number {
    const target = targetOf(mention);
    const number = this.references.push({ field: mention.field, referents: [] }) - 1;
    const numbers = this.numbersByTarget.get(target) ?? new Map<string, number>();
    this.numbersByTarget.set(target, numbers.set(mention.field, number));
    this.unresolved.add(target);
    return number;
  }

  private remember(entity: StandingEntity, target: string): void {
    for (const id of this.entities.get(entity.id)?.merged ?? []) {
      if (this.entities.get(id)?.id === entity.id) this.entities.delete(id);
    }
    for (const id of [entity.id, ...entity.merged]) this.entities.set(id, entity);
    this.targetsOfEntity.set(entity.id, (this.targetsOfEntity.get(entity.id) ?? new Set<string>()).add(target));
  }

  private forget({ plainNames, fullNames }: Referent): void {
    this.names.remove(plainNames);
    this.names.remove(fullNames);
  }

  private referentOf(entity: StandingEntity, field: string): Referent {
    const listOf = (formOf: (name: Name) => string): number => {
      const forms = entity.allNames.flatMap((name) => {
        const uninverted = name.secondary ? [{ ...name, main: `${name.secondary} ${name.main}`, secondary: '' }] : [];
        return [name, ...uninverted].map((each) => ({ text: formOf(each), isEnglish: name.lang === 'en' }));
      });
      return this.names.add(forms.map((form) => ({ field, ...form })));
    };
    const value = this.facets.numberOfEntity(entity.id);
    return { entity, value, plainNames: listOf(plainFormOf), fullNames: listOf(fullFormOf) };
  }
}
