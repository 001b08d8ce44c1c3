import { randomUUID } from 'node:crypto';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustReviewFor, publicObjectOf } from '#libs/access';
import { catalogueOf, fieldValuesOf } from '#libs/formats';
import { Vault } from '#libs/streams';
import {
  existing,
  type FieldText,
  findScheme,
  type HeritageObject,
  labelOf,
  matchByHand,
  preferenceOf,
  proposalOfMatch,
  Refusal,
  refuseIfWithdrawn,
  type Registry,
  type VocabularyTerm,
} from '#libs/vault';
import { creation, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Text, Uuid } from '../http/fields.js';
import { withKey } from '../http/idempotency.js';
import type { Submission } from '../http/submission.js';
import { appendOnce } from '../objects/append-once.js';
import type { Conditions } from '../objects/if-match.js';
import type { DecisionReceipt } from './decisions.js';
import { whyOutOfUse } from './terms.js';
import { LONGEST_REASON } from './verdict.js';

export class NewMatch {
  @Text({ description: 'Named as a facet is.', example: 'creator' })
  field!: string;

  @Text({ maxLength: 4000, description: 'A public value of that field, as it is written.', example: 'Jan Matejko' })
  text!: string;

  @Uuid({ optional: true, description: 'The entity that it means.' })
  entity?: string;

  @Text({ optional: true, description: 'In place of `entity`: an outside vocabulary, with `iri` and `label`.' })
  vocabulary?: string;

  @Text({ optional: true, maxLength: 2000 })
  iri?: string;

  @Text({ optional: true })
  label?: string;

  @Text({ optional: true, maxLength: LONGEST_REASON })
  reason?: string;
}

export class MatchByHand extends Command<Written<DecisionReceipt>> {
  constructor(
    readonly caller: Caller,
    readonly objectId: string,
    readonly match: Submission<NewMatch>,
    readonly conditions: Conditions,
  ) {
    super();
  }
}

const OUTSIDE = ['vocabulary', 'iri', 'label'] as const;

const fault = (name: keyof NewMatch, detail: string): Refusal =>
  new Refusal('invalid', `/${name} ${detail}.`, [{ pointer: `/${name}`, detail }]);

@CommandHandler(MatchByHand)
export class MatchByHandHandler implements ICommandHandler<MatchByHand> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, objectId, match: submission, conditions }: MatchByHand): Promise<Written<DecisionReceipt>> {
    const { agent, registry } = caller;
    const { institution } = knownTo(agent, await this.vault.objects.load(objectId));
    mustReviewFor(agent, institution);
    const given = submission.accept(
      OUTSIDE.filter((name) => !submission.draft[name] === !submission.draft.entity).map((name) => ({
        pointer: `/${name}`,
        detail: submission.draft.entity ? 'must not be given beside entity' : 'is required, or else entity',
      })),
    );
    const term = given.entity
      ? await this.entityTerm(given.entity, registry, institution)
      : outsideTerm(given, registry);
    const match = { field: given.field, text: given.text.trim(), ...term };

    const proposal = randomUUID();
    const origin = withKey(caller.origin, conditions.idempotencyKey, given);
    const { ifMatch } = conditions;
    const { revision, position, changed } = await appendOnce(this.vault, { objectId, origin, ifMatch }, (object) =>
      matchByHand(object, { proposal, match: { ...match, ...placeOf(match, object, registry) }, reason: given.reason }),
    );
    const id = proposalOfMatch(existing(await this.vault.objects.load(objectId)), match)?.proposal ?? proposal;
    return creation({ id, object: objectId, revision, position, changed, status: 'accepted' });
  }

  /** An entity that has been merged stands for the one that it gave way to. */
  private async entityTerm(given: string, registry: Registry, institution: string): Promise<VocabularyTerm> {
    const entity = await this.vault.survivor(given.toLowerCase());
    if (!entity) throw fault('entity', 'is the ID of no entity');
    const { id, scheme, description } = entity;
    const whyNot = await whyOutOfUse(this.vault, registry, { scheme, entity: id });
    if (whyNot) throw fault('entity', whyNot);
    return { scheme, entity: id, label: labelOf(description, preferenceOf(registry, institution)) };
  }
}

function outsideTerm({ vocabulary = '', iri = '', label = '' }: NewMatch, registry: Registry): VocabularyTerm {
  const scheme = findScheme(registry, vocabulary);
  if (!scheme?.service)
    throw fault('vocabulary', 'must be an outside vocabulary. For a term of the vault, give entity');
  if (!scheme.active) throw fault('vocabulary', 'is switched off');
  if (!/^https?:\/\/[^\s<>"{}|\\^`]+$/.test(iri)) throw fault('iri', 'must be an http or https IRI');
  return { scheme: scheme.name, iri, label };
}

/** Only a public text can be matched, for the match is public. */
function placeOf(
  { field, text }: FieldText,
  object: HeritageObject,
  registry: Registry,
): Pick<FieldText, 'annotation'> {
  refuseIfWithdrawn(object);
  const shown = publicObjectOf(object, catalogueOf(registry));
  const parts = shown ? [{ id: undefined, reading: shown.coreReading }, ...shown.annotations] : [];
  const part = parts.find(({ reading }) =>
    fieldValuesOf(reading).some((value) => value.field === field && value.text === text),
  );
  if (!part) throw fault('text', `is not a public value of the object's field "${field}"`);
  return { annotation: part.id };
}
