import { parseInstant } from '#libs/dates';
import type { Json, JsonObject } from '#libs/vault';
import { ALSO_WRITTEN_AS, type Carrier, type Element, ELEMENTS, HISTORY_FIELDS, type HistoryStep } from './profile.js';
import type { Tags, Text } from './tags.js';

export interface Elements {
  /** By their keys. */
  readonly values: JsonObject;
  readonly history: readonly HistoryStep[];
  /** The names of those that are there, though perhaps not in a form that can be kept. */
  readonly present: ReadonlySet<string>;
  /** They quote no value, for unlike the values they stay in the log for good. */
  readonly departures: readonly string[];
}

const LANGUAGE_TAG = /^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*$/;

export function elementsOf(tags: Tags, carrier: Carrier): Elements {
  const [present, departures] = [new Set<string>(), new Array<string>()];
  const values: JsonObject = {};
  for (const element of ELEMENTS.filter((each) => each[carrier] !== null)) {
    const depart = (predicate: string): void => void departures.push(`${element.name} ${predicate}.`);
    const texts = textsOf(element, tags, carrier, depart);
    if (texts.length === 0) continue;
    present.add(element.name);
    const value = valueOf(element, texts, depart);
    if (value !== undefined) values[element.key] = value;
  }
  const history = tags
    .structures('XMP-xmpMM:History', HISTORY_FIELDS)
    .map((step) => (step.when ? { ...step, when: isoOf(step.when) } : step));
  return { values, history: history.filter((step) => Object.keys(step).length > 0), present, departures };
}

/** Other tags cannot hold languages, so XMP is preferred. */
function textsOf(element: Element, tags: Tags, carrier: Carrier, depart: (predicate: string) => void): Text[] {
  const { name, xmp, shape } = element;
  const inXmp = xmp ? tags.texts(xmp[1]) : [];
  const places = carrier === 'djvu' ? tags.named(element.djvu ?? name) : [element[carrier] ?? []].flat();
  const [other = []] = places.map((tag) => tags.texts(tag)).filter((texts) => texts.length > 0);
  if (name === 'ShortLanguage') return other.filter(({ value }) => value.length === 2);
  if (inXmp.length === 0) return other.length > 0 ? other : tags.texts(ALSO_WRITTEN_AS[name] ?? '');

  // EXIF has no time zones.
  const gistOf = ({ value }: Text): string => (shape === 'time' ? value.slice(0, 19) : value.toLowerCase());
  const agree = other.every((text) => inXmp.some((each) => gistOf(each) === gistOf(text)));
  if (!agree && carrier !== 'djvu')
    depart(`differs between XMP and ${carrier === 'pdf' ? 'the document information' : 'EXIF'}, and XMP's is kept`);
  return inXmp;
}

function valueOf(
  { name, shape, range = [0, 0] }: Element,
  texts: readonly Text[],
  depart: (predicate: string) => void,
): Json | undefined {
  const values = [...new Set(texts.map(({ value }) => (name === 'Date' ? isoOf(value) : value)))];
  if (shape === 'languages') return inLanguages(texts);
  if (shape === 'bag' || shape === 'seq') return values;
  if (shape === 'joined') return values.flatMap((value) => value.split(';').flatMap((item) => item.trim() || []));

  const [first = ''] = values;
  if (values.length > 1) depart('has several values, and only the first is kept');
  const unless = (isValid: boolean, value: Json, expected: string): Json | undefined => {
    if (!isValid) depart(`is not ${expected}, and is left out`);
    return isValid ? value : undefined;
  };
  switch (shape) {
    case 'text':
      return first;
    case 'boolean':
      return unless(/^(true|false)$/i.test(first), /^true$/i.test(first), 'true or false');
    case 'integer': {
      const [number, [least, most]] = [Number(first), range];
      return unless(
        /^[+-]?\d+(\.0*)?$/.test(first) && number >= least && number <= most,
        number,
        `a whole number from ${least} to ${most}`,
      );
    }
    case 'time':
      if (!instantOf(isoOf(first))) depart('is not an ISO 8601 date and time');
      return isoOf(first);
  }
}

/** XMP repeats one of its languages as the default. */
function inLanguages(texts: readonly Text[]): Text[] {
  const tagged = texts.filter(({ lang = '' }) => LANGUAGE_TAG.test(lang));
  const plain = texts
    .filter((text) => !tagged.includes(text))
    .map(({ value }) => tagged.find((each) => each.value === value) ?? { value });
  return [...new Set([...plain, ...tagged])];
}

/** ExifTool writes dates as EXIF does, with colons, and does the same to whatever else in XMP begins with a year. */
function isoOf(text: string): string {
  const [, date, time] = /^(\d{4}:\d\d:\d\d) (\d\d:\d\d.*)$/.exec(text) ?? [];
  if (date) return `${date.replaceAll(':', '-')}T${time}`;
  return /^\d{4}[^T]*$/.test(text) ? text.replaceAll(':', '-') : text;
}

export const hasZone = (time: string): boolean => /T.*(Z|[+-]\d\d:\d\d)$/.test(time);

/** A time without a zone is read as UTC. */
export function instantOf(time: string): string | undefined {
  const withSeconds = time.replace(/(T\d\d:\d\d)(?!:)/, '$1:00');
  return parseInstant(!time.includes('T') || hasZone(time) ? withSeconds : `${withSeconds}Z`, 'first');
}
