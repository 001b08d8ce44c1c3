import { type EntityClass, type EntityDescription, type Note, type Party, USUAL_SUBCLASSES } from '#libs/vault';
import { compact } from '../compact.js';
import { iriOf, languageTagOf } from '../core-builder.js';
import type { Entry, SourceRelation } from '../reader.js';
import { withWarning } from '../vetting.js';
import { idByContent } from '../xml/standard.js';
import { coordinatesOf } from './coordinates.js';
import { type DraftIdentifier, settledIdentifiers } from './identifiers.js';
import { describedLife, type Life, lifeIn } from './life.js';
import { type DraftName, settledNames } from './names.js';

export type DraftNote = Partial<Note>;

/** What a reader has found out about an entity. Any of it may be blank, repeated or malformed. */
export interface Draft extends Partial<Pick<EntityDescription, 'subclass' | 'alignments' | 'characterisation'>> {
  readonly localId?: string;
  /** The identifier in its OAI-PMH header. Relations name a record by its own ID, so that one comes first. */
  readonly envelopeId?: string;
  readonly class: EntityClass;
  readonly names: readonly DraftName[];
  readonly identifiers?: readonly DraftIdentifier[];
  readonly language?: string;
  /** Without dates of its own, it has those of its name. */
  readonly life?: Life;
  readonly changes?: EntityDescription['events'];
  /** In paragraphs. */
  readonly history?: readonly string[];
  readonly classification?: readonly string[];
  readonly latitudes?: readonly string[];
  readonly longitudes?: readonly string[];
  readonly relations?: readonly SourceRelation[];
  readonly associations?: readonly Omit<Party, 'entity'>[];
  readonly notes?: readonly DraftNote[];
  readonly privateNotes?: readonly DraftNote[];
  readonly picture?: string;
  readonly sources?: readonly string[];
  readonly isDeprecated?: boolean;
  readonly warnings?: readonly string[];
}

const LONGEST_HISTORY = 12_000;

/** An entity that is valid whatever the draft holds, unless it has no name. What has no place in it becomes a note. */
export function entryOfDraft(given: Draft): Pick<Entry, 'entity' | 'rejection' | 'rejectedId' | 'warning'> {
  const draft = composed(given);
  const { class: entityClass, envelopeId } = draft;
  const givenId = draft.localId ?? envelopeId;
  const names = settledNames(draft.names, entityClass);
  if (names.length === 0)
    return { rejectedId: givenId, rejection: `the record${givenId ? ` "${givenId}"` : ''} gives no name.` };

  const harvested = envelopeId ? [{ scheme: 'oai', value: envelopeId }] : [];
  const { identifiers, warnings } = settledIdentifiers([...(draft.identifiers ?? []), ...harvested]);
  const { warning: ofLife, dating, events = [] } = describedLife(lifeOf(draft, names));
  const [history, restOfHistory] = partedHistory(draft.history ?? []);
  const { coordinates, picture, strays } = checkedParts(draft);
  const description = compact({
    class: entityClass,
    subclass: draft.subclass?.trim() || USUAL_SUBCLASSES[entityClass],
    names,
    identifiers,
    alignments: distinct(draft.alignments?.filter(({ iri }) => iriOf(iri))),
    language: languageTagOf(draft.language),
    dating,
    characterisation: draft.characterisation,
    history,
    classification: distinct(draft.classification),
    coordinates,
    events: [...events, ...(draft.changes ?? [])],
    associations: distinct(draft.associations?.filter(({ name, iri }) => name || iri)),
    notes: settledNotes([{ type: 'history, continued', value: restOfHistory }, ...(draft.notes ?? [])]),
    privateNotes: settledNotes([...(draft.privateNotes ?? []), ...strays.map(({ note }) => note)]),
    picture,
    sources: distinct(draft.sources),
  });

  const { localId, warning: ofId } = givenId ? { localId: givenId, warning: '' } : idByContent(description, 'entity');
  const relations = distinct(draft.relations?.filter((to) => (to.localId ? to.localId !== localId : to.name)));
  const entity = {
    localId,
    description: description as EntityDescription,
    ...compact({ relations: relations.map((to) => ({ ...to })), isDeprecated: draft.isDeprecated || undefined }),
  };
  const all = [...(draft.warnings ?? []), ...warnings, ofLife, ...strays.map(({ warning }) => warning), ofId];
  return withWarning({ entity }, ...all.flatMap((warning) => warning || []));
}

/** In NFC, so that the way in which a program writes accents makes no other name. */
function composed(draft: Draft): Draft {
  const isComposed = !/\p{M}|[\u1100-\u11FF]/u.test(JSON.stringify(draft));
  const compose = (_: string, value: unknown): unknown => (typeof value === 'string' ? value.normalize('NFC') : value);
  return isComposed ? draft : JSON.parse(JSON.stringify(draft, compose));
}

function lifeOf({ life = {}, class: entityClass }: Draft, names: readonly DraftName[]): Life {
  const ofName = names.find(({ preferred }) => preferred)?.qualifiers?.chronological;
  const named = life.dating || entityClass === 'concept' ? {} : lifeIn(ofName);
  const [beginning, end] = [life.beginning ?? named.beginning, life.end ?? named.end];
  return { ...life, dating: life.dating ?? named.dating, beginning, end };
}

/** The part that fits, which ends with a paragraph or a word where it can, and the rest. */
function partedHistory(paragraphs: readonly string[]): [string, string] {
  const whole = paragraphs.flatMap((paragraph) => paragraph.trim() || []).join('\n\n');
  if (whole.length <= LONGEST_HISTORY) return [whole, ''];
  const gaps = ['\n\n', ' '].map((gap) => whole.lastIndexOf(gap, LONGEST_HISTORY));
  const partsCharacter = (whole.codePointAt(LONGEST_HISTORY - 1) ?? 0) > 0xffff;
  const cut = gaps.find((at) => at > LONGEST_HISTORY / 2) ?? LONGEST_HISTORY - Number(partsCharacter);
  return [whole.slice(0, cut), whole.slice(cut).trim()];
}

interface Stray {
  readonly note: Note;
  readonly warning: string;
}

function checkedParts(draft: Draft): Pick<EntityDescription, 'coordinates' | 'picture'> & { strays: Stray[] } {
  const { latitudes = [], longitudes = [] } = draft;
  const [coordinates, picture] = [coordinatesOf(latitudes, longitudes), iriOf(draft.picture)];
  const stray = (type: string, value: string | undefined, why: string): Stray[] =>
    value ? [{ note: { type, value }, warning: `"${value}" is kept as a private note, for ${why}.` }] : [];
  return {
    coordinates,
    picture,
    strays: [
      ...(coordinates
        ? []
        : stray('coordinates', [...latitudes, ...longitudes].join('; '), 'it is not a latitude and a longitude')),
      ...(picture ? [] : stray('picture', draft.picture, 'it is not the address of a picture')),
    ],
  };
}

function settledNotes(notes: readonly DraftNote[]): DraftNote[] {
  const written = notes.filter(({ value }) => value?.trim());
  return distinct(written.map((note) => ({ ...note, value: note.value?.trim(), lang: languageTagOf(note.lang) })));
}

function distinct<Each>(all: readonly Each[] = []): Each[] {
  return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
}
