import { type Sight, visibleFactsOf } from '#libs/access';
import { type Fact, type ObjectEvent, objectIriOf } from '#libs/vault';
import { type LifecycleEvent, lifecycleEventOf } from './lifecycle.js';

export interface PremisAgent {
  readonly id: string;
  readonly identifierType: 'UUID' | 'local';
  readonly name?: string;
  readonly type?: 'software';
  readonly version?: string;
}

export interface PremisDocument {
  readonly object: { id: string; iri: string; institution: string; localId: string };
  readonly events: readonly LifecycleEvent[];
  readonly agents: readonly PremisAgent[];
}

/** One object's life, as far as the viewer may see it. An agent's name may be a person's, so it is for insiders. */
export function premisDocumentOf(history: readonly Fact<ObjectEvent>[], sight: Sight): PremisDocument {
  const { registry } = sight;
  const { id, institution, localId } = sight.object;
  const events = visibleFactsOf(history, sight).map((fact) => lifecycleEventOf(fact, sight.object));

  const actors = [...new Set(events.map(({ agent }) => agent))].map((agent): PremisAgent => ({
    id: agent,
    identifierType: 'UUID',
    name: sight.isInsider ? registry.agents.get(agent)?.name : undefined,
  }));
  const programs = [...new Set(events.map(({ software }) => software))].map((software): PremisAgent => ({
    id: software,
    identifierType: 'local',
    name: 'Heritage Vault',
    type: 'software',
    version: software.split('/')[1],
  }));
  return {
    object: { id, iri: objectIriOf(registry.baseUrl, id), institution, localId },
    events,
    agents: [...actors, ...programs],
  };
}
