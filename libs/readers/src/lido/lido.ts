import { applyRules, find, select, shaped } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import type { Finding, Standard } from '../xml/standard.js';
import { CORE_RULES } from './core.js';
import { DETAILS } from './details.js';
import { EVENTS, eventsOf, kindOf } from './event-kinds.js';
import { labelAt } from './labels.js';
import { RECORD } from './sections.js';

export const lido: Standard = {
  title: 'LIDO',
  names: ['lido'],
  begins: ({ name, prefix, namespace }) => name === 'lido' && (prefix === 'lido' || namespace.includes('lido-schema')),
  holds: ({ name, parent }) => parent?.name === 'lido' && (name === 'lidoRecID' || name === 'descriptiveMetadata'),
  open: () => ({ end: (node) => [findingOf(node)] }),
};

function findingOf(node: XmlNode): Finding {
  if (!node.textAt('descriptiveMetadata')) return { rejection: 'the record has nothing in <descriptiveMetadata>.' };
  const { core } = applyRules(node, CORE_RULES);
  const localId = select(node, ['lidoRecID', `${RECORD}/recordID`, 'objectPublishedID']);
  const record = { ...shaped(node, DETAILS), xml: xmlOf(node) };
  return { record: { localId, core, format: 'hv-lido', record }, ...warningOfEvents(node) };
}

/** An event of an unknown type matters when it may be the making. */
function warningOfEvents(record: XmlNode): Pick<Finding, 'warning'> {
  if (find(record, eventsOf('making')).length > 0) return {};
  const unknown = record.all(EVENTS).find((event) => !kindOf(event) && event.textAt('eventActor|eventDate'));
  if (!unknown) return {};
  const type = select(unknown, labelAt('eventType'));
  const what = type ? `the event type "${type}" is not known` : 'an event has no type';
  const advice = 'If it is the making, give it the conceptID http://terminology.lido-schema.org/lido00007.';
  return { warning: `${what}, so the event gives no creator, date or place. ${advice}` };
}
