import type { Row } from '../table/sheet.js';
import type { WorkbookKind } from './kinds.js';

/** What the thread is started with. */
export interface Request {
  readonly content: Uint8Array | string;
  readonly kind: WorkbookKind;
  /** The sheet to give all rows of. Without it, the first rows of every sheet are given, in one batch each. */
  readonly sheet?: string;
}

/** A cell that is merged with those below it. */
export interface Span {
  readonly column: number;
  readonly lastLine: number;
}

export interface SheetRow extends Row {
  readonly spans?: readonly Span[];
}

export interface Batch {
  readonly sheet: string;
  readonly isHidden: boolean;
  /** Without the empty ones. */
  readonly rows: readonly SheetRow[];
}

/** The thread sends one of these for each message that it gets. */
export type Answer = { readonly batch: Batch } | { readonly refusal: string } | { readonly done: true };
