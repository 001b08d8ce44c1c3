// The fields that tell of an entity, other than its names and relations.
import { boundsOf, isoDateOf } from '#libs/dates';
import type { Dating, EntityClass, EntityDescription, Note, Occurrence } from '#libs/vault';
import type { XmlElement } from '#libs/xml';
import { dataField, local, periodSubfieldsOf } from './field.js';

type Description = Omit<EntityDescription, 'privateNotes'>;

/** The subfields of 046 for a beginning and an end. */
const DATE_CODES: Partial<Record<EntityClass, string>> = { person: 'fg', body: 'qr', work: 'kl' };

export function detailsOf(description: Description): XmlElement[] {
  const { identifiers = [], classification = [], sources = [], history = '', characterisation, picture } = description;
  const notes: Note[] = [
    ...(characterisation ? [{ value: characterisation, type: 'characterisation' }] : []),
    ...(description.notes ?? []),
  ];
  return [
    ...identifiers.map(({ scheme, value }) =>
      dataField('024', '7 ', [
        ['a', value],
        ['2', scheme],
      ]),
    ),
    coordinatesOf(description),
    ...lifeOf(description),
    dataField('075', '  ', [
      ['a', description.subclass],
      ['b', description.class],
      ['2', 'local'],
    ]),
    ...classification.map((term) => dataField('368', '  ', [['c', term]])),
    ...sources.map((source) => dataField('670', '  ', [['a', source]])),
    ...history.split(/\n\s*/).map((paragraph) => dataField('678', '  ', [['a', paragraph.trim()]])),
    ...notes.map(({ value, type, lang, source }) =>
      dataField('680', '  ', [['i', value], local('type', type), local('lang', lang), local('source', source)]),
    ),
    picture
      ? dataField('856', '4 ', [
          ['3', 'picture'],
          ['u', picture],
        ])
      : [],
  ].flat();
}

function coordinatesOf({ coordinates }: Description): XmlElement[] {
  if (!coordinates) return [];
  const degrees = (angle: number, hemispheres: string): string =>
    hemispheres.charAt(angle < 0 ? 1 : 0) + Math.abs(angle).toFixed(6).padStart(10, '0');
  const [longitude, latitude] = [degrees(coordinates.longitude, 'EW'), degrees(coordinates.latitude, 'NS')];
  return dataField('034', '  ', [
    ['d', longitude],
    ['e', longitude],
    ['f', latitude],
    ['g', latitude],
  ]);
}

function lifeOf({ class: entityClass, events = [], dating }: Description): XmlElement[][] {
  const [beginning, end] = ['beginning', 'end'].map((which) => events.find(({ marks }) => marks === which));
  const [first = '', last = ''] = DATE_CODES[entityClass] ?? 'st';
  const [from, to] = [edtfOf(beginning?.dating), edtfOf(end?.dating)];
  const placeOf = (event: Occurrence | undefined): string | undefined =>
    event?.parties?.find(({ role, name }) => role === 'place' && name)?.name;
  return [
    dataField('046', '  ', [[first, from], [last, to], ['2', (from ?? to) && 'edtf'], ...periodSubfieldsOf(dating)]),
    dataField('370', '  ', [
      ['a', placeOf(beginning)],
      ['b', placeOf(end)],
    ]),
  ];
}

/** One date, or one of a range. */
function edtfOf(dating: Dating | undefined): string | undefined {
  const bounds = dating && boundsOf(dating);
  if (!bounds) return undefined;
  const [earliest, latest] = [bounds.earliest, bounds.latest].map((date) => (date ? isoDateOf(date) : ''));
  return earliest === latest ? earliest : `[${earliest}..${latest}]`;
}
