import { fold } from '#libs/words';
import { type Finder, only, selectAll } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { labelsOf } from './labels.js';

/** What an event means for the description. One of `custody` may name a donor, a price or a store room. */
export type EventKind = 'making' | 'publishing' | 'finding' | 'history' | 'custody';

/** The numbers of LIDO's terminology, and the terms that museums use, without case or diacritics. */
const KINDS: Readonly<Record<EventKind, { readonly codes: string; readonly terms: readonly string[] }>> = {
  making: {
    codes: '00007 00012 00025 00031 00032 00224 00484 00486 00487 01089 01096 01127',
    terms: [
      'production, creation, create, created, design, designing, execution, completion, planning, manufacture',
      'making, printing, minting, photography, work conception, expression creation, carrier production',
      'herstellung, hergestellt, entstehung, geistige schopfung, entwurf, entworfen, ausfuhrung, fertigstellung',
      'planung, aufnahme, aufgenommen, druck, gedruckt, gemalt, gezeichnet, verfasst, pragung, gepragt',
      'wytworzenie, powstanie, wykonanie, produkcja, utworzenie, stworzenie, projekt, projektowanie',
      'vervaardiging, productie, creatie, ontwerp, fabrication, realisation, conception',
      'produzione, creazione, realizzazione, produccion, creacion, producao, criacao, produccio, creacio',
      'valmistus, suunnittelu, luominen, kuvaus, tillverkning, produktion, produksjon, fremstilling',
      'vyroba, vznik, vytvoreni, izrada, proizvodnja, nastanak, izdelava, keszites, παραγωγη, δημιουργια',
    ],
  },
  publishing: {
    codes: '00228 00485',
    terms: [
      'publication, publishing, veroffentlichung, veroffentlicht, publikation, herausgabe, publikacja, wydanie',
      'publicatie, uitgave, pubblicazione, publicacion, julkaisu, vydani',
    ],
  },
  finding: {
    codes: '00002 00033',
    terms: [
      'finding, find, excavation, fund, gefunden, ausgrabung, znalezienie, odkrycie, wykopaliska, vondst, opgraving',
      'decouverte, fouille, ritrovamento, hallazgo, loyto, nalez',
    ],
  },
  history: {
    codes: '00006 00008 00011 00021 00026 00029 00030 00034 00225 00226',
    terms: [
      'use, exhibition, modification, restoration, performance, commissioning, destruction, transformation',
      'part addition, part removal, gebrauch, ausstellung, bearbeitung, restaurierung, auffuhrung, auftrag',
      'uzytkowanie, wystawa, konserwacja, gebruik, tentoonstelling, restauratie, utilisation, exposition',
      'restauration, uso, mostra, restauro, exposicion, kaytto, nayttely',
    ],
  },
  custody: {
    codes: '00001 00005 00009 00010 00223 00227',
    terms: [
      'acquisition, provenance, move, loss, collecting, transfer of custody, change of legal title, donation',
      'purchase, erwerb, erwerbung, zugang, provenienz, schenkung, nabycie, pozyskanie, proweniencja, zakup, dar',
      'verwerving, herkomst, acquisizione, adquisicion, hankinta, akvizice',
    ],
  },
};

const KIND_BY_NAME = new Map(
  (Object.keys(KINDS) as EventKind[]).flatMap((kind) => {
    const { codes, terms } = KINDS[kind];
    const names = [...codes.split(' ').map((code) => `lido${code}`), ...terms.flatMap((line) => line.split(', '))];
    return names.map((name) => [name, kind] as const);
  }),
);

const kinds = new WeakMap<XmlNode, EventKind | undefined>();

/** An address counts before a term. Nothing if the type is unknown. */
export function kindOf(event: XmlNode): EventKind | undefined {
  if (!kinds.has(event)) kinds.set(event, namesOfTypeOf(event).flatMap((name) => KIND_BY_NAME.get(name) ?? [])[0]);
  return kinds.get(event);
}

function namesOfTypeOf(event: XmlNode): string[] {
  const addresses = ['eventType/conceptID', 'eventType/Concept/@about'].flatMap((path) => selectAll(event, path));
  const terms = event.all('eventType').flatMap(labelsOf);
  return [...addresses, ...terms.map(({ text }) => text)].map((name) =>
    fold(name.replace(/^https?:.*\//, '').replace(/ *\(.*\)$/, '')).replaceAll('_', ' '),
  );
}

export const EVENTS = 'descriptiveMetadata/eventWrap/eventSet/event';

export function eventsOf(...wanted: readonly EventKind[]): Finder {
  return only(EVENTS, (event) => wanted.some((kind) => kind === kindOf(event)));
}
