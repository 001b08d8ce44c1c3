import { type EntityEvent, entityIdIn } from './entity/events.js';
import type { Fact } from './fact.js';
import { type DepositEvent, depositIdIn } from './file/deposit.js';
import type { FixityRoundEvent } from './file/fixity.js';
import type { HarvestEvent } from './harvest.js';
import { type ImportEvent, importStreamOf } from './import-run.js';
import { type ObjectEvent, objectIdIn } from './object/events.js';
import type { OriginalEvent } from './original.js';
import type { FormatChange, RegistryEvent } from './registry/events.js';
import type { RequestEvent } from './request.js';

export type VaultEvent =
  | ObjectEvent
  | EntityEvent
  | RegistryEvent
  | ImportEvent
  | HarvestEvent
  | DepositEvent
  | FixityRoundEvent
  | OriginalEvent
  | RequestEvent;
export type VaultEventType = VaultEvent['type'];

/** Turns the data of one schema version into that of the next. */
type Upcaster = (data: object) => object;

/** A type's schema version is one more than the number of its upcasters. Stored events are never rewritten. */
export const UPCASTERS: Readonly<Record<VaultEventType, readonly Upcaster[]>> = {
  VaultCreated: [],
  BaseUrlSet: [],
  InstitutionRegistered: [],
  DatasetAdded: [],
  AgentRegistered: [],
  AgentNamed: [],
  AgentNameRedacted: [],
  KeyIssued: [],
  KeyRevoked: [],
  AgentReassigned: [],
  CertificateRegistered: [],
  CertificateRevoked: [],
  ImportWindowOpened: [],
  ImportWindowClosed: [],
  FormatRegistered: [],
  FormatDeactivated: [],
  FormatReactivated: [],
  FormatNoted: [],
  MappingSaved: [],
  SourceDefined: [],
  SourceRemoved: [],
  SchemeDefined: [],
  SchemeVersioned: [],
  SchemeDeactivated: [],
  SchemeReactivated: [],
  NamingRulesChosen: [],
  EnrichmentDefined: [],
  EnrichmentRemoved: [],
  AggregationDefined: [],
  AggregationRemoved: [],
  ObjectRegistered: [],
  CoreDescribed: [],
  ObjectMoved: [],
  ObjectWithdrawn: [],
  ObjectReinstated: [],
  ObjectRestricted: [],
  RestrictionLifted: [],
  AnnotationPosted: [],
  AnnotationRevised: [],
  AnnotationRetracted: [],
  AnnotationRedacted: [],
  PreservationRecorded: [],
  LinkStated: [],
  LinkEnded: [],
  PluginAnswered: [],
  DeliveryUndone: [],
  AnnotationApproved: [],
  AnnotationRejected: [],
  MatchProposed: [],
  LinkProposed: [],
  ProposalAccepted: [],
  ProposalRejected: [],
  ProposalLapsed: [],
  FileStored: [],
  FileLinked: [],
  FileRemoved: [],
  FilesRefused: [],
  FixityConfirmed: [],
  FixityFailed: [],
  FileRecovered: [],
  FileLinkChecked: [],
  EntityRegistered: [],
  EntityDescribed: [],
  EntityMerged: [],
  EntityDeprecated: [],
  EntityRestored: [],
  ImportStarted: [],
  ImportTakenUp: [],
  RecordsRefused: [],
  ImportFinished: [],
  ImportUndone: [],
  HarvestBegan: [],
  HarvestEnded: [],
  DepositOpened: [],
  DepositPartReceived: [],
  DepositSubmitted: [],
  DepositHeld: [],
  DepositReleased: [],
  DepositEnded: [],
  FixityRoundBegan: [],
  FixityRoundEnded: [],
  OriginalRedacted: [],
  RequestAnswered: [],
};

export function schemaVersionOf(type: VaultEventType): number {
  return UPCASTERS[type].length + 1;
}

export function isKnownVersion({ type, schemaVersion }: { type: string; schemaVersion: number }): boolean {
  return Object.hasOwn(UPCASTERS, type) && schemaVersion <= schemaVersionOf(type as VaultEventType);
}

/** A stored event's data in today's shape. An event from a later release is never guessed at. */
export function upcast(
  { type, schemaVersion, data }: { type: string; schemaVersion: number; data: object },
  upcasters: Readonly<Record<string, readonly Upcaster[]>> = UPCASTERS,
): object {
  const steps = upcasters[type];
  if (!steps || schemaVersion > steps.length + 1) {
    throw new Error(`The log holds ${type} version ${schemaVersion}, from a newer Heritage Vault. Upgrade to open it.`);
  }
  return steps.slice(schemaVersion - 1).reduce((older, step) => step(older), data);
}

export function isObjectFact(fact: Fact<VaultEvent>): fact is Fact<ObjectEvent> {
  return objectIdIn(fact.stream) !== undefined;
}

export function isEntityFact(fact: Fact<VaultEvent>): fact is Fact<EntityEvent> {
  return entityIdIn(fact.stream) !== undefined;
}

export function isImportFact(fact: Fact<VaultEvent>): fact is Fact<ImportEvent> {
  return fact.stream.startsWith(importStreamOf(''));
}

export function isDepositFact(fact: Fact<VaultEvent>): fact is Fact<DepositEvent> {
  return depositIdIn(fact.stream) !== undefined;
}

export const FORMAT_CHANGES = ['FormatRegistered', 'FormatDeactivated', 'FormatReactivated'] as const;

export function isFormatChange(fact: Fact<VaultEvent>): fact is Fact<FormatChange> {
  return FORMAT_CHANGES.some((type) => type === fact.type);
}
