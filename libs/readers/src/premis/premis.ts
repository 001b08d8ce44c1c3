import { MIB } from '../limits.js';
import { UnreadableFile } from '../reader.js';
import type { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import type { ElementReader, Finding, Standard } from '../xml/standard.js';
import { actsOf } from './acts.js';
import { Agents } from './agents.js';
import { agentOf, eventOf, objectOf, type PremisEvent, type PremisObject } from './entities.js';

const ENTITY = /^(object|event|agent|rights)$/;
/** Links run in both directions, so no object is complete before the end, and the whole is held until then. */
const LARGEST_DOCUMENT = 256 * MIB;

const isMarked = ({ prefix, namespace }: XmlNode): boolean => prefix === 'premis' || /[/:]premis\b/i.test(namespace);
const isEntity = (tag: XmlNode): boolean => ENTITY.test(tag.name) && (isMarked(tag) || tag.parent?.name === 'premis');

export const premis: Standard = {
  title: 'PREMIS',
  names: ['premis'],
  begins: (tag) => !tag.parent && isEntity(tag),
  holds: (tag) =>
    isEntity(tag) || (tag.name === 'eventIdentifier' && tag.parent?.name === 'event' && !tag.parent.parent),
  open: (container) => new PremisDocument(container),
};

interface Kept<Entity> {
  readonly entity: Entity;
  readonly xml: string;
}

/** An object that the file describes, or only links to. */
interface Subject {
  readonly localId?: string;
  readonly line: number;
  readonly object?: PremisObject;
  readonly xml: string[];
  readonly events: Set<Kept<PremisEvent>>;
}

class PremisDocument implements ElementReader {
  private readonly subjects: Subject[] = [];
  private readonly subjectsById = new Map<string, Subject>();
  private readonly events: Kept<PremisEvent>[] = [];
  private readonly rights: Kept<string[]>[] = [];
  private readonly agents = new Agents();
  private readonly xmlOfAgents = new Map<string, string>();
  private length = 0;

  constructor(private readonly container: XmlNode) {}

  isPart(tag: XmlNode): boolean {
    return tag.parent === this.container && ENTITY.test(tag.name);
  }

  part(node: XmlNode): Finding[] {
    const xml = xmlOf(node);
    if ((this.length += xml.length) > LARGEST_DOCUMENT)
      throw new UnreadableFile(
        `the PREMIS document is longer than ${LARGEST_DOCUMENT / MIB} MiB. Divide it.`,
        node.line,
      );

    if (node.name === 'event') this.events.push({ entity: eventOf(node), xml });
    if (node.name === 'rights') this.rights.push({ entity: node.texts('**/linkingObjectIdentifierValue'), xml });
    if (node.name === 'object') {
      const object = objectOf(node);
      this.addSubject(object.ids, { line: node.line, object, xml: [xml] });
    }
    if (node.name === 'agent') {
      const agent = agentOf(node);
      this.agents.add(agent);
      for (const id of agent.ids) this.xmlOfAgents.set(id, xml);
    }
    return [];
  }

  end(node: XmlNode): Finding[] {
    if (ENTITY.test(node.name) && node.first(`${node.name}Identifier|rightsStatement`)) this.part(node);
    const unlinked = this.linkEvents().map(({ line, id = '' }) => ({
      line,
      rejection: `the event "${id}" is linked to no object. Give it a linkingObjectIdentifier.`,
    }));
    for (const { entity: ids, xml } of this.rights) for (const id of ids) this.subjectsById.get(id)?.xml.push(xml);
    const findings = [...this.subjects.map((subject) => this.findingOf(subject)), ...unlinked];
    return findings.length > 0
      ? findings
      : [{ rejection: 'this PREMIS tells of agents or rights, and of no object or event.' }];
  }

  private addSubject(ids: readonly string[], given: Omit<Subject, 'events'>): Subject {
    const subject = { ...given, localId: ids[0], events: new Set<Kept<PremisEvent>>() };
    this.subjects.push(subject);
    for (const id of ids) if (id === ids[0] || !this.subjectsById.has(id)) this.subjectsById.set(id, subject);
    return subject;
  }

  /** Gives the events that belong to nothing. Beside a single object, an event needs no link. */
  private linkEvents(): PremisEvent[] {
    const only = this.subjects.length === 1 ? [...this.subjects] : [];
    const naming = new Map<string | undefined, Subject[]>();
    for (const subject of this.subjects) {
      for (const id of subject.object?.eventIds ?? []) {
        if (!naming.has(id)) naming.set(id, []);
        naming.get(id)?.push(subject);
      }
    }

    return this.events.flatMap((event) => {
      const { id, objectIds, line } = event.entity;
      const named = objectIds.map((each) => this.subjectsById.get(each) ?? this.addSubject([each], { line, xml: [] }));
      const linked = [...named, ...(naming.get(id) ?? [])];
      for (const subject of linked.length > 0 ? linked : only) subject.events.add(event);
      return linked.length + only.length > 0 ? [] : event.entity;
    });
  }

  /** The core stays empty, so that a description which the object already has is left alone. */
  private findingOf({ localId, line, object, xml, events }: Subject): Finding {
    const files = object?.name ? [object.name] : [];
    const { acts, warning } = actsOf(
      [...events].map(({ entity }) => ({ event: entity, files })),
      this.agents,
    );
    const agents = [...events].flatMap(({ entity }) =>
      entity.agents.flatMap(({ id }) => this.xmlOfAgents.get(id) ?? []),
    );
    const entities = new Set([
      ...xml.slice(0, 1),
      ...[...events].map((event) => event.xml),
      ...agents,
      ...xml.slice(1),
    ]);
    const record = { ...object?.details, xml: `<premis>${[...entities].join('')}</premis>` };
    return { line, record: { localId, core: {}, record, format: 'hv-premis', acts }, ...(warning && { warning }) };
  }
}
