// An entity's description, laid out for the hints of vault-schema/crm/entity.json.
import type { PublicEntity } from '#libs/access';
import { isA } from '#libs/crm';
import { type EntityDescription, entityIriOf, fullFormOf, type JsonObject, type Name, type Party } from '#libs/vault';
import { entityIdAt } from '../mapping/meanings.js';
import type { EntityStandings } from '../mapping/subject.js';

/** The first that a party's class is. */
const KINDS = Object.entries({
  place: 'E53_Place',
  actor: 'E39_Actor',
  item: 'E77_Persistent_Item',
  event: 'E5_Event',
});
const DEGREES = new Intl.NumberFormat('en', { useGrouping: false, maximumFractionDigits: 20 });

/** A body has no room for what is absent. */
const jsonOf = (body: object): JsonObject => JSON.parse(JSON.stringify(body)) as JsonObject;

export function bodyOf(
  { localId, description }: PublicEntity,
  baseUrl: string,
  standings: EntityStandings,
): JsonObject {
  const { language: lang, characterisation, history, picture, coordinates } = description;
  const worded = (value?: string): object | undefined => (value ? { value, lang } : undefined);

  const partyOf = ({ role, entity, name, iri, period, note }: Party): object => {
    const id = entity?.toLowerCase() ?? entityIdAt(iri ?? '', baseUrl);
    const standing = id ? standings(id) : undefined;
    const link = standing ? entityIriOf(baseUrl, standing.id) : iri;
    const [kind] = KINDS.find(([, className]) => standing && isA(standing.classes[0], className)) ?? [];
    return { value: role, role, party: { value: name ?? link, iri: link, kind, role }, period, note: worded(note) };
  };

  return jsonOf({
    localId,
    identifiers: description.identifiers,
    subclass: description.subclass,
    classification: description.classification,
    names: namesOf(description.names),
    dating: description.dating,
    characterisation: worded(characterisation),
    history: worded(history),
    notes: description.notes?.map((note) => ({ lang, ...note })),
    sources: description.sources,
    picture: picture && { value: picture, iri: picture },
    [description.class === 'place' ? 'coordinates' : 'location']: coordinates && pointOf(coordinates),
    events: description.events?.map((event) => ({
      ...event,
      value: event.type ?? event.marks,
      note: worded(event.note),
      parties: event.parties?.map(partyOf),
    })),
    associations: description.associations?.map(partyOf),
  });
}

/** What an entity that has been merged adds to the survivor. */
export function legacyOf({ scheme, localId, description: { names, identifiers = [] } }: PublicEntity): JsonObject {
  return jsonOf({
    identifiers: [{ scheme, value: localId }, ...identifiers],
    names: namesOf(names.map((name) => ({ ...name, preferred: false }))),
  });
}

function namesOf(names: readonly Name[]): object[] {
  return names
    .filter(({ hidden }) => !hidden)
    .map((name) => {
      const { lang, rules, period, source, preferred } = name;
      const standing = preferred ? 'preferred name' : 'variant name';
      return { value: fullFormOf(name), key: `${rules} ${standing}`, lang, standing, rules, period, source };
    });
}

function pointOf(coordinates: NonNullable<EntityDescription['coordinates']>): object {
  const [latitude, longitude] = [DEGREES.format(coordinates.latitude), DEGREES.format(coordinates.longitude)];
  return { wkt: `POINT(${longitude} ${latitude})`, latitude, longitude };
}
