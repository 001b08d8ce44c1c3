import { type Argument, detailOf } from '#libs/crm';
import type { HintedValue } from '#libs/formats';
import type { JsonObject } from '#libs/vault';
import type { EntityStanding } from './subject.js';

/** What a path is followed for. */
export interface Value {
  /** It is empty for an item that only holds other values. */
  readonly text: string;
  readonly type: HintedValue['type'];
  /** What the object in the manner of a core value says of the text, and what the rule's `from` adds. */
  readonly details: JsonObject;
  /** The object that it is or, for a bare text, that it stands in. Conditions and arguments look here. */
  readonly context: JsonObject;
  /** Where it stands in the body, without the indexes of lists. */
  readonly field: string;
  /** Those that it means. */
  readonly entities?: readonly EntityStanding[];
  /** The IRIs of all that it has been found to mean, entities and outside terms alike. */
  readonly meanings?: readonly string[];
}

export const plainValue = (text: string, details: JsonObject = {}): Value => ({
  text,
  type: 'string',
  details,
  context: details,
  field: '',
});

export function textFor(argument: Argument, { context }: Value): string | undefined {
  for (const choice of argument) {
    const text = 'words' in choice ? choice.words : detailOf(context, choice.detail);
    if (text) return text;
  }
  return undefined;
}
