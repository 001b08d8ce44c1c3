import { type AnnotationStatus, type Content, statusOf } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import type { Registry } from '#libs/vault';
import type { Receipt } from '../http/answers.js';

/** `id` is the annotation's. `revision` is that of its object. */
export interface AnnotationReceipt extends Receipt {
  readonly object: string;
  readonly status: AnnotationStatus;
}

export function annotationReceiptOf(
  receipt: Receipt,
  object: string,
  content: Content,
  registry: Registry,
): AnnotationReceipt {
  return { ...receipt, object, status: statusOf(content, catalogueOf(registry)) };
}
