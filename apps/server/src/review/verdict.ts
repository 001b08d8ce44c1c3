import type { Fault } from '#libs/vault';
import { OneOf, Text } from '../http/fields.js';

export const LONGEST_REASON = 2000;

export class VerdictFields {
  @OneOf(['accept', 'reject'], { example: 'accept' })
  decision!: 'accept' | 'reject';

  @Text({
    optional: true,
    maxLength: LONGEST_REASON,
    description: 'A rejection must have one. Insiders and the author see it, and it cannot be erased.',
    example: 'Checked against the inventory',
  })
  reason?: string;
}

export function faultsOfVerdict({ decision, reason }: Partial<VerdictFields>): Fault[] {
  return decision === 'reject' && !reason ? [{ pointer: '/reason', detail: 'is required for a rejection' }] : [];
}
