import {
  type Core,
  type CoreValue,
  isCoreField,
  isJsonObject,
  type Json,
  type JsonObject,
  pointerTo,
} from '#libs/vault';
import { CoreBuilder } from '../core-builder.js';

const DETAILS = ['lang', 'iri', 'role', 'qualifier', 'earliest', 'latest'] as const;

/** What stands for the core, if the record is an object as the API gives it or a line of the export of a search. */
export function coreWithin(record: JsonObject): JsonObject | undefined {
  const { localId, core, institution, fields } = record;
  if (localId === undefined) return undefined;
  if (isJsonObject(core)) return core;
  if (institution === undefined || !isJsonObject(fields)) return undefined;
  return Object.fromEntries(Object.entries(fields).filter(([name]) => isCoreField(name)));
}

/** As in the API, a text or a single value may stand for a list. */
export function coreAsGiven(given: JsonObject): { core: Core; warnings: string[] } {
  const builder = new CoreBuilder();
  const unfit = new Set<string>();
  for (const [field, values] of Object.entries(given)) {
    for (const item of Array.isArray(values) ? values : [values]) {
      const sent = isJsonObject(item) ? item : { value: item };
      const count = isCoreField(field) ? (builder.core[field]?.length ?? 0) : 0;
      const about = Object.fromEntries(DETAILS.map((detail) => [detail, textOf(sent[detail])]));
      const added = isCoreField(field) ? builder.add(field, textOf(sent.value), about).core[field]?.[count] : undefined;
      if (added) keepYearsAsNumbers(added, sent);
      const isWhole = added ? Object.keys(sent).every((key) => key in added) : isCoreField(field) && 'value' in sent;
      if (!isWhole) unfit.add(pointerTo('core', field.slice(0, 60)));
    }
  }
  const warning = `${[...unfit].slice(0, 5).join(', ')} holds what the core cannot, which stays only in the kept record.`;
  return { core: builder.core, warnings: unfit.size > 0 ? [warning] : [] };
}

function textOf(value: Json | undefined): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

/** Otherwise an export would change the objects that it came from. */
function keepYearsAsNumbers(added: CoreValue, sent: JsonObject): void {
  for (const bound of ['earliest', 'latest'] as const) {
    const year = sent[bound];
    if (bound in added && typeof year === 'number') added[bound] = year;
  }
}
