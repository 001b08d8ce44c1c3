// The declared types of links. A link is stored under a declared name, and its inverse is how the target sees it.
import { readFileSync } from 'node:fs';
import { shippedFile } from '#libs/release';

export type HubKind = 'object' | 'entity';

export interface LinkType {
  readonly between: readonly HubKind[];
  readonly label: string;
  readonly description: string;
  readonly subPropertyOf: string;
  /** Its own name, if it is symmetric. */
  readonly inverse: string;
  readonly inverseLabel: string;
  readonly inverseDescription: string;
  readonly inverseSubPropertyOf: string;
}

const FILE = shippedFile('vault-schema', 'link-types.json');

export const DECLARED_LINK_TYPES: ReadonlyMap<string, LinkType> = new Map(
  Object.entries(JSON.parse(readFileSync(FILE, 'utf8')) as Record<string, LinkType>),
);

/** The declared names and their inverses. */
export function linkTypesOf(kind: HubKind): string[] {
  const pairs = [...DECLARED_LINK_TYPES].flatMap(([name, { between, inverse }]) =>
    between.includes(kind) ? [name, inverse] : [],
  );
  return [...new Set(pairs)];
}

export function inverseOf(type: string): string | undefined {
  return (
    DECLARED_LINK_TYPES.get(type)?.inverse ?? [...DECLARED_LINK_TYPES].find(([, { inverse }]) => inverse === type)?.[0]
  );
}
