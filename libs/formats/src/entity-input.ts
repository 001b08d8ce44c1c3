import { boundsOf } from '#libs/dates';
import {
  type Dating,
  datingsIn,
  type EntityDescription,
  type Fault,
  faultsOfDescription,
  faultsUnder,
  type Json,
  type JsonObject,
  type Subclasses,
  subclassesOf,
  USUAL_RULES,
} from '#libs/vault';
import { ENTITY_FORMAT } from './built-in.js';
import type { Catalogue } from './catalogue.js';
import { fullDescriptionOf, pointerAsSent } from './entity-shorthand.js';
import type { Format } from './format.js';

const LEAST = { class: 'event', subclass: 'event', names: [{ main: 'A name', rules: USUAL_RULES }] };
const BLANK = 'must match pattern "\\S"';

/**
 * Brings an entity's description as sent to its full form. The faults point into the description as it was sent, and
 * the result is only of use when there are none.
 */
export function readDescription(
  sent: JsonObject,
  catalogue: Catalogue,
  subclasses: Subclasses = subclassesOf(),
): { description: EntityDescription; faults: Fault[] } {
  const format = catalogue.get(ENTITY_FORMAT);
  if (!format) throw new Error('The vault has not been set up: it lacks the format of entities.');

  const full = fullDescriptionOf(sent, subclasses);
  // Without a class there is no usual subclass, which is no fault of its own.
  const ofShape = format.faultsOf({ subclass: LEAST.subclass, ...full });
  const sound = soundPartsOf(full, ofShape, format);
  const faults = [
    ...ofShape,
    ...faultsOfDescription(sound),
    ...datingsIn(sound).flatMap(({ pointer, part }) => faultsUnder(pointer, unrealBoundsOf(part))),
  ];
  return {
    description: full as EntityDescription,
    faults: faults.map(({ pointer, detail }) => ({
      pointer: pointerAsSent(pointer, sent),
      detail: detail === BLANK ? 'must not be empty' : detail,
    })),
  };
}

/** The `period` of a link is a dating as an entity has them. The faults lie under `/period`. */
export function readPeriod(sent: Json | undefined, catalogue: Catalogue): { period?: Dating; faults: Fault[] } {
  if (sent === undefined) return { faults: [] };
  const { description, faults } = readDescription({ ...LEAST, dating: sent }, catalogue);
  return {
    period: description.dating,
    faults: faults.map(({ pointer, detail }) => ({ pointer: pointer.replace('/dating', '/period'), detail })),
  };
}

function unrealBoundsOf(dating: Dating): Fault[] {
  return (['earliest', 'latest'] as const)
    .filter((side) => dating[side] !== undefined && !boundsOf({ value: '', [side]: dating[side] }))
    .map((side) => ({ pointer: `/${side}`, detail: 'must be a year or a real date, such as 1894-03-31' }));
}

/** Without what has the wrong shape, so that the rules can judge the rest. A list keeps a hole in an item's place. */
function soundPartsOf(description: JsonObject, faults: readonly Fault[], format: Format): Partial<EntityDescription> {
  if (faults.length === 0) return description;
  const sound = structuredClone(description);
  for (const { pointer } of faults) {
    const [, property = '', index] = pointer.split('/');
    const part = sound[property];
    if (Array.isArray(part) && index !== undefined) Reflect.deleteProperty(part, index);
    else Reflect.deleteProperty(sound, property);
  }
  // The faults of a very large description are not all listed, so what is left must prove itself.
  const rest = Object.entries(sound).map(
    ([property, part]) => [property, Array.isArray(part) ? part.flat(0) : part] as const,
  );
  const whole = { ...LEAST, ...Object.fromEntries(rest.filter(([, part]) => !Array.isArray(part) || part.length > 0)) };
  return format.faultsOf(whole).length === 0 ? sound : {};
}
