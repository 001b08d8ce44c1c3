import { actsOf } from '../premis/acts.js';
import { Agents } from '../premis/agents.js';
import { agentOf, eventOf, objectOf, type PremisEvent, type PremisObject } from '../premis/entities.js';
import type { XmlNode } from '../xml/node.js';

/** They are all held until the document ends, for one record carries them. */
export const MOST_EVENTS = 250_000;

/** The PREMIS in a METS document, gathered section by section. */
export class Provenance {
  firstObjectId?: string;
  private readonly agents = new Agents();
  private readonly events: { event: PremisEvent; sections: string[] }[] = [];
  private eventsLeftOut = 0;
  /** By the ID of its section, and of the amdSec around that. */
  private readonly objectsBySection = new Map<string, Pick<PremisObject, 'ids' | 'name' | 'details'>>();
  private readonly namesByObject = new Map<string, string>();
  private readonly namesByEvent = new Map<string, string>();
  private readonly namesBySection = new Map<string, string>();

  add(section: XmlNode): void {
    const around = section.parent?.name === 'amdSec' ? section.parent : undefined;
    const sections = structuredClone([section, around].flatMap((node) => node?.attribute('ID') ?? []));
    const data = section.all('mdWrap/xmlData');
    const entities = data.flatMap((node) => [...node.children, ...node.all('premis/*')]);
    for (const node of entities) {
      if (node.name === 'agent' && node.first('agentIdentifier')) this.agents.add(agentOf(node));
      if (node.name === 'object' && node.first('objectIdentifier')) this.addObject(objectOf(node), sections);
      if (node.name !== 'event' || !node.first('eventIdentifier|eventType')) continue;
      if (this.events.length < MOST_EVENTS) this.events.push({ event: eventOf(node), sections });
      else this.eventsLeftOut++;
    }
  }

  objectIn(sections: readonly string[]): Pick<PremisObject, 'ids' | 'details'> | undefined {
    return sections.map((id) => this.objectsBySection.get(id)).find(Boolean);
  }

  /** A file's own name counts for the sections that it points to, unless other files point to them too. */
  nameFile(name: string, sections: readonly string[]): void {
    for (const id of sections) this.namesBySection.set(id, this.namesBySection.has(id) ? '' : structuredClone(name));
  }

  history(): ReturnType<typeof actsOf> & { eventsLeftOut: number } {
    const occurrences = this.events.map(({ event, sections }) => ({ event, files: this.filesOf(event, sections) }));
    return { ...actsOf(occurrences, this.agents), eventsLeftOut: this.eventsLeftOut };
  }

  private addObject({ ids, name, eventIds, details }: PremisObject, sections: readonly string[]): void {
    this.firstObjectId ??= ids[0];
    for (const id of sections)
      if (!this.objectsBySection.has(id)) this.objectsBySection.set(id, { ids, name, details });
    if (!name) return;
    for (const id of ids) this.namesByObject.set(id, name);
    for (const id of eventIds) this.namesByEvent.set(id, name);
  }

  /** By its links, or else by where it stands. */
  private filesOf({ id = '', objectIds }: PremisEvent, sections: readonly string[]): string[] {
    if (objectIds.length > 0) return objectIds.map((each) => this.namesByObject.get(each) ?? each);
    const placed = sections.map((each) => this.namesBySection.get(each) ?? this.objectsBySection.get(each)?.name);
    const name = this.namesByEvent.get(id) ?? placed.find(Boolean);
    return name ? [name] : [];
  }
}
