import { type AnnotationStatus, type Content, statusOf } from '#libs/access';
import type { Catalogue } from '#libs/formats';
import type { Receipt } from '../http/answers.js';

/** `id` is the annotation's. `revision` is that of its object. */
export interface AnnotationReceipt extends Receipt {
  readonly object: string;
  readonly status: AnnotationStatus;
}

export function annotationReceiptOf(
  { id, revision, position, changed }: Receipt,
  object: string,
  content: Content,
  catalogue: Catalogue,
): AnnotationReceipt {
  return { id, revision, position, changed, object, status: statusOf(content, catalogue) };
}
