// A redaction names earlier events of its own stream. From then on each of those is read with a stand-in for its data,
// so the vault behaves the same whether the data is still in the log or a restore has left it out.
import type { VaultEvent, VaultEventType } from './event-types.js';

/** The types whose data each kind of redaction may take. */
const REDACTS = {
  AnnotationRedacted: ['AnnotationPosted', 'AnnotationRevised', 'MatchProposed'],
  AgentNameRedacted: ['AgentNamed'],
} satisfies Partial<Record<VaultEventType, VaultEventType[]>>;

export type Redaction = Extract<VaultEvent, { type: keyof typeof REDACTS }>;

export const REDACTION_TYPES: readonly string[] = Object.keys(REDACTS);
export const REDACTABLE_TYPES: readonly string[] = Object.values(REDACTS).flat();

export function isRedaction<Event extends { type: string }>(event: Event): event is Event & Redaction {
  return REDACTION_TYPES.includes(event.type);
}

export function mayRedact(redaction: Pick<Redaction, 'type'>, eventType: string): boolean {
  return REDACTS[redaction.type].some((type) => type === eventType);
}

export function matchStandInOf(annotation: string): Extract<VaultEvent, { type: 'MatchProposed' }>['data'] {
  return { annotation, proposal: '', field: '', text: '', scheme: '', label: '', score: 0, reason: '', redacted: true };
}

export function standInOf({ type, data }: Redaction, eventType: string): object {
  if (type === 'AgentNameRedacted') return { agent: data.agent };
  if (eventType === 'MatchProposed') return matchStandInOf(data.annotation);
  return { annotation: data.annotation, format: data.format, body: {}, hashDiff: '', pending: false, redacted: true };
}
