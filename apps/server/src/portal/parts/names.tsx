// What the registry's things are called on a page.
import type { VNode } from 'preact';
import { isInsiderOf, writesFor } from '#libs/access';
import { catalogueOf, Shape } from '#libs/formats';
import { DECLARED_LINK_TYPES } from '#libs/link-types';
import { findInstitution, type Registry, SYSTEM_AGENT } from '#libs/vault';
import { useVisit, type Visit } from '../frame/visit.js';
import { capitalised, type Words } from '../words/words.js';
import type { Option } from './form.js';

export const institutionNameOf = (registry: Registry, code: string): string =>
  findInstitution(registry, code)?.name ?? code;

/** Those whose objects the visitor may change, or see from inside. */
export function institutionOptions({ registry, caller: { agent } }: Visit, may: 'write' | 'read'): Option[] {
  return [...registry.institutions.values()]
    .filter(({ code }) => (may === 'write' ? writesFor(agent, code) : isInsiderOf(agent, code)))
    .map(({ code, name }) => [code, name]);
}

/** A format that is not registered, or not active, says nothing of its bodies. */
export const shapeOfFormat = (registry: Registry, name: string): Shape =>
  new Shape(catalogueOf(registry).get(name)?.activeSchema ?? {});

export function keywordOf({ schemas }: Shape, keyword: 'title' | 'description' | 'format'): string | undefined {
  return schemas.map((schema) => schema[keyword]).find((text) => typeof text === 'string');
}

/** Its title, or else its name in plain words: `height_cm` and `heightCm` are "Height cm". */
export function labelOf(name: string, shape: Shape): string {
  const plain = name
    .replace(/(?<=\p{Ll})\p{Lu}(?=\p{Ll})/gu, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/[_-]+/g, ' ');
  return keywordOf(shape, 'title') ?? capitalised(plain);
}

export const formatTitleOf = ({ registry, t }: Visit, name: string): string =>
  t.term(labelOf(name, shapeOfFormat(registry, name)));

/** As in PREMIS, only an institution's insiders are told names. Others learn for whom, or in what role, someone acted. */
export function AgentName({ id, institution }: { id: string; institution?: string }): VNode {
  const { t, registry, viewer } = useVisit();
  const agent = registry.agents.get(id);
  if (id === SYSTEM_AGENT || !agent) return <>{t('the vault')}</>;
  const standing = agent.institution ? institutionNameOf(registry, agent.institution) : t.term(agent.role);
  const isTold = viewer?.id === id || isInsiderOf(viewer, institution ?? '');
  return <bdi>{isTold && agent.name ? `${agent.name} (${standing})` : standing}</bdi>;
}

export function linkLabelOf(t: Words, type: string): string {
  const inverse = [...DECLARED_LINK_TYPES.values()].find((each) => each.inverse === type);
  return capitalised(t.term(DECLARED_LINK_TYPES.get(type)?.label ?? inverse?.inverseLabel ?? type));
}
