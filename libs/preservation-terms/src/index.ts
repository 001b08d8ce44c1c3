import { distance } from 'fastest-levenshtein';

export const LOC = 'http://id.loc.gov/vocabulary/preservation';

/** The Library of Congress's event types, by code. */
const LABELS = {
  acc: 'accession',
  app: 'appraisal',
  cap: 'capture',
  com: 'compression',
  cop: 'compiling',
  cre: 'creation',
  dea: 'deaccession',
  dec: 'decompression',
  del: 'deletion',
  der: 'decryption',
  dig: 'digital signature validation',
  dis: 'dissemination',
  dsg: 'digital signature generation',
  dsp: 'displaying',
  enc: 'encryption',
  exe: 'execution',
  exp: 'exporting',
  ext: 'extraction',
  ffa: 'forensic feature analysis',
  fil: 'filename change',
  fix: 'fixity check',
  for: 'format identification',
  ima: 'imaging',
  ine: 'ingestion end',
  ing: 'ingestion',
  ins: 'ingestion start',
  int: 'interpreting',
  ipc: 'information package creation',
  ipm: 'information package merging',
  ips: 'information package splitting',
  mee: 'metadata extraction',
  mem: 'metadata modification',
  mes: 'message digest calculation',
  mig: 'migration',
  mod: 'modification',
  nor: 'normalization',
  pac: 'packing',
  poa: 'policy assignment',
  prt: 'printing',
  qua: 'quarantine',
  rec: 'recovery',
  red: 'redaction',
  ref: 'refreshment',
  ren: 'rendering',
  rep: 'replication',
  tra: 'transfer',
  unp: 'unpacking',
  unq: 'unquarantine',
  val: 'validation',
  vir: 'virus check',
} as const;

export type EventTypeCode = keyof typeof LABELS;

export interface EventType {
  readonly code: EventTypeCode;
  readonly label: string;
  readonly uri: string;
}

export function eventTypeOf(code: EventTypeCode): EventType {
  return { code, label: LABELS[code], uri: `${LOC}/eventType/${code}` };
}

export const EVENT_TYPES: readonly EventType[] = (Object.keys(LABELS) as EventTypeCode[]).map(eventTypeOf);

/** Takes a code, a label or a URI, whatever its case and whatever parts its words. */
export function findEventType(term: string): EventType | undefined {
  const wanted = wordsOf(term).join('');
  return EVENT_TYPES.find(({ code, label }) => wanted === code || wanted === label.replaceAll(' ', ''));
}

/** A label that has words like those of the term comes before one that is only spelt like it as a whole. */
function nearestEventTypes(term: string, count = 3): EventType[] {
  const words = wordsOf(term).slice(0, 10);
  const remoteness = ({ code, label }: EventType): number => {
    const byWord = words.map((word) => Math.min(...label.split(' ').map((own) => unlikeness(word, own))));
    const asWhole = Math.min(unlikeness(words.join(' '), label), 2 * unlikeness(words.join(''), code));
    return Math.min(1, ...byWord) + asWhole;
  };
  return EVENT_TYPES.toSorted((a, b) => remoteness(a) - remoteness(b)).slice(0, count);
}

/** The rest of a sentence about a term that `findEventType` does not know. */
export function whyNoEventType(term: string): string {
  const nearest = nearestEventTypes(term).map(({ label, code }) => `"${label}" (${code})`);
  return `is no Library of Congress event type; the nearest are ${nearest.join(', ')}, and /v1/premis/event-types lists all`;
}

function wordsOf(term: string): string[] {
  const name = term.trim().replace(/^https?:\/\/id\.loc\.gov\/vocabulary\/preservation\/eventType\//, '');
  return name.toLowerCase().split(/[\s_-]+/);
}

/** From 0 for the same text to 1. A shared beginning, as in "migrated" and "migration", halves it. */
function unlikeness(a: string, b: string): number {
  const share = distance(a, b) / Math.max(a.length, b.length, 1);
  return a.slice(0, 4) === b.slice(0, 4) ? share / 2 : share;
}
