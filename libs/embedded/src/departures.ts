import { mediaTypeOf } from '#libs/file-formats';
import { isJsonObject, type Json } from '#libs/vault';
import { type Elements, hasZone, instantOf } from './elements.js';
import { ACTIONS, type Carrier, ELEMENTS } from './profile.js';

/** A converted JPEG has no capture device. */
const NOT_EXPECTED_IN_JPEG = ['Make', 'Model'];

function textsIn(value: Json | undefined): string[] {
  return [value ?? []]
    .flat()
    .map((item) => (isJsonObject(item) ? item.value : item))
    .filter((item) => typeof item === 'string');
}

/** @param mandatory the names of the mandatory elements, if they are not the profile's own */
export function gapsIn(
  { present }: Elements,
  carrier: Carrier,
  mediaType: string,
  mandatory?: readonly string[],
): string[] {
  const absent = ELEMENTS.filter((element) => element[carrier] !== null && !present.has(element.name));
  const needed = absent.filter(({ name, need }) => (mandatory ? mandatory.includes(name) : need === 'mandatory'));
  const advised = absent.filter(
    (element) =>
      element.need !== 'optional' &&
      !needed.includes(element) &&
      !(mediaType === 'image/jpeg' && NOT_EXPECTED_IN_JPEG.includes(element.name)),
  );
  return Object.entries({ Mandatory: needed, Recommended: advised }).flatMap(([kind, missing]) =>
    missing.length > 0 ? `${kind} elements are missing: ${missing.map(({ name }) => name).join(', ')}.` : [],
  );
}

/** The profile's rules across elements. */
export function conflictsIn({ values, history }: Elements, mediaType: string): string[] {
  const textsOf = (key: string): string[] => textsIn(values[key]);
  const [modified = '', written = ''] = [textsOf('modifyDate')[0], textsOf('metadataDate')[0]];
  const [copy, title] = [textsOf('imageDescription'), textsOf('title')];
  const [subjects, copies] = [textsOf('subject'), textsOf('xpSubject')].map((texts) => texts.toSorted().join('\n'));
  const rules: readonly (readonly [isBroken: boolean, departure: string])[] = [
    [title.length > 0 && copy.some((text) => !title.includes(text)), 'ImageDescription is not a copy of Title.'],
    [!!copies && copies !== subjects, 'XPSubject is not a copy of Subject.'],
    [values.marked === true && !values.webStatement, 'Marked is true, but there is no WebStatement.'],
    [textsOf('webStatement').some((text) => !/^https?:\/\/\S+$/i.test(text)), 'WebStatement is not a web address.'],
    [isEarlier(written, modified), 'MetadataDate is earlier than ModifyDate.'],
    [
      textsOf('format').some((text) => mediaTypeOf(text) !== mediaType),
      `Format does not name the file's real format, ${mediaType}.`,
    ],
    [
      textsOf('language').some((text) => !/^[a-z]{3}$/.test(text)),
      'Language is not a three-letter code of ISO 639-2, as is advised.',
    ],
    [history.some(({ action = '' }) => !ACTIONS.has(action)), 'History has an action that the profile does not list.'],
    [history.some(({ when }) => !!when && !instantOf(when)), 'History has a time that is not ISO 8601.'],
  ];
  return rules.flatMap(([isBroken, departure]) => (isBroken ? departure : []));
}

/** Where only one of them has a zone, both are taken to be in it. */
function isEarlier(one: string, other: string): boolean {
  const [first, second] = [one, other].map((time) =>
    instantOf(hasZone(one) && hasZone(other) ? time : time.slice(0, 19))?.slice(0, 19),
  );
  return !!first && !!second && first < second;
}
