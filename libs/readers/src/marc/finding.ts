import type { Finding } from '../xml/standard.js';
import { findingOfAuthority, isAuthority } from './authority/authority.js';
import { coreOf } from './core.js';
import { detailsOf } from './details.js';
import { DataFields } from './fields.js';
import type { MarcRecord } from './record.js';

/** By leader/06. */
const OTHER_KINDS: readonly [RegExp, string][] = [
  [/[uvxy]/, "a MARC holdings record, which lists a library's copies. Import the bibliographic records."],
  [/w/, 'a MARC classification record, which describes a class number rather than an object.'],
  [/q/, 'a MARC community information record, which describes a service or an event rather than an object.'],
];

/** What a record gives, however it was serialised. */
export function findingOf(marc: MarcRecord, envelopeId?: string): Finding {
  if (isAuthority(marc)) return findingOfAuthority(marc, envelopeId);
  const localId = marc.control('001')?.trim() || undefined;
  const other = otherKindOf(marc);
  if (other) return { rejection: `${localId ? `"${localId}"` : 'this'} is ${other}` };
  if (marc.leader[5] === 'd')
    return localId
      ? { deleted: localId, deletedHub: 'object' }
      : { rejection: 'the record is marked as deleted, and has no 001 to name it.' };
  if (marc.fields.length === 0) return { rejection: 'the record has no fields.' };

  const fields = new DataFields(marc);
  const record = { ...detailsOf(marc, fields), marc: marc.toJson() };
  return { record: { localId, core: coreOf(marc, fields), record, format: 'hv-marc' } };
}

function otherKindOf(marc: MarcRecord): string | undefined {
  if (marc.has('200') && !marc.has('245') && !marc.has('008'))
    return 'UNIMARC, whose fields mean other things than those of MARC 21. Export it as MARC 21.';
  return OTHER_KINDS.find(([type]) => type.test(marc.leader.charAt(6)))?.[1];
}
