import type { JsonObject } from '#libs/vault';

export interface Subfield {
  readonly code: string;
  readonly value: string;
}

export interface ControlField {
  readonly tag: string;
  readonly value: string;
}

export interface DataField {
  readonly tag: string;
  readonly ind1: string;
  readonly ind2: string;
  readonly subfields: readonly Subfield[];
}

export type Field = ControlField | DataField;

export const LEADER_LENGTH = 24;

/** What programs write where MARC has a blank. */
const BLANKS = /[#^\\_-]/g;

/** A record in a form that does not show how it was serialised. */
export class MarcRecord {
  readonly leader: string;
  readonly fields: readonly Field[];

  constructor(leader: string, fields: readonly Field[]) {
    this.leader = plainLeader(leader);
    this.fields = fields.map(plainField);
  }

  control(tag: string): string | undefined {
    return this.fields.find((field): field is ControlField => field.tag === tag && 'value' in field)?.value;
  }

  has(tag: string): boolean {
    return this.fields.some((field) => field.tag === tag);
  }

  /** Not as MARC-in-JSON, whose keys are the tags: an object with the key 650 takes the memory of 650 values. */
  toJson(): JsonObject {
    return { leader: this.leader, fields: this.fields as unknown as JsonObject[] };
  }
}

/** The two lengths and the encoding flag are blanked. A leader in XML may have lost the blanks that it began with. */
function plainLeader(written: string): string {
  const spaced = written.replace(BLANKS, ' ').replace(/\s/g, ' ');
  const fromStatus = spaced.length === LEADER_LENGTH ? spaced.slice(5) : spaced.replace(/^[\d ]*/, '');
  const whole = `     ${fromStatus}`.padEnd(LEADER_LENGTH);
  return `     ${whole.slice(5, 9)} 22     ${whole.slice(17, 20)}4500`;
}

function plainField(field: Field): Field {
  if ('value' in field) return { tag: field.tag, value: field.value.normalize('NFC') };
  const [ind1 = ' ', ind2 = ' '] = [field.ind1, field.ind2].map((written) => written.replace(BLANKS, '').trim()[0]);
  const subfields = field.subfields.map(({ code, value }) => ({ code, value: value.normalize('NFC') }));
  return { tag: field.tag, ind1, ind2, subfields };
}
