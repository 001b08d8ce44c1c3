// The four kinds of PREMIS entity, as the JSON export has them. The other exports are written from these.
import type { CopyrightStatus } from '#libs/rights';
import type { AgentType, FileName, PreservationAct } from '#libs/vault';
import type { EventType } from '#libs/preservation-terms';

/** The file of an import has only a digest and a size. One of an object has an ID, and all else that is known. */
export interface PremisFile extends Partial<FileName> {
  readonly id?: string;
  /** The ID of the file that a derivative was made from. */
  readonly source?: string;
}

export type PremisObject =
  | { category: 'intellectualEntity'; id: string; iri: string; institution: string; localId: string }
  /** An entity of a vocabulary. */
  | { category: 'entity'; id: string; iri: string }
  | ({ category: 'file'; object?: string } & PremisFile)
  /** What the events are about that concern none of those. */
  | { category: 'vault'; id: string; iri: string };

export interface PremisEvent {
  /** That of the event in the log, or for a step one that derives from that, so it outlasts a replay and a restore. */
  readonly id: string;
  readonly type: EventType;
  /** When it happened. */
  readonly dateTime: string;
  readonly recordedAt: string;
  /** Whether someone told of it, as opposed to the vault having done it. */
  readonly posted: boolean;
  readonly outcome: PreservationAct['outcome'];
  readonly detail?: string;
  readonly outcomeDetail?: string;
  readonly institution?: string;
  /** An event is about an object, an entity or a file, or else the vault. One about an object's file names both. */
  readonly object?: string;
  readonly entity?: string;
  readonly localId?: string;
  readonly revision?: number;
  readonly file?: PremisFile;
  readonly importRun?: string;
  readonly agent: string;
  readonly agentName?: string;
  readonly software: string;
}

export interface PremisAgent {
  readonly id: string;
  readonly identifierType: 'UUID' | 'local';
  readonly name?: string;
  readonly type?: AgentType;
  readonly version?: string;
  readonly note?: string;
}

export interface PremisRights {
  readonly id: string;
  readonly object: string;
  readonly basis: 'license' | 'copyright' | 'institutional policy' | 'other';
  readonly text: string;
  readonly iri?: string;
  readonly copyrightStatus?: CopyrightStatus;
  /** Whether it forbids dissemination. Any other policy allows it as far as its text says. */
  readonly forbids?: boolean;
}

/** A long export is a series of these, which together hold first the objects, and then each other kind in turn. */
export interface Premis {
  readonly objects: readonly PremisObject[];
  readonly events: readonly PremisEvent[];
  readonly agents: readonly PremisAgent[];
  readonly rights: readonly PremisRights[];
}
