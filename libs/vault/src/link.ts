import type { Map as ImmutableMap } from 'immutable';
import type { Dating } from './dating.js';
import { hashDiffOf } from './json.js';

/** A relation to another hub of the same kind, which need not exist. vault-schema/link-types.json lists the types. */
export interface Link {
  type: string;
  target: string;
  /** Among the links of this type to that target, from 1. */
  order?: number;
  /** When the relation holds or held. */
  period?: Dating;
  note?: string;
  /** The format of the record that an import delivered it with. */
  deliveredAs?: string;
}

export type LinkName = Pick<Link, 'type' | 'target'>;

export type LinkEvent = { type: 'LinkStated'; data: Link } | { type: 'LinkEnded'; data: LinkName };

/** An object or an entity. */
export interface Linked {
  readonly links: ImmutableMap<string, Link>;
}

export const linkKeyOf = ({ type, target }: LinkName): string => `${type} ${target}`;

export function linksAfter({ links }: Linked, { type, data }: LinkEvent): Linked['links'] {
  return type === 'LinkStated' ? links.set(linkKeyOf(data), data) : links.delete(linkKeyOf(data));
}

export function stateLink(hub: Linked | undefined, link: Link): LinkEvent[] {
  const stated = hub?.links.get(linkKeyOf(link));
  return stated && hashDiffOf(stated) === hashDiffOf(link) ? [] : [{ type: 'LinkStated', data: link }];
}

export function endLink(hub: Linked | undefined, { type, target }: LinkName): LinkEvent[] {
  return hub?.links.has(linkKeyOf({ type, target })) ? [{ type: 'LinkEnded', data: { type, target } }] : [];
}

/** Leaves the hub with these links and no others. */
export function relink(hub: Linked | undefined, links: readonly Link[]): LinkEvent[] {
  const wanted = new Map(links.map((link) => [linkKeyOf(link), link]));
  const ended = [...(hub?.links.values() ?? [])].filter((link) => !wanted.has(linkKeyOf(link)));
  return [
    ...ended.flatMap((link) => endLink(hub, link)),
    ...[...wanted.values()].flatMap((link) => stateLink(hub, link)),
  ];
}
