// The words of PREMIS files, in the vault's terms.
import { parseInstant } from '#libs/dates';
import { type EventTypeCode, findEventType } from '#libs/preservation-terms';
import type { PreservationAct } from '#libs/vault';

/** Words that are not in the Library of Congress's list. The first that fits counts. */
const OTHER_TYPES: readonly [RegExp, EventTypeCode][] = [
  [/name (cleanup|change)|renam|saniti[sz]/, 'fil'],
  [/virus|malware/, 'vir'],
  [/fixity|integrity|(checksum|digest|hash) (check|verif|valid)/, 'fix'],
  [/checksum|digest|hash/, 'mes'],
  [/identifier assign|metadata (update|edit|change|creation)/, 'mem'],
  [/identification/, 'for'],
  [/characteri[sz]|metadata extract/, 'mee'],
  [/normali[sz]/, 'nor'],
  [/validat|verif|quality|well.?formed/, 'val'],
  [/backlog|transfer|mov(e|ing)\b(?<!remov\w+)|upload|receiv|receipt/, 'tra'],
  [/ingest/, 'ing'],
  [/registration|acquisition|submission|deposit/, 'acc'],
  [/digiti[sz]|scan|photograph|captur/, 'cap'],
  [/migrat|conver|transcod|transform/, 'mig'],
  [/deriv|ocr|transcription|creat|generat/, 'cre'],
  [/delet|remov|purg|destr/, 'del'],
  [/cop(y|ied)|backup|replica/, 'rep'],
  [/publi|download/, 'dis'],
  [/unzip|unpack/, 'unp'],
  [/packag|bagg/, 'pac'],
  [/updat|edit|modif|crop/, 'mod'],
];

/** It says that something was run, and claims nothing of what became of the object. */
const GENERAL_TYPE: EventTypeCode = 'exe';

export function typeOf(written: string, iri = ''): { code: EventTypeCode; isListed: boolean } {
  const listed = findEventType(written);
  const words = written.toLowerCase().replace(/[_-]/g, ' ');
  const code = (listed ?? findEventType(iri))?.code ?? OTHER_TYPES.find(([pattern]) => pattern.test(words))?.[1];
  return { code: code ?? GENERAL_TYPE, isListed: !!listed };
}

const NOTHING_WRONG = /\b(no|0|without) (errors?|failures?|warnings?|virus(es)?)\b|not infected/gi;
const FAILED = /fail|\berror|unsuccess|invalid|\bnot? |(?<!\w)(ko|nok|false|negative)\b|infected|reject|abort|\/fai$/i;
const DOUBTFUL = /warn|partial|tentative|\/war$/i;
const SUCCEEDED = /succe|pass|\b(ok|true|positive|valid|done|clean|verified)\b|complete|well.?formed|\/suc$|^$/i;

/** The worst that is stated. An event that states none took place, and a word that is not known is a warning. */
export function outcomeOf(written: readonly string[]): PreservationAct['outcome'] {
  const words = written.map((word) => word.replace(NOTHING_WRONG, 'ok'));
  if (words.some((word) => FAILED.test(word))) return 'fail';
  return words.every((word) => SUCCEEDED.test(word) && !DOUBTFUL.test(word)) ? 'success' : 'warning';
}

const TIME =
  /^(\d{4})-?(\d\d)-?(\d\d)(?:[T ]?(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)? ?(?:Z|UTC|GMT|([+-]\d\d)(?::?(\d\d))?)?$/i;

/** ISO 8601, basic or extended. A time without an offset is taken as UTC, and a span by its start. */
export function instantOf(written: string): string | undefined {
  const [, year, month, day, hour = '00', minute = '00', second = '00', fraction = '0', zoneHour, zoneMinute = '00'] =
    TIME.exec(written.split('/')[0] ?? '') ?? [];
  const zone = zoneHour ? `${zoneHour}:${zoneMinute}` : 'Z';
  return year && parseInstant(`${year}-${month}-${day}T${hour}:${minute}:${second}.${fraction}${zone}`, 'first');
}
