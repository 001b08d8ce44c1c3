import type { EntityField } from './fields.js';

export interface Cell {
  readonly value: string;
  readonly column: string;
  readonly lang?: string;
}

/** The cells of one row, by the field that they fill. */
export type Cells = (field: EntityField) => Cell[];
