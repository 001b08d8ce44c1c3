import { EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { PROPOSAL_EXAMPLE } from '../objects/examples.js';
import type { BulkOutcome } from './decide-many.js';
import type { DecisionReceipt } from './decisions.js';
import type { ItemJson } from './item-json.js';

const ITEM: ItemJson = {
  id: EXAMPLE.annotation,
  kind: 'annotation',
  status: 'pending',
  revision: 4,
  arrivedAt: EXAMPLE.time,
  object: { id: EXAMPLE.object, institution: 'MNK', localId: 'XII-209', title: 'Widok portu o świcie' },
  annotation: { format: 'condition', agent: EXAMPLE.agent, body: { grade: 'poor' }, approvedBody: { grade: 'fair' } },
};

export const QUEUE_EXAMPLE = { ...listExample(ITEM), counts: { annotation: 1, match: 0, link: 0 }, position: '1041' };

export const DECISION_EXAMPLE: DecisionReceipt = {
  ...receiptExample(PROPOSAL_EXAMPLE),
  object: EXAMPLE.object,
  status: 'accepted',
};

export const BULK_EXAMPLE: BulkOutcome = {
  items: [{ ...DECISION_EXAMPLE, httpStatus: 200 }],
  changed: 1,
  failed: 0,
  next: null,
  position: DECISION_EXAMPLE.position,
};
