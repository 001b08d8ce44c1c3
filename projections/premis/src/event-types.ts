const VOCABULARY = 'http://id.loc.gov/vocabulary/preservation/eventType';

/** The terms of the Library of Congress that the vault's own commands lead to. */
const LABELS = {
  acc: 'accession',
  cre: 'creation',
  dea: 'deaccession',
  ing: 'ingestion',
  mem: 'metadata modification',
} as const;

export type EventTypeCode = keyof typeof LABELS;

export interface EventType {
  readonly code: EventTypeCode;
  readonly label: string;
  readonly uri: string;
}

export const EVENT_TYPE_AUTHORITY = { authority: 'eventType', authorityURI: VOCABULARY };

export function eventTypeOf(code: EventTypeCode): EventType {
  return { code, label: LABELS[code], uri: `${VOCABULARY}/${code}` };
}

/** Takes a code or a label. Anything else is returned as it is, and so matches no event. */
export function codeOf(term: string): string {
  const wanted = term.trim().toLowerCase();
  return Object.entries(LABELS).find(([, label]) => label === wanted)?.[0] ?? wanted;
}
