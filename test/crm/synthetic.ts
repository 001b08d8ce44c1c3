// Bodies made from a format itself, so that a new rule is tried without a new test.
import { FORMS, rulesOf } from '#libs/crm';
import { isCrmHint } from '#libs/formats';

const SAMPLES: Record<keyof typeof FORMS, string> = {
  'image media type': 'image/tiff',
  'media type': 'application/pdf',
  'file size': '17 MB',
  'image address': 'https://x.test/1.jpg',
  'file address': 'https://x.test/1.pdf',
  DOI: '10.1000/1',
  ISBN: 'ISBN 83-01-00000-1',
  ISSN: 'ISSN 0000-0000',
  ISMN: 'ISMN 979-0-0000-0000-0',
  URI: 'https://x.test/1',
};

/** For the formats that ask more of a body than its types. */
const WRITTEN = {
  'hv-region': [{ image: 'https://x.test/1.jpg', xywh: '1,2,3,4', text: 'A dog' }],
  'hv-transcription': [{ text: 'Anno 1600' }],
};

const detailsFor = (words = {}) =>
  Object.fromEntries(Object.entries(words).map(([name, [word]]) => [name, word || undefined]));

const ownRules = (schema) => (isCrmHint(schema['x-rdf']) ? rulesOf(schema['x-rdf']) : []);
export const rulesWithin = (json) =>
  typeof json === 'object' && json ? [...ownRules(json), ...Object.values(json).flatMap(rulesWithin)] : [];

/** Every part that an entity's description can have, with these entities among the parties. */
export function fullDescription(entities: string[]) {
  const [period, iri, source, note] = [{ value: 'c.1850' }, 'https://x.test/1', 'A book', 'A note'];
  const others = ['place', 'father', 'cause'].flatMap((role) => [
    { role, name: 'N', period, note },
    { role, iri },
  ]);
  const parties = [...entities.map((entity) => ({ role: 'witness', entity, name: 'N' })), ...others];
  return {
    names: [
      { main: 'M', secondary: 'S', rules: 'RDA', preferred: true, lang: 'pl', period, source },
      { main: 'V', rules: 'CCO' },
    ],
    identifiers: [
      { scheme: 'viaf', value: '1' },
      { scheme: 'local', value: '2' },
    ],
    alignments: ['exact', 'broad'].map((type) => ({ type, iri })),
    dating: period,
    characterisation: 'C',
    history: 'H',
    classification: ['T'],
    coordinates: { latitude: 50, longitude: 1e-7 },
    events: ['beginning', 'end', 'change'].map((marks) => ({
      marks,
      type: 'T',
      dating: period,
      parties,
      note,
      source,
    })),
    associations: others,
    notes: [{ value: note }, { value: 'Sourced', type: 'example', source }],
    privateNotes: [{ value: 'Secret' }],
    picture: `${iri}.jpg`,
    sources: [source],
  };
}

/** The nth body has, at each place, a value that meets the nth rule there, beside what that rule wants beside it. */
export function bodiesFor(name: string, root) {
  const resolved = (schema) =>
    schema.$ref ? { ...root.$defs[schema.$ref.split('/').at(-1)], ...schema, $ref: undefined } : schema;

  function make(written, n: number, inherited = []) {
    const schema = resolved(written);
    const rules = [...inherited, ...ownRules(schema)];
    const rule = rules[n % rules.length] ?? {};
    if (schema.type === 'array') {
      const { beside, besideForm } = rule;
      const neighbour = beside || besideForm ? [make(schema.items, n, [{ when: beside, form: besideForm }])] : [];
      return [make(schema.items ?? {}, n, rules), make(schema.items ?? {}, n, rules), ...neighbour];
    }
    const text = SAMPLES[rule.form] ?? (schema.enum ?? ['1984'])[0];
    if (schema.type === 'boolean') return true;
    if (!schema.properties) return ['integer', 'number'].includes(schema.type) ? 1984 : text;

    const { lang: _, iri: __, ...properties } = schema.properties;
    const children = Object.entries(properties).map(([name, child]) => [name, make(child, n)]);
    // A bare text's conditions are on the object around it, and each is to meet each of the object's own.
    const within = Object.values(properties)
      .map(resolved)
      .filter(({ type }) => type === 'string')
      .flatMap(ownRules);
    const conditions = [undefined, ...within.flatMap(({ when }) => when ?? [])];
    const asked = {
      ...detailsFor(conditions[Math.floor(n / (rules.length || 1)) % conditions.length]),
      ...detailsFor(rule.when),
    };
    return JSON.parse(
      JSON.stringify({ ...Object.fromEntries(children), ...(properties.value && { value: text }), ...asked }),
    );
  }

  const rules = rulesWithin(root);
  return {
    bodies:
      WRITTEN[name] ??
      (rules.length > 0 ? Array.from({ length: name === 'hv-core' ? 16 : 8 }, (_, n) => make(root, n)) : []),
    rules,
  };
}
