import { mustKeepScheme } from '#libs/access';
import type { Entry } from '#libs/readers';
import {
  defineScheme,
  findInstitution,
  findScheme,
  type ImportPlan,
  Refusal,
  type Registry,
  type RegistryEvent,
  type SchemeDefinition,
  SYSTEM_AGENT,
} from '#libs/vault';
import { scopeOf } from '../run-index.js';

type Plan = Pick<ImportPlan, 'institution' | 'asked' | 'entities'>;

/** What the user and the file say of a scheme. */
export interface SchemeWords {
  readonly title?: string;
  readonly vocabulary?: Entry['vocabulary'];
}

/** Why the plan cannot put entities into the scheme of this name, whoever asks. */
export function whyClosed(registry: Registry, name: string, { asked, institution }: Plan): Refusal | undefined {
  const scheme = findScheme(registry, name);
  if (!scheme) return undefined;
  const refusalAs = (reason: string): Refusal =>
    new Refusal('wrong-state', `The vocabulary "${scheme.name}" ${reason}`);
  if (scheme.service) return refusalAs('is looked up in an outside service, and holds no entities.');
  if (!scheme.active) return refusalAs('is switched off. Switch it on first.');
  const isOwn = scheme.institution?.toLowerCase() === institution?.toLowerCase();
  return asked.scheme || isOwn ? undefined : refusalAs(`is not ${institution}'s own. Choose one with --scheme.`);
}

/** Throws unless the agent may write to the plan's scheme, if it has one, or make it. */
export function checkScheme(registry: Registry, plan: Plan, agentId: string): void {
  const { scheme: name, institution } = scopeOf(plan);
  if (name === undefined) return;
  const agent = registry.agents.get(agentId);
  if (agent && agentId !== SYSTEM_AGENT) mustKeepScheme(agent, definitionOf(registry, name, institution));
  const refusal = whyClosed(registry, name, plan);
  if (refusal) throw refusal;
}

/** A known scheme keeps its owner, and what it has been called. */
export function admitScheme(registry: Registry, plan: Plan, agentId: string, words: SchemeWords): RegistryEvent[] {
  checkScheme(registry, plan, agentId);
  const { scheme: name = '', institution } = scopeOf(plan);
  const definition = definitionOf(registry, name, institution);
  // An institution's own scheme is more than any one vocabulary that is put into it.
  const told = plan.asked.scheme ? words.vocabulary : undefined;
  const title = words.title ?? definition.title ?? told?.title;
  return defineScheme(registry, { ...definition, title, description: definition.description ?? told?.description });
}

/** A new scheme is the importing institution's, unless it has the name of another, whose own it then is. */
function definitionOf(registry: Registry, name: string, institution?: string): SchemeDefinition {
  const known = findScheme(registry, name);
  if (!known) return { name, institution: findInstitution(registry, name)?.code ?? institution };
  const { active: _active, versions: _versions, ...definition } = known;
  return definition;
}
